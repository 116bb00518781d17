#include "machine/transact.h"

#include <algorithm>

#include "backup/log_chain.h"
#include "base/overloaded.h"
#include "exchange/json_text.h"
#include "machine/clock.h"
#include "table/rights.h"

namespace reliquary::machine {

const SystemRelation& transact_relation() {
  static const SystemRelation kTransact{
      system_heading(8, "transact",
                     {"#number", "#date", "#time", "user", "#relid", "type", "value"}),
      SystemRelation::Openness::closed};
  return kTransact;
}

table::Block read_log(const Context& context, const std::string& path,
                      const table::ColumnList& wanted) {
  table::require_administrator(context.view, "read its log");
  const bool wants_values = std::ranges::count(wanted, kTransactValue) > 0;
  table::Block tuples;
  base::Bytes value;
  const auto add =
      [&](const table::Record& record, const table::Heading& heading,
          std::initializer_list<std::pair<std::string_view, const table::Block*>> sides) {
        const auto [date, time] = date_and_time(record.stamp.time);
        const exchange::JsonObjects objects{heading.fields()};
        for (std::size_t row = 0; row < sides.begin()->second->size(); ++row) {
          for (const auto& [type, rows] : sides) {
            value.clear();
            if (wants_values) objects.append(value, value::refs_to(rows->columns), row);
            add_tuple(tuples, record.stamp.txn.value, date, time, record.user, heading.table.value,
                      type, view(value));
          }
        }
      };
  backup::LogChain chain{
      {path.empty() ? std::filesystem::absolute(context.database.directory()).native() : path},
      {},
      context.database.options()};
  if (chain.span().database != context.database.settings().database) {
    throw base::Error{base::Fault::refused, "bad log: {} is not of the database that is open",
                      path};
  }
  chain.read({}, backup::LogChain::Gaps::warn,
             [&](const table::Record& record, table::LogReader& log) {
               log.read_parts([&](std::string_view part) {
                 table::for_each_change(part, [&](const table::Change& change) {
                   base::match(
                       change,
                       [&](const table::InsertRows& it) {
                         add(record, it.heading, {{"APPEND", &it.rows}});
                       },
                       [&](const table::DeleteRows& it) {
                         add(record, it.heading, {{"DELETE", &it.rows}});
                       },
                       [&](const table::UpdateRows& it) {
                         const table::Block after = it.after();
                         add(record, it.heading, {{"REP_OLD", &it.before}, {"REPLACE", &after}});
                       },
                       [](const auto&) {});
                 });
               });
               return true;
             });
  return tuples;
}

}  // namespace reliquary::machine
