#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/buffer.h"

namespace reliquary::base {

/// Converts text between UTF-8 and another encoding, exactly or not at all.
class Recoder {
 public:
  /// `encoding` is any name that iconv knows, or `ebcdic` for IBM037. Both throw `usage`.
  static Recoder from(std::string_view encoding) { return {encoding, true}; }
  static Recoder to(std::string_view encoding) { return {encoding, false}; }

  /// Converts from the front of `text`, and leaves there what it could not. That is a character
  /// which is cut short, unless it returns false: then it is one that has no conversion.
  bool convert(std::string_view& text, Bytes& out);
  /// Ends the text: some encodings hold a letter back, or must shift out.
  void finish(Bytes& out);
  /// All of a short text, or nothing.
  std::optional<std::string> whole(std::string_view text);

 private:
  Recoder(std::string_view encoding, bool decodes);

  bool convert_any(std::string_view& text, Bytes& out);
  std::size_t exact_bytes(std::string_view text);

  std::string encoding_;
  std::unique_ptr<void, int (*)(void*)> converter_;
  /// In encoding: by character, whether it is known to come back as itself.
  std::vector<bool> is_exact_;
};

/// An empty name also stands for UTF-8.
bool is_utf8(std::string_view encoding);
bool is_ebcdic(std::string_view encoding);

}  // namespace reliquary::base
