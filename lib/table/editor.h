#pragma once

#include <map>
#include <vector>

#include "table/change.h"
#include "table/index.h"
#include "table/view.h"

namespace reliquary::table {

/// Entries of a unique index whose keys may be in it more than once.
struct Suspects {
  ObjectId table;
  ObjectId index;
  Block entries;
};

/// Applies changes to a view, keeping the indexes in step with the rows. It enforces no rule: that
/// is for Transaction, and a replayed change has been checked already.
class Editor {
 public:
  /// It keeps to about half of `memory`, by writing blocks to `pages` and spilling index work.
  Editor(View& view, PageWriter& pages, std::size_t memory)
      : view_{view}, pages_{pages}, memory_{memory} {}

  /// The indexes lag behind until `update_indexes`. If either throws, the view must be rolled back.
  void apply(const Change& change);
  std::vector<Suspects> update_indexes(bool only_unique = false);
  void forget_index_work() { index_work_.clear(); }
  /// Undoes the insertion of `rows`, so that their ids are given out again after `last_row`.
  void take_back(const Heading& heading, const Block& rows, RowId last_row);
  void write_changed_blocks();

 private:
  void perform(const CreateTable& change);
  void perform(const DropTable& change);
  void perform(const CreateIndex& change);
  void perform(const DropIndex& change);
  void perform(const SetNote& change);
  void perform(const InsertRows& change);
  void perform(const DeleteRows& change);
  void perform(const UpdateRows& change);
  void perform(const Alter<Table>& change);
  void perform(const Alter<Definition>& change);
  void perform(const Alter<Access>& change);

  Catalog& edit_catalog();
  void fell(ObjectId id);
  const Table& table_for(const Heading& heading, const Block& rows) const;
  IndexWork& work_for(const Table& table, const Index& index) {
    return index_work_[{table.id, index.id}];
  }
  void tally(const Table& table, const Block& rows, bool are_coming);
  void keep_to_memory();

  View& view_;
  PageWriter& pages_;
  std::size_t memory_;
  std::map<std::pair<ObjectId, ObjectId>, IndexWork> index_work_;  ///< By table and index.
};

}  // namespace reliquary::table
