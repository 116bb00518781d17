#pragma once

#include <set>

#include "base/progress.h"
#include "exchange/row_writer.h"
#include "table/catalog.h"

namespace reliquary::exchange {

enum class Sql : std::uint8_t { sqlite, postgresql };

/// A script that makes tables in another database system, in one transaction: see dbexport(1).
class SqlScript {
 public:
  SqlScript(Sql system, Write out, base::Warn warn);

  /// Creates a table, and returns what inserts its rows. Finish that before the next is added.
  std::unique_ptr<RowWriter> add_table(const table::Table& table);
  /// Creates the indexes, and commits.
  void finish();

 private:
  /// A name that the system takes, and that is not among `used`; in quotes.
  std::string claim_name(const std::string& wanted, std::set<std::string>& used, bool warns) const;

  struct Index {
    std::string table;  ///< As we call it.
    bool is_unique = false;
    std::string target;
  };

  Sql system_;
  Write out_;
  base::Warn warn_;
  std::set<std::string> names_;
  std::vector<Index> indexes_;
  std::map<table::ObjectId, std::string> owners_;  ///< Each table so far, and its key.
  std::string keys_;                               ///< The statements that add them.
};

}  // namespace reliquary::exchange
