#include "exchange/json_text.h"

#include <algorithm>
#include <set>

#include "base/names.h"
#include "value/text_form.h"

namespace reliquary::exchange {
namespace {

bool needs_escape(char c) { return c == '"' || c == '\\' || static_cast<unsigned char>(c) < 0x20; }

std::string escape(char c) {
  switch (c) {
    case '\n': return "\\n";
    case '\r': return "\\r";
    case '\t': return "\\t";
    case '"':
    case '\\': return {'\\', c};
    default: return fmt::format("\\u{:04x}", static_cast<int>(c));
  }
}

}  // namespace

void append_json_string(base::Bytes& out, std::string_view text) {
  out += '"';
  while (!text.empty()) {
    const auto plain =
        static_cast<std::size_t>(std::ranges::find_if(text, needs_escape) - text.begin());
    out += text.substr(0, plain);
    if (plain == text.size()) break;
    out += escape(text[plain]);
    text.remove_prefix(plain + 1);
  }
  out += '"';
}

JsonObjects::JsonObjects(const std::vector<value::Field>& fields, std::size_t first_verbatim)
    : first_verbatim_{first_verbatim} {
  const base::Names given = base::names_of(fields);
  std::set<std::string> used;
  for (const auto& [name, type] : fields) {
    std::string key = name;
    for (int suffix = 2; used.contains(key) || (key != name && std::ranges::count(given, key) > 0);
         ++suffix) {
      key = fmt::format("{}_{}", name, suffix);
    }
    base::Bytes opening;
    opening += openings_.empty() ? '{' : ',';
    append_json_string(opening, key);
    opening += ':';
    openings_.emplace_back(view(opening));
    types_.push_back(type);
    used.insert(std::move(key));
  }
}

void JsonObjects::append(base::Bytes& out, const value::ColumnRefs& columns,
                         std::size_t row) const {
  for (std::size_t at = 0; at < types_.size(); ++at) {
    const value::Column& column = *columns[at];
    const value::Type& type = types_[at];
    out += openings_[at];
    if (column.is_missing(row)) {
      out += "null";
    } else if (type.is_number() || at >= first_verbatim_) {
      value::append_text(out, column, row, type);
    } else if (type.kind == value::Kind::text) {
      append_json_string(out, column.string(row));
    } else {
      append_json_string(out, value::to_text(column, row, type));
    }
  }
  out += '}';
}

}  // namespace reliquary::exchange
