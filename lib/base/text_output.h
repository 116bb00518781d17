#pragma once

#include "base/compression.h"
#include "base/output_file.h"
#include "base/recoder.h"

namespace reliquary::base {

/// An OutputFile for UTF-8 text that is to be saved in some encoding, and compressed if its name
/// ends in `.gz` or `.zst`. With no encoding, it takes any bytes.
class TextOutput {
 public:
  TextOutput(const Path& path, mode_t mode, std::string encoding = {});

  /// `text` ends at the end of a character. Throws `bad_value` for one that the encoding lacks.
  void write(std::string_view text);
  void commit();

 private:
  void write_bytes(std::string_view bytes, bool is_last);

  std::string encoding_;
  std::optional<Recoder> converter_;
  std::unique_ptr<Codec> codec_;
  OutputFile file_;
  Bytes converted_;
  Bytes compressed_;
};

}  // namespace reliquary::base
