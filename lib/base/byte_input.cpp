#include "base/byte_input.h"

#include "base/error.h"

namespace reliquary::base {
namespace {

constexpr std::size_t kPiece = std::size_t{1} << 18U;
constexpr std::size_t kSignatureBytes = 4;

}  // namespace

bool ByteInput::read_raw(Bytes& out) {
  char* piece = out.extend(kPiece);
  const std::size_t size = input_->read_at(position_, {piece, kPiece});
  out.end_at(piece + size);
  position_ += size;
  return size > 0;
}

bool ByteInput::decompress(Bytes& out) {
  for (const std::size_t before = out.size(); out.size() == before;) {
    if (raw_used_ == raw_.size()) {
      raw_.clear();
      raw_used_ = 0;
      if (!read_raw(raw_) && is_between_streams_) return false;
    }
    std::string_view rest = view(raw_).substr(raw_used_);
    try {
      is_between_streams_ = codec_->step(rest, out, false);
    } catch (Error& error) {
      error.within(name());
      throw;
    }
    raw_used_ = raw_.size() - rest.size();
    if (raw_.empty() && out.size() == before && !is_between_streams_)
      throw Error{Fault::damaged, "{} is cut short: its {} data does not end", name(),
                  name_of(compression())};
  }
  return true;
}

bool ByteInput::read(Bytes& out) {
  if (!compression_) {
    while (raw_.size() < kSignatureBytes && !view(raw_).ends_with('\n') && read_raw(raw_)) {
    }
    codec_ = Codec::decompressor(compression_.emplace(compression_of(view(raw_))));
  }
  if (codec_) return decompress(out);
  if (raw_.empty()) return read_raw(out);
  out += view(std::exchange(raw_, {}));
  return true;
}

}  // namespace reliquary::base
