#pragma once

#include <memory>
#include <string_view>

#include "base/buffer.h"

namespace reliquary::base {

enum class Compression : std::uint8_t { none, gzip, zstd };

/// What the first four bytes of a file say.
Compression compression_of(std::string_view start);
/// What the suffix `.gz` or `.zst` says.
Compression compression_named_by(std::string_view path);
std::string_view name_of(Compression compression);

/// Compresses or decompresses a stream. Streams that follow one another decompress as one.
class Codec {
 public:
  /// Both are null for `none`.
  static std::unique_ptr<Codec> compressor(Compression compression);
  static std::unique_ptr<Codec> decompressor(Compression compression);
  Codec() = default;
  Codec(const Codec&) = delete;
  Codec& operator=(const Codec&) = delete;
  virtual ~Codec() = default;

  /// Takes some of `in`, and appends a bounded piece to `out`. Returns whether a stream is then
  /// complete, which `is_last` asks of a compressor. Throws `damaged`.
  virtual bool step(std::string_view& in, Bytes& out, bool is_last) = 0;
};

}  // namespace reliquary::base
