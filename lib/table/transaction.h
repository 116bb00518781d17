#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "table/clashes.h"
#include "table/log_writer.h"
#include "table/rows.h"
#include "table/workspace.h"

namespace reliquary::table {

/// The one write path: it checks a table's rules, applies each change, and logs it. It holds the
/// database's turn to write from when it is made, and is rolled back if it is destroyed before
/// `commit`. Values must be of their columns' types: see value::convert.
class Transaction {
 public:
  /// Waits for the turn.
  explicit Transaction(const Database& database);

  /// The database with the changes so far. Its indexes are up to date only between statements.
  const View& view() const;
  /// From now on it is seen through this subschema, or with null, whole.
  void look_through(std::shared_ptr<const Window> window) { window_ = std::move(window); }
  bool has_changes() const { return changes_ > 0; }
  std::uint64_t logged_bytes() const { return log_.bytes(); }

  /// Runs `work`, which makes changes through the methods below; if it throws, none of them stays.
  /// It is given the database as it was before, which it may read throughout. Keys that it updates
  /// need be unique, and owners that it removes be without members, only once it is done. Returns
  /// the number of duplicate rows that were dropped.
  std::uint64_t statement(const std::function<void(const View& before)>& work);

  /// A statement that is quicker, since it keeps nothing to go back to: if it throws once it has
  /// changed anything, so does all further use of the transaction.
  void statement_or_ruin(const std::function<void()>& work);

  /// Within a statement: settles the keys so far, and returns a state that the next part may read.
  View next_step();
  /// Until the next step, rows are changed with the rights that `owner` passes on: see rights.h.
  void act_for(UserId owner) { delegate_ = owner; }
  /// Until the next step, every unique index drops duplicates rather than refusing them.
  void drop_duplicates() { drops_duplicates_ = true; }

  /// How far values have already been through their columns' procedures; `checked` also vouches
  /// for their owners and locks. Those that have not are
  /// decoded and encoded again, so that only what the encoder makes is stored, and then checked.
  enum class Vetted : std::uint8_t { no, encoded, checked };
  /// Until the next step.
  void take_as(Vetted vetted) { vetted_ = vetted; }

  /// Rows of these tables are yet to come, so their sets' members need no owners until they are no
  /// longer named here. That must be so in some statement before `commit`.
  void await(std::set<ObjectId> tables) { awaited_ = std::move(tables); }

  /// The table may have indexes. Ids are assigned here. Returns the table as the catalog has it.
  Table create_table(Table table);
  void drop_table(ObjectId id);
  /// The same for the tables of a network, which may own each other. In a link, the owner is given
  /// as its position among them, from 1.
  std::vector<ObjectId> create_network(std::vector<Table> tables);
  void drop_network();
  void set_use(ObjectId id, Table::Use use);
  void create_index(ObjectId table, Index index);
  void drop_index(ObjectId table_id, ObjectId index_id);
  void define(Definition definition);
  void undefine(ObjectId id);
  void rename(ObjectId id, const std::string& name);
  /// The columns may differ from the table's own only in their names and notes.
  void relabel(ObjectId id, std::vector<Column> columns);
  /// The table may have more rows already. 0 is no limit.
  void set_capacity(ObjectId id, std::uint64_t capacity);
  /// Makes an index again from the rows, under a new id.
  void rebuild_index(ObjectId table_id, ObjectId index_id);
  void set_note(const std::string& key, std::string text);
  /// The caller checks who may make these changes.
  void set_access(Access access);
  /// Gives a new database the whole of another's schema, with the same ids and owners.
  void copy_schema(const Catalog& catalog);

  /// Adds rows, given a column for each of the table's, and returns the ids of those that it kept.
  /// A row that breaks a rule throws a RowError, but a duplicate is left out if `skip_duplicates`;
  /// or else, if there is a `refuse`, it is given to that. Here and in `update`, a table's
  /// record may be given as one more column (see spelling.h), and so may its places (see sets.h).
  /// Rows with database keys are returned in the order of those.
  value::Column insert(ObjectId table_id, value::Columns rows, bool skip_duplicates = false,
                       const Refuse& refuse = {});
  /// In these two, `ids` ascend, and a statement changes a row at most once.
  void update(ObjectId table_id, RowIds ids, const ColumnList& columns,
              const value::Columns& values);
  void erase(ObjectId table_id, RowIds ids);
  /// Erases all the rows that a table has in `before`, and returns their number.
  std::uint64_t erase_all(const View& before, ObjectId table_id);

  /// The log has `text` after the command's name.
  void remark(std::string_view text) { (command_ += ": ") += text; }

  /// Makes this the first transaction of a new history, even if it changes nothing.
  void start_history() { forks_ = true; }
  /// When this returns the changes are on disk. Returns the transaction's number, or none if it
  /// changed nothing.
  TxnNumber commit();

 private:
  const View& whole() const { return workspace_.view(); }
  View present(View whole) const { return window_ ? window_->present(std::move(whole)) : whole; }
  const Table& table_of(ObjectId id) const { return whole().catalog->table(id); }
  ColumnList admit(ObjectId id, store::Operations operation, const ColumnList& columns = {});
  void claim(ObjectId id, store::Operations operations);
  void start_statement();
  void apply(const Change& change);
  void record(const Change& change);
  value::Column ids_for(const Table& table, const value::Columns& rows) const;
  value::Column insert_block(const Table& table, value::Columns rows, bool skip_duplicates,
                             const Refuse& refuse);
  void update_indexes(bool only_unique);
  void settle_suspects();
  void remove_rows(const Table& table, RowIds ids);
  value::Selection complete(const Table& table, value::Columns& rows, const Refuse& refuse);
  void make_owners(const Table& table, const value::Columns& rows);
  void note_keys(const Table& table, const value::Columns& rows);
  void update_records(const Table& table, Block before, const ColumnList& columns,
                      const value::Columns& values);
  void settle_links();
  void apply_differences(const Table& table, Block before, const value::Columns& after);
  value::Selection enrol(const Table& table, value::Columns& rows, bool skip_duplicates,
                         const Refuse& refuse);
  void place_members(const Table& table, value::Columns& rows) const;
  void update_members(const Table& table, Block before, const ColumnList& columns,
                      const value::Columns& values);
  value::Column& doubts_about(ObjectId owners);
  void doubt_owners(const Table& table, const Block& rows);
  void settle_sets();
  void forget_settled();
  void fell_table(Table table);
  void prepare_new(Table& object) const;
  void prepare_to_drop(const Table& object);
  void add_index(ObjectId table, Index index);

  Workspace workspace_;
  std::shared_ptr<const Window> window_;
  mutable View presented_;
  std::vector<store::Claim> touched_;
  Vetted vetted_ = Vetted::no;
  std::string user_;
  std::string command_;
  bool logging_;
  LogWriter log_;
  std::uint64_t changes_ = 0;
  bool forks_ = false;
  bool in_statement_ = false;
  bool has_edited_ = false;  ///< In this statement.
  bool spoilt_ = false;      ///< Whether a statement could not be rolled back.
  UserId delegate_ = kEveryone;
  bool drops_duplicates_ = false;
  std::uint64_t dropped_ = 0;
  std::vector<Suspects> suspects_;
  std::map<ObjectId, value::Column> left_keys_;  ///< By the table of owners: see note_keys.
  std::set<ObjectId> awaited_;
  std::map<ObjectId, value::Column> doubtful_owners_;  ///< Keys that must exist or have no members.
  std::map<std::pair<ObjectId, ObjectId>, value::Column> moved_members_;  ///< By table and index.
  std::uint64_t first_place_ = whole().trees.last_place;  ///< What given positions count from.
};

}  // namespace reliquary::table
