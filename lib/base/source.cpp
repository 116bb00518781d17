#include "base/source.h"

#include <algorithm>

#include "base/error.h"
#include "base/utf8.h"

namespace reliquary::base {

Source::Source(TextInput input)
    : name_{input.name()},
      read_{[shared = std::make_shared<TextInput>(std::move(input))](Bytes& out) {
        return shared->read(out);
      }} {}

Source::Source(std::string name, std::function<std::string()> read_line)
    : name_{std::move(name)}, read_{[read_line = std::move(read_line)](Bytes& out) {
        const std::string line = read_line();
        out += line;
        return !line.empty();
      }} {}

Source::Source(std::string name, std::string_view text) : name_{std::move(name)} { text_ += text; }

bool Source::read_more() {
  if (!read_) return false;
  text_.erase(0, start_);
  start_ = 0;
  if (read_(text_)) return true;
  read_ = nullptr;
  return false;
}

std::shared_ptr<const SourceLine> Source::next_line() {
  if (start_ == text_.size() && !read_more()) return nullptr;
  if (std::exchange(after_return_, false) && text_[start_] == '\n') {
    ++start_;
    return next_line();
  }
  std::size_t length = 0;
  do {
    const char* first = text_.data() + start_;
    const char* end = std::find_if(first + length, std::as_const(text_).end(),
                                   [](char c) { return c == '\n' || c == '\r'; });
    length = static_cast<std::size_t>(end - first);
    if (length > kLongestLine) {
      throw Error{Fault::limit, "{}:{}: a line may hold at most {} bytes", name_, lines_ + 1,
                  kLongestLine};
    }
  } while (start_ + length == text_.size() && read_more());

  auto line = std::make_shared<SourceLine>(
      SourceLine{name_, ++lines_, std::string{view(text_).substr(start_, length)}});
  start_ += length;
  if (start_ < text_.size()) after_return_ = text_[start_++] == '\r';
  if (const std::size_t bad = find_invalid_utf8(line->text); bad != std::string::npos) {
    throw Error{Fault::syntax, "this is not UTF-8 text"}
        .at({line, bad})
        .advise("convert the file first, for example with iconv -f WINDOWS-1252 -t UTF-8");
  }
  return line;
}

std::string Source::read_all() {
  constexpr std::size_t kMostMegabytes = 16;
  std::string text;
  while (const auto line = next_line()) {
    (text += line->text) += '\n';
    if (text.size() > kMostMegabytes << 20U)
      throw Error{Fault::limit, "{} is longer than {} MB", name_, kMostMegabytes};
  }
  return text;
}

}  // namespace reliquary::base
