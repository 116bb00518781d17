#pragma once

#include <sys/types.h>

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace reliquary::testing {

/// Remembers what a process has done to files and not yet synced, and can lose it as a disk might.
class PowerCut {
 public:
  /// Call these before the write is made, but after the change to a directory.
  void note_write(int descriptor, off_t offset, std::string bytes);
  void note_entry(const std::filesystem::path& entry,
                  std::function<void(const std::filesystem::path&)> undo);
  void note_sync(int descriptor);

  /// Of each file's unsynced sectors it keeps none, all or some; of each directory's unsynced
  /// changes, the first few.
  void strike(std::uint64_t seed);

 private:
  struct Write {
    off_t offset;
    std::string before;
    std::string after;
  };

  struct Unsynced {
    int descriptor = -1;
    off_t size = 0;
    std::vector<Write> writes;
    std::vector<std::function<void()>> undos;
  };

  Unsynced& track(const std::filesystem::path& path, int flags);

  std::map<ino_t, Unsynced> files_;
};

}  // namespace reliquary::testing
