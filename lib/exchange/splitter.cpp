#include "exchange/splitter.h"

#include <bit>

#include "base/bytes.h"
#include "base/names.h"
#include "exchange/record_reader.h"

namespace reliquary::exchange {
namespace {

constexpr auto kNone = std::string_view::npos;

/// The first delimiter or line end from `at` on, or the end of the text. It tests 8 bytes at once.
std::size_t end_of_field(std::string_view text, std::size_t at, char delimiter) {
  constexpr std::uint64_t kOnes = 0x0101010101010101U;
  for (; at + sizeof kOnes <= text.size(); at += sizeof kOnes) {
    const auto bytes = base::load<std::uint64_t>(text.data() + at);
    const auto marks = [&](char wanted) {
      const std::uint64_t differences = bytes ^ kOnes * static_cast<unsigned char>(wanted);
      return (differences - kOnes) & ~differences;
    };
    if (const std::uint64_t found = (marks(delimiter) | marks('\n') | marks('\r')) & kOnes << 7U)
      return at + static_cast<std::size_t>(std::countr_zero(found)) / 8;
  }
  while (at < text.size() && text[at] != delimiter && text[at] != '\n' && text[at] != '\r') ++at;
  return at;
}

std::size_t closing_quote(std::string_view text, std::size_t opening) {
  std::size_t closing = text.find('"', opening + 1);
  while (closing != kNone && text.substr(closing).starts_with("\"\""))
    closing = text.find('"', closing + 2);
  return closing;
}

}  // namespace

std::optional<Splitter::Split> Splitter::split(std::string_view text, std::size_t at, bool is_whole,
                                               std::vector<Span>& spans) const {
  Split found;
  const auto skip_blanks = [&] {
    while (at < text.size() && text[at] == ' ' && delimiter != ' ') ++at;
  };
  for (spans.clear();; ++at) {
    const std::size_t start = at;
    skip_blanks();
    if (!is_tsv && at < text.size() && text[at] == '"') {
      const std::size_t closing = closing_quote(text, at);
      if (closing == kNone && !is_whole) return std::nullopt;
      if (closing == kNone) return Split{text.size(), Problem::open_quote, at};
      spans.push_back({at + 1, closing, true});
      at = closing + 1;
      skip_blanks();
      const std::size_t after = std::exchange(at, end_of_field(text, at, delimiter));
      if (after != at && found.problem == Problem::none)
        found = {0, Problem::text_after_quote, after};
    } else {
      at = end_of_field(text, at, delimiter);
      spans.push_back({start, at});
    }
    if (at == text.size() && !is_whole) return std::nullopt;
    if (at == text.size() || text[at] != delimiter) return Split{at, found.problem, found.place};
    if (spans.size() >= kMostFields) return Split{at, Problem::too_many_fields, at};
  }
}

void Splitter::unescape(std::string_view text, const Span& span, base::Bytes& out) const {
  const std::string_view codes = is_tsv ? "tnr\\" : "\"";
  const std::string_view meanings = is_tsv ? "\t\n\r\\" : "\"";
  const std::optional<char> escape = escape_in(span);
  std::string_view field = span.in(text);
  for (std::size_t at = 0;
       escape && (at = field.find(*escape)) != kNone && at + 1 < field.size();) {
    // Before anything but a code, a backslash stands for itself.
    const std::size_t code = codes.find(field[at + 1]);
    out += field.substr(0, at);
    out += code != kNone ? meanings[code] : *escape;
    field.remove_prefix(at + (code != kNone ? 2 : 1));
  }
  out += field;
}

std::string Splitter::label(std::string_view text, const Span& span) const {
  base::Bytes plain;
  unescape(text, span, plain);
  return std::string{span.quoted ? view(plain) : base::trim(view(plain))};
}

}  // namespace reliquary::exchange
