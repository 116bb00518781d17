#pragma once

#include "exchange/row_maker.h"
#include "table/transaction.h"

namespace reliquary::exchange {

struct Imported {
  std::uint64_t rows = 0;
  std::uint64_t updated = 0;
  std::uint64_t deleted = 0;
  std::uint64_t duplicates = 0;  ///< Rows that were left out.
  std::uint64_t rejected = 0;

  Imported& operator+=(const Imported& more);
};

/// The unique index on `columns`; or with none, the table's only key. Throws if there is no such.
const table::Index& key_of(const table::Table& table, const std::vector<std::string>& columns);

/// Puts rows in a table, within a statement. All that it is given must outlive it.
class TableLoader {
 public:
  /// With a `key`, a row that has the same as one in the table changes that one.
  TableLoader(table::Transaction& transaction, const table::Table& table, const table::Index* key,
              bool skips_duplicates, Imported& counts)
      : transaction_{transaction},
        table_{table},
        key_{key},
        skips_duplicates_{skips_duplicates},
        counts_{counts} {}

  /// Takes the batch's rows. Those that break a rule are added to its records' flaws.
  void add(MadeRows& made);

 private:
  bool has_key(const MadeRows& made, std::size_t row) const;
  void upsert(MadeRows& made, value::Rows chosen, const table::Block& entries);
  void update(MadeRows& made, value::Rows chosen, const table::Block& before);
  void insert(Records& records, value::Columns rows, value::Selection origins);
  /// Those of `rows` that have all their required values.
  value::Selection complete_rows(Records& records, const value::Columns& rows,
                                 value::Rows origins) const;

  table::Transaction& transaction_;
  const table::Table& table_;
  const table::Index* key_;
  bool skips_duplicates_;
  Imported& counts_;
};

}  // namespace reliquary::exchange
