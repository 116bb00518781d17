#include "cli/question.h"

#include <termios.h>

#include <array>

#include "base/error.h"
#include "base/file.h"
#include "base/interrupt.h"
#include "base/names.h"
#include "base/utf8.h"
#include "cli/progress_line.h"

namespace reliquary::cli {
namespace {

/// While it lives, a terminal shows only the ends of lines, and Ctrl-C cannot leave it so.
class Silence {
 public:
  explicit Silence(int terminal) : terminal_{terminal} {
    ::tcgetattr(terminal, &before_);
    termios silent = before_;
    silent.c_lflag = (silent.c_lflag & ~tcflag_t{ECHO | ISIG}) | ECHONL;
    silent.c_cc[VEOL] = silent.c_cc[VINTR];
    ::tcsetattr(terminal, TCSANOW, &silent);
  }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;
  ~Silence() { ::tcsetattr(terminal_, TCSANOW, &before_); }

 private:
  int terminal_;
  termios before_{};
};

}  // namespace

std::optional<std::string> ask(std::string_view question, bool is_secret) {
  base::File input = base::File::input("-");
  std::optional<Silence> silence;
  if (is_secret) silence.emplace(input.descriptor());
  print_to_standard_error(base::printable(question) + "  ");
  std::array<char, 4096> line{};
  const std::string_view typed{line.data(), input.read(line)};
  base::check_interrupt();
  if (!typed.ends_with('\n')) return std::nullopt;
  return std::string{base::trim(typed.substr(0, typed.size() - 1))};
}

bool confirm(std::string_view question, std::string_view flag) {
  if (!base::File::input("-").is_terminal())
    throw base::Error{base::Fault::refused, "{}", question}.advise(
        fmt::format("there is no terminal to ask at; {} says yes", flag));
  for (auto typed = ask(question); typed; typed = ask("Please answer yes or no.")) {
    if (const auto answer = base::find_name({"yes", "y", "no", "n"}, *typed)) return *answer < 2;
  }
  return false;
}

}  // namespace reliquary::cli
