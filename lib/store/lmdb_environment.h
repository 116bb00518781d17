#pragma once

#include <lmdb.h>

#include <atomic>
#include <memory>
#include <mutex>
#include <string>

#include "base/error.h"
#include "store/journal.h"
#include "store/lock_file.h"

namespace reliquary::store {

/// One open LMDB environment, with the precautions that LMDB leaves to its caller.
class Environment {
 public:
  static constexpr std::string_view kDataFile = "data.mdb";

  /// Ends a transaction that was not committed.
  struct Abort {
    Environment* environment;
    void operator()(MDB_txn* txn) const;
  };
  using Txn = std::unique_ptr<MDB_txn, Abort>;

  /// Wraps every call into LMDB, so that a crash there is blamed on this database.
  class Inside {
   public:
    explicit Inside(const Environment& environment);
    Inside(const Inside&) = delete;
    Inside& operator=(const Inside&) = delete;
    ~Inside();
  };

  /// Unless `is_new`, the data file must already be there.
  Environment(base::Path directory, bool is_new);
  Environment(const Environment&) = delete;
  Environment& operator=(const Environment&) = delete;
  ~Environment();

  Txn begin(bool write);
  /// Returns the length of the data file afterwards.
  std::uint64_t commit(Txn txn);

  /// Throws unless `status`, from an LMDB call, is success.
  void check(int status) const;
  base::Error damaged(std::string_view how) const;
  /// Whether there are no locks, and a writer has committed since the last reader began.
  bool was_overtaken() const noexcept;

  /// Whether anyone has committed since `txn` began.
  bool is_past(MDB_txn* txn) const;
  Journal& journal() { return journal_; }
  LockFile& lock_file() { return lock_file_; }
  const base::Path& directory() const { return directory_; }
  MDB_dbi dbi() const { return dbi_; }
  std::size_t map_bytes() const { return map_bytes_; }

 private:
  struct Close {
    void operator()(MDB_env* env) const { ::mdb_env_close(env); }
  };

  void prepare_reader_table();
  void open(std::uint64_t file_bytes);
  void check_length() const;
  void follow_growth();
  std::uint64_t file_bytes() const;
  int descriptor() const;
  std::uint64_t bytes_in_use() const;

  base::Path directory_;
  LockFile lock_file_;
  Journal journal_{directory_, lock_file_.is_writable()};
  bool locking_ = true;
  std::unique_ptr<MDB_env, Close> env_;
  MDB_dbi dbi_ = 0;
  std::size_t map_bytes_ = 0;
  std::mutex growth_;
  std::atomic<int> open_txns_ = 0;
  std::atomic<std::size_t> unlocked_snapshot_ = 0;
};

}  // namespace reliquary::store
