#include "cli/question.h"

#include <array>

#include "base/error.h"
#include "base/file.h"
#include "base/names.h"
#include "base/utf8.h"
#include "cli/progress_line.h"

namespace reliquary::cli {

bool confirm(std::string_view question, std::string_view flag) {
  base::File input = base::File::input("-");
  if (!input.is_terminal())
    throw base::Error{base::Fault::refused, "{}", question}.advise(
        fmt::format("there is no terminal to ask at; {} says yes", flag));
  for (std::string prompt = base::printable(question);; prompt = "Please answer yes or no.") {
    print_to_standard_error(prompt + "  ");
    std::array<char, 256> line{};
    const std::string_view typed{line.data(), input.read(line)};
    if (typed.empty()) return false;
    if (const auto answer =
            base::find_name({"yes", "y", "no", "n"}, base::trim(typed.substr(0, typed.find('\n')))))
      return *answer < 2;
  }
}

}  // namespace reliquary::cli
