#pragma once

#include <string_view>

#include "base/file.h"

namespace reliquary::base {

/// Output that appears under its name whole and durable, or not at all. Standard output ("-"),
/// pipes and devices cannot do that, and are simply written.
class OutputFile {
 public:
  /// The file is no more open to others than `mode`, the umask, or a file that it replaces.
  explicit OutputFile(const Path& path, mode_t mode = 0666);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes) { file_.write(bytes); }
  /// Syncs the file and gives it its name, in place of any other.
  void commit();

  /// Whether output to `path` would be a file of our own on disk.
  static bool will_be_durable(const Path& path);
  const File& file() const { return file_; }

 private:
  File create(const Path& path, mode_t mode);

  Path target_;
  Path temporary_;  ///< The file's name before `commit`, while it has one.
  File file_;
};

}  // namespace reliquary::base
