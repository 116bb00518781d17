#include "base/text_input.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>

#include "base/error.h"
#include "base/names.h"

namespace reliquary::base {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kPiece = std::size_t{1} << 18U;
constexpr std::size_t kLongestMark = 4;

struct Signature {
  std::string_view bytes;
  std::string_view meaning;
};

constexpr std::array kMarks{
    Signature{"\xEF\xBB\xBF", "UTF-8"},      Signature{"\xFF\xFE\0\0"sv, "UTF-32LE"},
    Signature{"\0\0\xFE\xFF"sv, "UTF-32BE"}, Signature{"\xFF\xFE", "UTF-16LE"},
    Signature{"\xFE\xFF", "UTF-16BE"},
};

constexpr std::array kNotText{
    Signature{"\x1F\x8B", "compressed with gzip; pipe it through zcat"},
    Signature{"\x28\xB5\x2F\xFD", "compressed with zstd; pipe it through zstdcat"},
    Signature{"PK\x03\x04", "a zip file or a workbook, not text"},
    Signature{"\xD0\xCF\x11\xE0", "a binary Office file, not text"},
};

}  // namespace

void TextInput::CloseConverter::operator()(void* converter) const { ::iconv_close(converter); }

TextInput::TextInput(File file, std::string encoding)
    : file_{std::move(file)},
      encoding_{std::move(encoding)},
      size_{static_cast<std::uint64_t>(file_.status().st_size)} {}

bool TextInput::read_raw(Bytes& out) {
  if (ended_) return false;
  char* piece = out.extend(kPiece);
  const std::size_t size = file_.read({piece, kPiece});
  out.end_at(piece + size);
  bytes_read_ += size;
  ended_ = size == 0;
  return !ended_;
}

void TextInput::recognize() {
  recognized_ = true;
  while (raw_.size() < kLongestMark && !view(raw_).ends_with('\n') && read_raw(raw_)) {
  }
  const std::string_view start = view(raw_);
  const auto begins = [&](const Signature& signature) {
    return start.starts_with(signature.bytes);
  };
  if (const auto* other = std::ranges::find_if(kNotText, begins); other != kNotText.end()) {
    throw Error{Fault::syntax, "{} is {}", name(), other->meaning};
  }
  if (const auto* mark = std::ranges::find_if(kMarks, begins); mark != kMarks.end()) {
    encoding_ = mark->meaning;
    raw_.erase(0, mark->bytes.size());
  } else if (encoding_.empty() && start.size() >= 2 && (start[0] == '\0') != (start[1] == '\0')) {
    encoding_ = start[0] == '\0' ? "UTF-16BE" : "UTF-16LE";
  }
  if (encoding_.empty() || equal_ignoring_case(encoding_, "UTF-8")) return;

  // A suffix such as //IGNORE would let iconv lose characters without saying so.
  const bool plain = encoding_.find('/') == std::string::npos;
  void* converter = plain ? ::iconv_open("UTF-8", encoding_.c_str()) : nullptr;
  if (!plain || reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw Error{Fault::usage, "unknown encoding {}; iconv -l lists them", quote(encoding_)};
  }
  converter_.reset(converter);
}

void TextInput::convert(Bytes& out) {
  char* from = raw_.data();
  std::size_t from_left = raw_.size();
  std::size_t to_left = from_left * 4 + 16;
  char* const start = out.extend(to_left);
  char* to = start;
  const bool failed =
      ::iconv(converter_.get(), &from, &from_left, &to, &to_left) == static_cast<std::size_t>(-1);
  const bool invalid = failed && (errno == EILSEQ || (errno == EINVAL && ended_));
  // Some converters hold a letter back, in case an accent follows it.
  if (ended_ && !failed) ::iconv(converter_.get(), nullptr, nullptr, &to, &to_left);
  out.end_at(to);
  raw_.erase(0, raw_.size() - from_left);
  lines_converted_ += static_cast<std::size_t>(std::count(start, to, '\n'));
  if (invalid) {
    throw Error{Fault::syntax, "{}:{}: this line is not valid {}", name(), lines_converted_ + 1,
                encoding_};
  }
}

bool TextInput::read(Bytes& out) {
  if (!recognized_) recognize();
  if (!converter_) {
    if (raw_.empty()) return read_raw(out);
    out += view(raw_);
    raw_.clear();
    return true;
  }
  const std::size_t before = out.size();
  for (convert(out); out.size() == before && !ended_; convert(out)) read_raw(raw_);
  return out.size() > before;
}

}  // namespace reliquary::base
