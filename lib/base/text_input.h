#pragma once

#include <string>

#include "base/byte_input.h"
#include "base/recoder.h"

namespace reliquary::base {

/// A text file, read as UTF-8 whatever it was saved in. Unicode files are recognized by their
/// byte-order mark, which is dropped, and UTF-16 also by its zero bytes. A file that is taken to be
/// UTF-8 is passed on unchecked, so that its reader can give the place of a bad byte.
class TextInput {
 public:
  /// `encoding` is as for Recoder; a byte-order mark overrides it.
  explicit TextInput(std::shared_ptr<Input> input, std::string encoding = {})
      : bytes_{std::move(input)}, encoding_{std::move(encoding)} {}
  explicit TextInput(File file, std::string encoding = {})
      : TextInput{std::make_shared<Input>(std::move(file)), std::move(encoding)} {}

  /// Appends the next piece, waiting only until there is one. False at the end.
  bool read(Bytes& out);

  const ByteInput& bytes() const { return bytes_; }
  /// Known once something has been read.
  std::string encoding() const { return encoding_.empty() ? "UTF-8" : encoding_; }
  /// The same: whether it was told the encoding, or the file has shown it.
  bool is_marked() const { return !encoding_.empty(); }
  const std::string& name() const { return bytes_.name(); }

 private:
  bool read_raw(Bytes& out);
  void recognize();
  void convert(Bytes& out);

  ByteInput bytes_;
  std::string encoding_;
  bool recognized_ = false;
  bool ended_ = false;
  bool is_ebcdic_ = false;
  Bytes raw_;  ///< Read, and not yet passed on.
  std::optional<Recoder> converter_;
  std::size_t lines_converted_ = 0;
};

}  // namespace reliquary::base
