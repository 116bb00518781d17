#include "backup/audit.h"

#include <set>

#include "backup/schema_json.h"
#include "base/names.h"
#include "base/overloaded.h"
#include "exchange/json_text.h"
#include "exchange/listing.h"

namespace reliquary::backup {
namespace {

using base::Error;
using base::Fault;
using value::Type;

enum Field : std::uint8_t { kTxn, kTime, kUser, kCommand, kTable, kOp, kBefore, kAfter };

exchange::Shape trail_shape() {
  exchange::Shape shape{{{"txn", Type::integer()}}, kBefore};
  for (const char* name : {"time", "user", "command", "table", "op", "before", "after"})
    shape.fields.push_back({name, Type::text()});
  return shape;
}

/// The name of the table that a change is to, if it is to one.
std::optional<std::string> table_of(const table::Change& change) {
  return std::visit(
      [](const auto& it) -> std::optional<std::string> {
        if constexpr (requires { it.heading; }) return it.heading.name();
        if constexpr (requires { it.table; }) return it.table.name;
        if constexpr (requires { it.after->name; }) return it.after.value().name;
        if constexpr (requires { it.after->heading; })
          return (it.after ? it.after : it.before).value().heading.name;
        return std::nullopt;
      },
      change);
}

/// What is made of the changes that pass the filter.
class Report {
 public:
  Report() = default;
  Report(const Report&) = delete;
  Report& operator=(const Report&) = delete;
  virtual ~Report() = default;

  virtual void add(const table::Record& record, const table::Change& change) = 0;
  virtual void end_transaction(const table::Record& /*record*/) {}
  virtual void finish() = 0;
};

class Summary final : public Report {
 public:
  /// With `shows_all`, even a transaction with no changes has its row.
  Summary(const exchange::OpenResult& open_result, bool shows_all)
      : out_{open_result(rows_.shape())}, shows_all_{shows_all} {}

  void add(const table::Record& /*record*/, const table::Change& change) override {
    if (const auto table = table_of(change)) tables_.insert(*table);
    base::match(
        change, [&](const table::InsertRows& it) { counts_[0] += it.rows.size(); },
        [&](const table::UpdateRows& it) { counts_[1] += it.before.size(); },
        [&](const table::DeleteRows& it) { counts_[2] += it.rows.size(); },
        [&](const auto&) { ++counts_[3]; });
  }

  void end_transaction(const table::Record& record) override {
    if (!shows_all_ && tables_.empty()) return;
    const auto count = [&](std::size_t which) {
      return record.logged ? fmt::to_string(counts_[which]) : "";
    };
    rows_.add(record.stamp.txn, base::format_moment(record.stamp.time), record.user, record.command,
              fmt::format("{}", fmt::join(tables_, " ")), count(0), count(1), count(2), count(3));
    if (rows_.size() == value::kBatchRows) rows_.move_to(*out_);
    tables_.clear();
    counts_ = {};
  }

  void finish() override {
    rows_.move_to(*out_);
    out_->finish();
  }

 private:
  exchange::Listing rows_{{"#txn", "time", "user", "command", "tables", "#inserted", "#updated",
                           "#deleted", "#schema"}};
  std::unique_ptr<exchange::RowWriter> out_;
  bool shows_all_;
  std::set<std::string> tables_;
  std::array<std::uint64_t, 4> counts_{};
};

class Trail final : public Report {
 public:
  explicit Trail(const exchange::OpenResult& open_result)
      : out_{open_result(trail_shape())}, rows_(kAfter + 1) {
    clear();
  }

  void add(const table::Record& record, const table::Change& change) override {
    base::match(
        change, [&](const table::CreateTable& it) { add_schema({}, table_json(it.table)); },
        [&](const table::DropTable& it) { add_schema(table_json(it.table), {}); },
        [&](const table::CreateIndex& it) { add_schema({}, index_json(it.heading, it.index)); },
        [&](const table::DropIndex& it) { add_schema(index_json(it.heading, it.index), {}); },
        [&](const table::SetNote& it) {
          add_schema(it.before.empty() ? "" : note_json(it.key, it.before),
                     it.after.empty() ? "" : note_json(it.key, it.after));
        },
        [&](const table::InsertRows& it) { add_rows("insert", it.heading, {}, it.rows); },
        [&](const table::DeleteRows& it) { add_rows("delete", it.heading, it.rows, {}); },
        [&](const table::UpdateRows& it) { add_rows("update", it.heading, it.before, it.after()); },
        [&]<class Thing>(const table::Alter<Thing>& it) {
          add_schema(it.before ? altered_json(*it.before) : "",
                     it.after ? altered_json(*it.after) : "");
        });
    label(record, table_of(change));
    out_->write(value::refs_to(rows_));
    clear();
  }

  void finish() override { out_->finish(); }

 private:
  void clear() {
    for (value::Column& column : rows_)
      column.reset(&column == &rows_[kTxn] ? value::Layout::words : value::Layout::strings);
  }

  void push_or_missing(Field field, std::string_view text) {
    if (text.empty()) return rows_[field].push_missing();
    rows_[field].push(text);
  }

  void add_schema(std::string_view before, std::string_view after) {
    rows_[kOp].push("schema");
    push_or_missing(kBefore, before);
    push_or_missing(kAfter, after);
  }

  void add_rows(std::string_view op, const table::Heading& heading, const table::Block& before,
                const table::Block& after) {
    const exchange::JsonObjects objects{heading.fields()};
    const std::size_t count = std::max(before.size(), after.size());
    for (const auto& [field, block] : {std::pair{kBefore, &before}, std::pair{kAfter, &after}}) {
      const value::ColumnRefs columns = value::refs_to(block->columns);
      for (std::size_t row = 0; row < block->size(); ++row) {
        objects.append(rows_[field].open_string(), columns, row);
        rows_[field].end_string();
      }
      while (rows_[field].size() < count) rows_[field].push_missing();
    }
    while (rows_[kOp].size() < count) rows_[kOp].push(op);
  }

  void label(const table::Record& record, const std::optional<std::string>& table) {
    const std::string time = base::format_moment(record.stamp.time);
    while (rows_[kTxn].size() < rows_[kOp].size()) {
      rows_[kTxn].push(static_cast<value::Word>(record.stamp.txn.value));
      rows_[kTime].push(time);
      rows_[kUser].push(record.user);
      rows_[kCommand].push(record.command);
      push_or_missing(kTable, table.value_or(""));
    }
  }

  std::unique_ptr<exchange::RowWriter> out_;
  value::Columns rows_;
};

/// Picks out one table's changes. A log can hold tables that have since been destroyed, so a name
/// is known to be wrong only once all of it has been read.
class TableFilter {
 public:
  TableFilter(std::optional<std::string> wanted, const table::Catalog* catalog)
      : wanted_{std::move(wanted)} {
    if (catalog == nullptr || !wanted_) return;
    for (const table::Table& table : catalog->tables) seen_.insert(table.name);
    exact_ = seen_.contains(*wanted_);
  }

  bool wants(const table::Change& change) {
    if (!wanted_) return true;
    const auto name = table_of(change);
    if (name) seen_.insert(*name);
    return name && (exact_ ? name == wanted_ : matches(*name));
  }

  /// Empty if the name was right.
  std::string complaint(const std::string& source) const {
    if (!wanted_ ||
        std::ranges::any_of(seen_, [&](const std::string& name) { return matches(name); }))
      return {};
    return fmt::format("{} shows no table {}{}", source, base::quote(*wanted_),
                       base::suggest({seen_.begin(), seen_.end()}, *wanted_));
  }

 private:
  bool matches(std::string_view name) const { return wanted_ && base::find_name({name}, *wanted_); }

  std::optional<std::string> wanted_;
  bool exact_ = false;
  std::set<std::string> seen_;
};

}  // namespace

void audit(LogChain& chain, const AuditFilter& filter, bool summary,
           const exchange::OpenResult& open_result) {
  const table::LogSpan span = chain.span();
  if (filter.txn && (*filter.txn <= span.after || *filter.txn > span.last))
    throw chain.lacks(*filter.txn);
  const base::Warn& warn = chain.options().warn;
  TableFilter tables{filter.table, chain.catalog()};
  const auto report =
      summary ? std::unique_ptr<Report>{std::make_unique<Summary>(open_result, !filter.table)}
              : std::make_unique<Trail>(open_result);
  std::uint64_t unlogged = 0;
  bool reaches_back = !filter.since || filter.txn || !span.after;
  chain.read(filter.txn ? filter.txn->previous() : table::TxnNumber{}, LogChain::Gaps::warn,
             [&](const table::Record& record, table::LogReader& log) {
               const table::Stamp& stamp = record.stamp;
               reaches_back = reaches_back || stamp.time < filter.since;
               if (stamp.time > filter.until.value_or(stamp.time) ||
                   stamp.txn > filter.txn.value_or(stamp.txn))
                 return false;
               if (stamp.time < filter.since || record.user != filter.user.value_or(record.user))
                 return true;
               unlogged += record.logged ? 0 : 1;
               log.read_parts([&](std::string_view part) {
                 table::for_each_change(part, [&](table::Change&& change) {
                   if (tables.wants(change)) report->add(record, change);
                 });
               });
               report->end_transaction(record);
               return true;
             });
  if (const std::string complaint = tables.complaint(chain.name()); !complaint.empty()) {
    // An archive has no catalog, so there a table may just not have changed.
    if (chain.catalog() != nullptr) throw Error{Fault::not_found, "{}", complaint};
    warn(complaint);
  }
  report->finish();
  if (unlogged > 0)
    warn(fmt::format("logging was off for {}, not shown", base::count_of(unlogged, "transaction")));
  if (!reaches_back && chain.catalog() != nullptr && !chain.ends_before(filter.since.value())) {
    warn(fmt::format("the log up to transaction {} has been trimmed; audit its archives too",
                     span.after));
  }
}

}  // namespace reliquary::backup
