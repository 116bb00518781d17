#pragma once

#include <vector>

#include "table/change.h"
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
  /// Changed blocks are written to `pages` when they take more than `memory`.
  Editor(View& view, PageWriter& pages, std::size_t memory)
      : view_{view}, pages_{pages}, memory_{memory} {}

  /// If it throws, the view must be rolled back.
  std::vector<Suspects> apply(const Change& change);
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

  Catalog& edit_catalog();
  void fell(ObjectId id);
  const Table& table_for(const Heading& heading, const Block& rows) const;
  void add_to_index(const Table& table, const Index& index, const Block& entries);
  void after_editing(const Table& table, std::size_t rows);

  View& view_;
  PageWriter& pages_;
  std::size_t memory_;
  std::vector<Suspects> suspects_;
};

}  // namespace reliquary::table
