#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <string_view>

#include "store/store.h"

namespace reliquary::store {

/// A note, outside the data file, of how far the store has got. It is written after each commit and
/// never synced, so it may lag but is never ahead: a store that is behind it has lost commits.
struct Witness {
  std::uint64_t commits = 0;
  std::uint64_t data_bytes = 0;
  std::uint64_t journal_bytes = 0;
};

/// The advice for one who has waited in vain for the turn to write.
std::string gave_up_after(std::chrono::milliseconds wait);

/// `reliquary.lock`: who has a database open, whose turn it is to write, and the witness. The
/// kernel drops the locks of a process that dies.
class LockFile {
 public:
  static constexpr std::string_view kName = "reliquary.lock";

  /// The byte that is locked while the record of the database's dumps is changed.
  static constexpr std::int64_t kDumpsByte = 3;
  /// The byte that stands for the file of claims until the first claim has made that.
  static constexpr std::int64_t kClaimsByte = 4;

  /// The sole right to write, until this is destroyed.
  class Turn {
   private:
    friend LockFile;
    explicit Turn(base::File file) : file_{std::move(file)} {}
    base::File file_;
  };

  /// Counts this process as a user of the database until this is destroyed.
  explicit LockFile(base::Path directory);

  /// Keeps everyone out of a database for as long as the result lives. Throws `busy` if anyone
  /// has it open.
  static base::File exclude_users(const base::Path& directory);

  /// The same from inside, until this is destroyed; it waits for the others to leave.
  void exclude_others(std::chrono::milliseconds wait);
  std::vector<User> other_users() const;

  bool is_writable() const { return writable_; }
  /// Throws `busy`, naming the holder, if the turn does not come within `wait`.
  Turn take_turn(std::chrono::milliseconds wait, std::string_view command);

  /// Nothing if there is none, or it is unreadable.
  std::optional<Witness> witness() const;
  /// Whether it is unchanged. After the first time this makes no system call.
  bool still_bears(const Witness& witness);
  /// Only the holder of the turn may call this.
  void bear_witness(const Witness& witness);

 private:
  void map_witness();
  std::string holder() const;

  base::Path directory_;
  std::optional<base::File> file_;  ///< None if there is no such file and we may not make it.
  bool writable_ = false;
  std::once_flag mapping_;
  std::atomic<bool> has_mapped_ = false;  ///< Quicker to ask than that.
  std::shared_ptr<void> mapped_witness_;
};

}  // namespace reliquary::store
