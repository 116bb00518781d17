#include "base/recoder.h"

#include <iconv.h>

#include <array>
#include <cerrno>

#include "base/error.h"
#include "base/names.h"

namespace reliquary::base {
namespace {

struct Alias {
  std::string_view name;
  std::string_view meaning;
};

constexpr std::array kAliases{Alias{"", "UTF-8"},
                              Alias{"utf8", "UTF-8"},
                              Alias{"utf-8-sig", "UTF-8"},
                              Alias{"ebcdic", "IBM037"},
                              Alias{"roman-8", "HP-ROMAN8"},
                              Alias{"latin-1", "ISO-8859-1"},
                              Alias{"mac-roman", "MACINTOSH"},
                              Alias{"macroman", "MACINTOSH"}};

std::string name_for_iconv(std::string_view encoding) {
  const auto alias = find_name(names_of(kAliases), encoding);
  return std::string{alias ? kAliases[*alias].meaning : encoding};
}

}  // namespace

Recoder::Recoder(std::string_view encoding, bool decodes) : converter_{nullptr, ::iconv_close} {
  const std::string name = name_for_iconv(encoding);
  // A suffix such as //IGNORE would let iconv lose characters without saying so.
  if (name.find('/') == std::string::npos) {
    void* opened =
        decodes ? ::iconv_open("UTF-8", name.c_str()) : ::iconv_open(name.c_str(), "UTF-8");
    if (reinterpret_cast<std::intptr_t>(opened) != -1) converter_.reset(opened);
  }
  if (!converter_)
    throw Error{Fault::usage, "unknown encoding {}; iconv -l lists them", quote(encoding)};
}

bool Recoder::convert(std::string_view& text, Bytes& out) {
  while (!text.empty()) {
    char* from = const_cast<char*>(text.data());
    std::size_t from_left = text.size();
    std::size_t to_left = from_left * 4 + 16;
    char* to = out.extend(to_left);
    const bool failed =
        ::iconv(converter_.get(), &from, &from_left, &to, &to_left) == static_cast<std::size_t>(-1);
    out.end_at(to);
    text = {from, from_left};
    if (failed && errno != E2BIG) return errno == EINVAL;
  }
  return true;
}

void Recoder::finish(Bytes& out) {
  std::size_t room = 16;
  char* to = out.extend(room);
  ::iconv(converter_.get(), nullptr, nullptr, &to, &room);
  out.end_at(to);
}

std::optional<std::string> Recoder::whole(std::string_view text) {
  Bytes out;
  convert(text, out);
  finish(out);
  return text.empty() ? std::optional{std::string{view(out)}} : std::nullopt;
}

bool is_utf8(std::string_view encoding) {
  return equal_ignoring_case(name_for_iconv(encoding), "UTF-8");
}

bool is_ebcdic(std::string_view encoding) {
  return !is_utf8(encoding) && Recoder::to(encoding).whole("0") == "\xF0";
}

}  // namespace reliquary::base
