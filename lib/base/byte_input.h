#pragma once

#include "base/compression.h"
#include "base/input.h"

namespace reliquary::base {

/// The bytes of an input from its start, decompressed if they are gzip or zstd.
class ByteInput {
 public:
  explicit ByteInput(std::shared_ptr<Input> input) : input_{std::move(input)} {}

  /// Appends the next piece, waiting only until there is one. False at the end. Throws `damaged`
  /// if a compressed file fails its checksum or is cut short.
  bool read(Bytes& out);

  /// How much of the input, as it lies, has been read.
  std::uint64_t position() const { return position_; }
  /// Known once something has been read.
  Compression compression() const { return compression_.value_or(Compression::none); }
  const std::string& name() const { return input_->name(); }

 private:
  bool read_raw(Bytes& out);
  bool decompress(Bytes& out);

  std::shared_ptr<Input> input_;
  std::uint64_t position_ = 0;
  std::optional<Compression> compression_;
  std::unique_ptr<Codec> codec_;
  Bytes raw_;
  std::size_t raw_used_ = 0;
  bool is_between_streams_ = false;
};

}  // namespace reliquary::base
