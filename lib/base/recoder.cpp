#include "base/recoder.h"

#include <iconv.h>

#include <array>
#include <cerrno>

#include "base/error.h"
#include "base/names.h"
#include "base/utf8.h"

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

Recoder::Recoder(std::string_view encoding, bool decodes)
    : encoding_{encoding},
      converter_{nullptr, ::iconv_close},
      is_exact_(decodes ? 0 : kInvalidCharacter) {
  const std::string name = name_for_iconv(encoding);
  // A suffix such as //IGNORE would let iconv lose characters without saying so.
  if (name.find('/') == std::string::npos && is_ascii(name)) {
    void* opened =
        decodes ? ::iconv_open("UTF-8", name.c_str()) : ::iconv_open(name.c_str(), "UTF-8");
    if (reinterpret_cast<std::intptr_t>(opened) != -1) converter_.reset(opened);
  }
  if (!converter_)
    throw Error{Fault::usage, "unknown encoding {}; iconv -l lists them", quote(encoding)};
}

/// For some encodings iconv puts a substitute, or nothing, for a character, and does not say so.
std::size_t Recoder::exact_bytes(std::string_view text) {
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t at = text.size() - rest.size();
    const char32_t character = take_character(rest);
    if (character == kInvalidCharacter || is_exact_[character]) continue;
    const std::string_view alone = text.substr(at, text.size() - rest.size() - at);
    Recoder trial = to(encoding_);
    trial.is_exact_[character] = true;
    const auto encoded = trial.whole(alone);
    if (!encoded || from(encoding_).whole(*encoded) != alone) return at;
    is_exact_[character] = true;
  }
  return text.size();
}

bool Recoder::convert(std::string_view& text, Bytes& out) {
  std::string_view exact = is_exact_.empty() ? text : text.substr(0, exact_bytes(text));
  const std::size_t others = text.size() - exact.size();
  const bool is_sound = convert_any(exact, out);
  text = text.substr(text.size() - others - exact.size());
  return is_sound && others == 0;
}

bool Recoder::convert_any(std::string_view& text, Bytes& out) {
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
