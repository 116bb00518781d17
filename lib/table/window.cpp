#include "table/window.h"

#include <algorithm>

#include "base/error.h"
#include "base/hash.h"
#include "base/names.h"
#include "base/output_file.h"
#include "store/directory.h"

namespace reliquary::table {
namespace {

namespace fs = std::filesystem;
using base::Error;
using base::Fault;

constexpr std::string_view kMark = "Reliquary subschema 1\n";
constexpr std::size_t kLongestFile = std::size_t{256} << 20U;
constexpr int kMostLinks = 40;

/// A link to an installed subschema leads to no file, so the system cannot follow it for us.
base::Path follow_links(base::Path path) {
  std::error_code ignored;
  for (int links = 0; links < kMostLinks && fs::is_symlink(path, ignored); ++links)
    path = base::directory_of(path) / fs::read_symlink(path);
  return path;
}

/// As much of an index as starts with columns that are shown.
std::optional<Index> present_index(Index index, const ColumnList& stored) {
  const ColumnList columns = std::exchange(index.columns, {});
  for (const std::size_t column : columns) {
    const auto shown = std::ranges::find(stored, column);
    if (shown == stored.end()) break;
    index.columns.push_back(static_cast<std::size_t>(shown - stored.begin()));
  }
  if (index.columns.empty()) return std::nullopt;
  if (index.columns.size() == columns.size() && index.unique != Index::Unique::row) return index;
  return Index{index.id, index.columns};
}

template <class Items>
auto find_exactly(const Items& items, const std::string& name, const base::Path& window) {
  const auto found = std::ranges::find(items, name, &Items::value_type::name);
  if (found != items.end()) return found;
  throw Error{Fault::not_found, "{} no longer fits its database, which has no {}", window.native(),
              name}
      .named("mrds_error_$inconsistent_submodel");
}

Table present_table(const Subschema::Part& part, const Catalog& whole, const base::Path& window) {
  const Table& real = *find_exactly(whole.tables, part.table, window);
  Table table{real.id, part.name};
  for (const Subschema::Member& member : part.members) {
    const auto column = find_exactly(real.columns, member.column, window);
    table.stored.push_back(static_cast<std::size_t>(column - real.columns.begin()));
    table.columns.emplace_back(*column).name = member.name;
  }
  for (const Index& index : real.indexes) {
    if (!real.can_search(index)) continue;
    if (auto shown = present_index(
            real.is_by_bytes(index) || index.link ? Index{index.id, index.columns} : index,
            table.stored))
      table.indexes.push_back(std::move(*shown));
  }
  return table;
}

}  // namespace

Window::Window(const base::Path& path) : path_{follow_links(path)} {
  if (base::directory_of(path_).filename() == kInstalled) {
    database_ = base::directory_of(base::directory_of(path_));
    if (store::is_database(database_)) return;
  }
  const std::string bytes = base::read_small_file(path_, kLongestFile);
  const auto sound = bytes.starts_with(kMark) ? base::unseal(bytes, 0) : std::nullopt;
  if (!sound) {
    throw Error{Fault::damaged, "{} is not a submodel, or is damaged; create_mrds_dsm makes one",
                path_.native()}
        .named("mrds_error_$not_dsm");
  }
  base::ByteReader in{sound->substr(kMark.size())};
  database_ = in.string();
  own_ = Subschema::decode(in);
}

void Window::save(const base::Path& path, const base::Path& database, const Subschema& subschema) {
  base::Bytes bytes;
  bytes += kMark;
  base::ByteWriter out{bytes};
  out.string(fs::canonical(database).native());
  subschema.encode(out);
  base::seal(bytes, 0);
  base::OutputFile file{path};
  file.write(view(bytes));
  file.commit();
}

const Subschema& Window::subschema(const Catalog& whole) const {
  if (own_) return *own_;
  const std::vector<Subschema>& installed = whole.access.subschemas;
  const std::string name = path_.stem();
  const auto found = std::ranges::find(installed, name, &Subschema::name);
  if (found != installed.end()) return *found;
  throw Error{Fault::not_found, "no submodel {} is installed in {}{}", base::quote(name),
              database_.native(), base::suggest(base::names_of(installed), name)}
      .named("mrds_error_$no_model_submodel");
}

View Window::present(View whole) const {
  if (!presented_ || presented_->source->catalog != whole.catalog) {
    Catalog catalog;
    catalog.source = {whole.catalog, whole.user, subschema(*whole.catalog)};
    for (const Subschema::Part& part : catalog.source->subschema.parts)
      catalog.tables.push_back(present_table(part, *whole.catalog, path_));
    presented_ = std::make_shared<const Catalog>(std::move(catalog));
  }
  whole.catalog = presented_;
  whole.user = kVisitor;
  return whole;
}

}  // namespace reliquary::table
