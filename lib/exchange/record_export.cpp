#include "exchange/record_export.h"

#include <algorithm>

#include "table/finder.h"
#include "table/rows.h"
#include "table/spelling.h"

namespace reliquary::exchange {

bool has_unusual_records(const table::View& view, const table::Table& table) {
  bool has_any = !view.trees[table.id].unreadable.empty();
  if (has_any || std::ranges::all_of(table.forms, &value::Form::is_one_to_one)) return has_any;
  table::scan_rows(*view.store, view.tree(table.id), table, {table.record_column()},
                   [&](const table::Block& rows) {
                     for (std::size_t row = 0; row < rows.size() && !has_any; ++row)
                       has_any =
                           !table::is_usual(table, rows.columns[table.record_column()].string(row));
                   });
  return has_any;
}

bool weaken_key(const table::View& view, table::Table& table) {
  const auto key = std::ranges::find(table.indexes, true, &table::Index::primary);
  if (table.forms.empty() || key == table.indexes.end()) return false;
  const std::size_t column = key->columns.front();
  bool is_weak = false;
  table::scan_rows(*view.store, view.tree(table.id), table, {column},
                   [&](const table::Block& rows) {
                     for (std::size_t row = 0; row < rows.size(); ++row)
                       is_weak |= rows.columns[column].is_missing(row);
                   });
  // The spellings of one value are side by side in the index.
  const value::Form& form = table.forms[column];
  table::Finder keys{*view.store, view.tree(key->id), 0};
  std::string last;
  for (bool more = !form.is_one_to_one() && keys.seek_from({}); more && !is_weak;
       more = keys.step(true)) {
    const std::string_view spelt = keys.key();
    is_weak = last == spelt.substr(0, spelt.size() - form.size);
    last = spelt.substr(0, spelt.size() - form.size);
  }
  if (is_weak) *key = {key->id, key->columns};
  return is_weak;
}

}  // namespace reliquary::exchange
