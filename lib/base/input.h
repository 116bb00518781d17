#pragma once

#include "base/buffer.h"
#include "base/file.h"

namespace reliquary::base {

/// A file or a pipe, for readers that each start at its beginning. A pipe remembers its first few
/// megabytes, so the need to read it again can be found late. One thread uses it at a time.
class Input {
 public:
  explicit Input(File file);
  /// Standard input for "-".
  static std::shared_ptr<Input> open(const Path& path);

  /// Reads what is available, waiting for at least a byte. Zero means the end.
  std::size_t read_at(std::uint64_t offset, std::span<char> into);
  /// Makes sure that it can be read again, by copying a pipe to a scratch file. False if it is too
  /// late for that.
  bool keep();

  bool is_pipe() const { return !start_; }
  /// Zero for a pipe.
  std::uint64_t size() const;
  const std::string& name() const { return file_.name(); }

 private:
  File file_;
  std::optional<std::uint64_t> start_;  ///< Where a regular file was when we were given it.
  std::uint64_t piped_ = 0;
  bool pipe_ended_ = false;
  Bytes remembered_;
};

}  // namespace reliquary::base
