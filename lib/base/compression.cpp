#include "base/compression.h"

#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "base/error.h"
#include "base/names.h"

namespace reliquary::base {
namespace {

constexpr std::size_t kPiece = std::size_t{1} << 18U;
constexpr int kGzipWindow = MAX_WBITS + 16;
constexpr int kGzipMemory = 8;

Error damaged(std::string_view why) {
  return {Fault::damaged, "the compressed data is damaged: {}", why};
}

class Gzip final : public Codec {
 public:
  explicit Gzip(bool compresses) : compresses_{compresses} {
    const int status = compresses ? deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED,
                                                 kGzipWindow, kGzipMemory, Z_DEFAULT_STRATEGY)
                                  : inflateInit2(&stream_, kGzipWindow);
    if (status != Z_OK) throw std::bad_alloc{};
  }
  ~Gzip() override { compresses_ ? ::deflateEnd(&stream_) : ::inflateEnd(&stream_); }

  bool step(std::string_view& in, Bytes& out, bool is_last) override {
    if (!compresses_ && stream_.total_in == 0 && in.starts_with('\0')) {
      // A tape fills its last block with zeros, which gzip passes over too.
      in.remove_prefix(std::min(in.find_first_not_of('\0'), in.size()));
      return true;
    }
    const std::size_t given = std::min(in.size(), kPiece);
    stream_.next_in = reinterpret_cast<const Bytef*>(in.data());
    stream_.avail_in = static_cast<uInt>(given);
    stream_.next_out = reinterpret_cast<Bytef*>(out.extend(kPiece));
    stream_.avail_out = kPiece;
    const int flush = is_last && given == in.size() ? Z_FINISH : Z_NO_FLUSH;
    const int status = compresses_ ? ::deflate(&stream_, flush) : ::inflate(&stream_, Z_NO_FLUSH);
    out.truncate(out.size() - stream_.avail_out);
    in.remove_prefix(given - stream_.avail_in);
    if (status == Z_MEM_ERROR) throw std::bad_alloc{};
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
      throw damaged(stream_.msg != nullptr ? stream_.msg : ::zError(status));
    if (status == Z_STREAM_END && !compresses_) ::inflateReset(&stream_);
    return status == Z_STREAM_END;
  }

 private:
  bool compresses_;
  z_stream stream_{};
};

class Zstd final : public Codec {
 public:
  explicit Zstd(bool compresses)
      : packer_{compresses ? ::ZSTD_createCCtx() : nullptr, ::ZSTD_freeCCtx},
        unpacker_{compresses ? nullptr : ::ZSTD_createDCtx(), ::ZSTD_freeDCtx} {
    if (!packer_ && !unpacker_) throw std::bad_alloc{};
    if (packer_) ::ZSTD_CCtx_setParameter(packer_.get(), ZSTD_c_checksumFlag, 1);
  }

  bool step(std::string_view& in, Bytes& out, bool is_last) override {
    ZSTD_inBuffer from{in.data(), in.size(), 0};
    ZSTD_outBuffer to{out.extend(kPiece), kPiece, 0};
    const std::size_t left = packer_
                                 ? ::ZSTD_compressStream2(packer_.get(), &to, &from,
                                                          is_last ? ZSTD_e_end : ZSTD_e_continue)
                                 : ::ZSTD_decompressStream(unpacker_.get(), &to, &from);
    out.truncate(out.size() - (kPiece - to.pos));
    in.remove_prefix(from.pos);
    if (::ZSTD_getErrorCode(left) == ZSTD_error_frameParameter_windowTooLarge)
      throw Error{Fault::limit, "it was compressed with a window of over 128 MiB"}.advise(
          "pipe it through zstd -dc --long=31");
    if (::ZSTD_isError(left) != 0) throw damaged(::ZSTD_getErrorName(left));
    return left == 0 && (is_last || unpacker_);
  }

 private:
  std::unique_ptr<ZSTD_CCtx, std::size_t (*)(ZSTD_CCtx*)> packer_;
  std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> unpacker_;
};

std::unique_ptr<Codec> make(Compression compression, bool compresses) {
  if (compression == Compression::gzip) return std::make_unique<Gzip>(compresses);
  return compression == Compression::zstd ? std::make_unique<Zstd>(compresses) : nullptr;
}

}  // namespace

Compression compression_of(std::string_view start) {
  if (start.starts_with("\x1F\x8B\x08")) return Compression::gzip;
  // pzstd starts with a frame that is to be skipped.
  const bool is_zstd =
      start.starts_with("\x28\xB5\x2F\xFD") || start.starts_with("\x50\x2A\x4D\x18");
  return is_zstd ? Compression::zstd : Compression::none;
}

Compression compression_named_by(std::string_view path) {
  const std::string lowered = lower_case(path);
  if (lowered.ends_with(".gz")) return Compression::gzip;
  return lowered.ends_with(".zst") ? Compression::zstd : Compression::none;
}

std::string_view name_of(Compression compression) {
  return compression == Compression::gzip ? "gzip"
                                          : (compression == Compression::zstd ? "zstd" : "none");
}

std::unique_ptr<Codec> Codec::compressor(Compression compression) {
  return make(compression, true);
}

std::unique_ptr<Codec> Codec::decompressor(Compression compression) {
  return make(compression, false);
}

}  // namespace reliquary::base
