#include "cmd/image/words.h"

#include <algorithm>
#include <utility>

#include "base/error.h"

namespace reliquary::image {

using base::Error;
using base::Fault;

std::string in_full(std::string_view choice) {
  std::string word{choice};
  std::erase(word, '[');
  return word;
}

std::string Words::take(std::string_view what, std::string_view stops) {
  rest_ = base::trim(rest_);
  const std::size_t end =
      std::min({rest_.find_first_of(" \t"), rest_.find_first_of(stops), rest_.size()});
  if (end == 0)
    throw Error{Fault::syntax, "expected {}, found {}", what,
                at_end() ? "the end of the line" : base::quote(rest_)};
  return std::string{std::exchange(rest_, rest_.substr(end)).substr(0, end)};
}

std::string Words::take_rest() { return std::string{base::trim(std::exchange(rest_, {}))}; }

bool Words::accept(std::string_view text) {
  rest_ = base::trim(rest_);
  const std::string_view next =
      rest_.substr(0, base::is_letter(text.front()) ? rest_.find_first_of(" \t,=") : text.size());
  if (!base::equal_ignoring_case(next, text)) return false;
  rest_.remove_prefix(next.size());
  return true;
}

void Words::expect(std::string_view text) {
  if (!accept(text))
    throw Error{Fault::syntax, "expected {}, found {}", text,
                at_end() ? "the end of the line" : base::quote(rest_)};
}

std::size_t Words::choose(const std::vector<std::string_view>& choices) {
  std::vector<std::string> names;
  std::ranges::transform(choices, std::back_inserter(names), in_full);
  const std::string any = fmt::format("one of {}", fmt::join(names, ", "));
  const std::string word = base::upper_case(take(any));
  for (std::size_t at = 0; at < names.size(); ++at) {
    if (names[at].starts_with(word) &&
        word.size() >= std::min(choices[at].find('['), names[at].size()))
      return at;
  }
  throw Error{Fault::syntax, "expected {}, found {}", any, base::quote(word)};
}

void Words::finish() const {
  if (!at_end())
    throw Error{Fault::syntax, "expected the end of the line, found {}",
                base::quote(base::trim(rest_))};
}

}  // namespace reliquary::image
