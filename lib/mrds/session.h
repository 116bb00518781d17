#pragma once

#include <map>
#include <memory>
#include <vector>

#include "mrds/opening.h"

namespace reliquary::mrds {

/// All that one context has open.
class Session {
 public:
  static constexpr int kMostOpenings = 500;

  /// `print` is for -print_search_order.
  Session(Context context, table::Options options, Opening::Print print);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  Context& context() { return context_; }
  const Context& context() const { return context_; }
  Transactions& transactions() { return transactions_; }
  OpenJournals journals() { return OpenJournals{context_}; }
  const table::Options& options() const { return options_; }

  /// Opens all of them or none, and returns their indexes.
  std::vector<int> open(const std::vector<std::pair<std::string, Mode>>& wanted);
  /// Closes all of them or none.
  void close(const std::vector<int>& indexes);
  void close_all();
  /// For a program that is ending: aborts any transaction, and gives up every opening.
  void leave() noexcept;

  std::vector<OpeningRecord> records() const;
  /// These throw `invalid_db_index`.
  OpeningRecord record(int index) const;
  Opening& opening(int index);

  /// For the next opening.
  void set_temp_dir(const std::string& directory);
  base::Path temp_dir() const;
  base::Path temp_dir(int index) const;

  /// Leaves the openings as the next command is to find them.
  void save();

 private:
  int open_one(const std::string& path, Mode mode);
  Opening& add(const OpeningRecord& record, table::Database database);

  Context context_;
  table::Options options_;
  Opening::Print print_;
  Transactions transactions_;
  std::map<int, std::unique_ptr<Opening>> openings_;
  int last_used_ = 0;
};

/// Throws `no_temp_dir` unless it is a directory that we can write in.
base::Path usable_temp_dir(const std::string& given);

}  // namespace reliquary::mrds
