#pragma once

#include <memory>
#include <string>

#include "base/buffer.h"
#include "base/file.h"
#include "base/progress.h"

namespace reliquary::base {

/// A text file, read as UTF-8 whatever it was saved in. Unicode files are recognized by their
/// byte-order mark, which is dropped, and UTF-16 also by its zero bytes. A file that is taken to be
/// UTF-8 is passed on unchecked, so that its reader can give the place of a bad byte.
class TextInput {
 public:
  /// `encoding` is any name that iconv knows; a byte-order mark overrides it.
  explicit TextInput(File file, std::string encoding = {});

  /// Appends the next piece, waiting only until there is one. False at the end.
  bool read(Bytes& out);
  /// Tells `progress` how much has been read, if the file has a known size.
  void report_progress(std::string_view task, const Progress& progress) const {
    progress(task, bytes_read_, size_);
  }
  const std::string& name() const { return file_.name(); }

 private:
  struct CloseConverter {
    void operator()(void* converter) const;
  };

  bool read_raw(Bytes& out);
  void recognize();
  void convert(Bytes& out);

  File file_;
  std::string encoding_;
  bool recognized_ = false;
  bool ended_ = false;
  std::uint64_t size_;
  std::uint64_t bytes_read_ = 0;
  Bytes raw_;  ///< Read, and not yet passed on.
  std::unique_ptr<void, CloseConverter> converter_;
  std::size_t lines_converted_ = 0;
};

}  // namespace reliquary::base
