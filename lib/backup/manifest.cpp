#include "backup/manifest.h"

#include <charconv>

#include "base/toml_fields.h"

namespace reliquary::backup {
namespace {

using base::Error;
using base::Fault;

constexpr std::uint64_t kArchiveFormat = 1;

base::Time time_in(const base::TomlFields& fields, std::string_view key) {
  const std::string_view text = fields.text(key);
  const auto time = text.ends_with('Z') ? base::parse_date_and_time(text.substr(0, text.size() - 1))
                                        : std::nullopt;
  if (!time) throw fields.wrong(key, "a time in UTC");
  return *time;
}

}  // namespace

std::string with_checksum(const std::string& body) {
  return fmt::format("{}checksum = \"{:016x}\"\n", body, base::checksum(body));
}

std::optional<std::string_view> without_checksum(std::string_view text) {
  const std::string_view body = text.substr(0, text.rfind("checksum = "));
  return with_checksum(std::string{body}) == text ? std::optional{body} : std::nullopt;
}

std::string lineage_text(const table::Lineage& lineage) {
  std::vector<std::string> parts;
  for (const auto& [id, first] : lineage)
    parts.push_back(fmt::format("{}@{}", base::to_hex(id), first));
  return fmt::format("{}", fmt::join(parts, " "));
}

table::Lineage parse_lineage(const base::TomlFields& fields) {
  table::Lineage lineage;
  for (std::string_view rest = fields.text("histories"); lineage.empty() || !rest.empty();) {
    table::History& history = lineage.emplace_back();
    const std::size_t mark = rest.find('@');
    const auto id = base::from_hex(rest.substr(0, mark));
    if (mark != 2 * history.id.size() || !id)
      throw fields.wrong("histories", "a list of id@transaction");
    std::ranges::copy(*id, history.id.begin());
    const char* end = rest.data() + rest.size();
    rest = base::trim({std::from_chars(rest.data() + mark + 1, end, history.first.value).ptr, end});
  }
  return lineage;
}

Manifest Manifest::of(Kind kind, const table::Head& head, table::TxnNumber after) {
  return {.kind = kind,
          .database = head.database,
          .after = after,
          .last = head.last,
          .lineage = head.lineage,
          .written = base::now(),
          .is_copy = head.restored};
}

std::string Manifest::to_toml() const {
  return with_checksum(
      fmt::format("# A Reliquary archive: see reliquary-formats(5).\n"
                  "format = {}\nkind = \"{}\"\ndatabase = \"{}\"\nhistories = \"{}\"\n"
                  "after_txn = {}\nlast_txn = {}\nlast_time = \"{}\"\nlast_hash = \"{}\"\n"
                  "first_unlogged_txn = {}\nlast_unlogged_txn = {}\n"
                  "written = \"{}\"\ncopy = {}\nmode = 0o{:o}\nbytes = {}\nlabel = \"{}\"\n",
                  kArchiveFormat, kind == Kind::full ? "full" : "log", base::to_hex(database),
                  lineage_text(lineage), after, last.txn, base::format_moment(last.time),
                  base::to_hex(last.hash), first_unlogged, last_unlogged,
                  base::format_moment(written), is_copy, mode, bytes, base::to_hex(label)));
}

Manifest Manifest::parse(std::string_view text, const std::string& archive) {
  const auto body = without_checksum(text);
  if (!body) throw Error{Fault::damaged, "{} is damaged: its manifest fails its checksum", archive};
  const base::TomlFields fields{*body, archive + "/manifest.toml"};
  if (const auto format = fields.number("format"); format != kArchiveFormat) {
    throw Error{Fault::refused,
                "{} is in format version {}, and this Reliquary knows only version {}", archive,
                format, kArchiveFormat};
  }
  const std::string& kind = fields.text("kind");
  if (kind != "full" && kind != "log") throw fields.wrong("kind", "full or log");
  return {kind == "full" ? Kind::full : Kind::log,
          fields.hex<base::UniqueId>("database"),
          {fields.number("after_txn")},
          {{fields.number("last_txn")},
           time_in(fields, "last_time"),
           fields.hex<base::Digest>("last_hash")},
          parse_lineage(fields),
          time_in(fields, "written"),
          static_cast<mode_t>(fields.number("mode")),
          fields.number("bytes"),
          {fields.number("first_unlogged_txn")},
          {fields.number("last_unlogged_txn")},
          fields.boolean("copy"),
          base::from_hex(fields.text("label")).value_or("")};
}

}  // namespace reliquary::backup
