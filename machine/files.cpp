#include "machine/files.h"

#include "base/whole_number.h"
#include "machine/options.h"
#include "table/finder.h"
#include "table/rights.h"
#include "value/key.h"

namespace reliquary::machine {
namespace {

using base::Error;
using base::Fault;
using table::Right;
using value::Word;

/// The block whose data is the file's length, in decimal.
constexpr Word kLengthBlock = -1;
constexpr std::int64_t kMostAtOnce = std::int64_t{16} << 20U;

class Blocks {
 public:
  Blocks(const table::View& view, const table::Table& file)
      : index_{*view.store, view.tree(file.indexes.front().id), kMemory},
        rows_{*view.store, view.tree(file.id), kMemory} {}

  std::optional<Word> id_of(Word block) { return index_.find(value::word_key(block)); }

  /// Empty for a hole.
  std::string data_of(Word block) {
    const auto id = id_of(block);
    if (!id || !rows_.seek(*id)) return {};
    value::Column data{value::Layout::strings};
    rows_.read(1, data);
    return std::string{data.string(0)};
  }

  std::int64_t size() {
    return std::max<Word>(base::parse_whole_number<Word>(data_of(kLengthBlock)).value_or(0), 0);
  }

  void add_ids_from(Word block, std::vector<Word>& ids) {
    const std::string key = value::word_key(block);
    for (bool more = index_.seek_from({key}); more; more = index_.step(true))
      ids.push_back(index_.id());
  }

 private:
  static constexpr std::size_t kMemory = std::size_t{8} << 20U;

  table::Finder index_;
  table::Finder rows_;
};

}  // namespace

table::Table create_file(const CreateFile& command, table::Transaction& transaction) {
  if (has_option(command.options, "logging"))
    throw Error{Fault::refused, "a file takes no option but quota"};
  table::Table file{.name = command.name.text,
                    .notes = keep_options(command.options, OptionsOf::relation)};
  file.notes.emplace(kFileNote, "blocks");
  file.columns = {{"block", value::Type::integer(), true},
                  {"data", value::Type::bytes(kFileBlock, value::Tail::kept), true}};
  file.indexes = {{.columns = {0}, .unique = table::Index::Unique::key, .primary = true}};
  if (const auto quota = number_option(command.options, "quota"))
    file.capacity = static_cast<std::uint64_t>(*quota) + 1;
  return base::at_place(command.name.place,
                        [&] { return transaction.create_table(std::move(file)); });
}

void define(const CreateFile& command, Context& /*context*/, table::Transaction& transaction) {
  create_file(command, transaction);
}

const table::Table& find_file(const Context& context, const ObjectName& name, Right right) {
  const table::Table& file = *find_object(context, name).heading;
  if (!file.notes.contains(kFileNote) || file.indexes.empty() || file.columns.size() != 2)
    throw Error{Fault::wrong_type, "{} is not a file", name.text}.at(name.place);
  table::require(context.view, right, file, file.all_columns());
  return file;
}

std::int64_t size_of_file(const table::View& view, const table::Table& file) {
  return Blocks{view, file}.size();
}

std::string read_file(const table::View& view, const table::Table& file, std::int64_t offset,
                      std::int64_t count) {
  Blocks blocks{view, file};
  const std::int64_t end = std::min(offset + count, blocks.size());
  std::string bytes;
  for (std::int64_t at = offset; at < end; at = offset + std::ssize(bytes)) {
    std::string data = blocks.data_of(at / kFileBlock);
    data.resize(kFileBlock);
    bytes.append(data, static_cast<std::size_t>(at % kFileBlock),
                 static_cast<std::size_t>(end - at));
  }
  return bytes;
}

void write_file(table::Transaction& transaction, const table::Table& file, std::int64_t offset,
                std::string_view data, bool ends_file) {
  if (data.empty() && !ends_file) return;
  const table::View before = transaction.next_step();
  Blocks blocks{before, file};
  const std::int64_t end = offset + std::ssize(data);
  std::vector<Word> old;
  value::Columns rows{value::Column{value::Layout::words}, value::Column{value::Layout::strings}};
  const auto replace = [&](Word block, std::string_view bytes) {
    if (const auto id = blocks.id_of(block)) old.push_back(*id);
    rows[0].push(block);
    rows[1].push(bytes);
  };
  replace(kLengthBlock, std::to_string(ends_file ? end : std::max(end, blocks.size())));
  Word block = offset / kFileBlock;
  for (; block * kFileBlock < end; ++block) {
    const auto start =
        static_cast<std::size_t>(std::max<std::int64_t>(offset - block * kFileBlock, 0));
    const std::string_view part = data.substr(0, kFileBlock - start);
    data.remove_prefix(part.size());
    std::string bytes = part.size() == kFileBlock ? "" : blocks.data_of(block);
    bytes.resize(ends_file ? start + part.size() : std::max(bytes.size(), start + part.size()));
    replace(block, bytes.replace(start, part.size(), part));
  }
  if (ends_file) blocks.add_ids_from(block, old);
  std::ranges::sort(old);
  if (!old.empty()) transaction.erase(file.id, old);
  transaction.next_step();
  transaction.insert(file.id, std::move(rows));
}

std::int64_t OpenFiles::open(const Context& context, const OpenFile& command) {
  if (command.mode < OpenFile::kRead || command.mode > OpenFile::kBoth)
    throw Error{Fault::bad_value, "illegal mode: {}", command.mode};
  if (files_.size() == kMost)
    throw Error{Fault::limit, "too many open files: the limit is {}", kMost};
  OpenFile pinned = command;
  if (command.mode != OpenFile::kWrite)
    pinned.file.id = find_file(context, command.file, Right::read).id.value;
  if (command.mode != OpenFile::kRead)
    pinned.file.id = find_file(context, command.file, Right::write).id.value;
  pinned.file.place = {};
  std::int64_t number = 1;
  while (!files_.try_emplace(number, pinned).second) ++number;
  return number;
}

const OpenFile& OpenFiles::find(std::int64_t number) const {
  const auto found = files_.find(number);
  if (found == files_.end()) throw Error{Fault::not_found, "bad file number: {}", number};
  return found->second;
}

void OpenFiles::close(std::int64_t number) {
  find(number);
  files_.erase(number);
}

const table::Table& OpenFiles::use(const Context& context, std::int64_t number, Right right,
                                   std::int64_t offset, std::int64_t count) const {
  const OpenFile& open = find(number);
  if (open.mode == (right == Right::read ? OpenFile::kWrite : OpenFile::kRead))
    throw Error{Fault::refused, "file opened with wrong mode: {}", open.file.text};
  if (offset < 0 || count < 0 || count > kMostAtOnce || offset > INT32_MAX - count)
    throw Error{Fault::limit,
                "a file is read and written up to byte {}, and at most {} bytes at a time",
                INT32_MAX, kMostAtOnce};
  return find_file(context, open.file, right);
}

}  // namespace reliquary::machine
