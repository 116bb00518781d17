#include "base/text_input.h"

#include <algorithm>
#include <array>

#include "base/error.h"
#include "base/names.h"

namespace reliquary::base {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kLongestMark = 4;
constexpr char kEbcdicNewLine = '\x15';
constexpr char kEbcdicLineFeed = '\x25';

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
    Signature{"\xFD"
              "7zX",
              "compressed with xz; pipe it through xzcat"},
    Signature{"BZh91AY&SY", "compressed with bzip2; pipe it through bzcat"},
    Signature{"PK\x03\x04", "a zip file or a workbook, not text"},
    Signature{"\xD0\xCF\x11\xE0", "a binary Office file, not text"},
};

}  // namespace

bool TextInput::read_raw(Bytes& out) {
  ended_ = ended_ || !bytes_.read(out);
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
  if (is_utf8(encoding_)) return;
  converter_ = Recoder::from(encoding_);
  is_ebcdic_ = is_ebcdic(encoding_);
}

void TextInput::convert(Bytes& out) {
  if (is_ebcdic_) std::ranges::replace(raw_, kEbcdicNewLine, kEbcdicLineFeed);
  const std::size_t start = out.size();
  std::string_view rest = view(raw_);
  const bool is_valid = converter_->convert(rest, out) && (!ended_ || rest.empty());
  if (ended_) converter_->finish(out);
  raw_.erase(0, raw_.size() - rest.size());
  lines_converted_ += static_cast<std::size_t>(std::count(out.begin() + start, out.end(), '\n'));
  if (!is_valid) {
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
