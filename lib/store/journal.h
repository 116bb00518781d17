#pragma once

#include <mutex>

#include "base/file.h"
#include "store/store.h"

namespace reliquary::store {

/// `reliquary.journal`: small commits, made with one write and one sync. It belongs to an *epoch*,
/// the time from one full commit to the next, and what another epoch left in it does not count.
class Journal {
 public:
  static constexpr std::string_view kName = "reliquary.journal";

  /// It is written out in full, so that no later write changes more than its data.
  static void create(const base::Path& directory);
  /// If there is no such file, it is empty and has no room.
  Journal(const base::Path& directory, bool is_writable);

  /// The last entry that is whole, or null. An entry past `synced_bytes` is first made durable.
  JournalTail read(std::uint64_t epoch, std::uint64_t synced_bytes);
  /// Adds an entry after `last`, durably; or returns null if there is no room.
  JournalTail append(std::uint64_t epoch, const JournalTail& last, std::string bytes);

 private:
  std::optional<base::File> file_;
  std::uint64_t room_ = 0;
  std::mutex mutex_;
  std::uint64_t epoch_ = 0;
  JournalTail last_;  ///< What is known of that epoch.
};

}  // namespace reliquary::store
