#include "cmd/prime/dialogue.h"

#include "base/process.h"
#include "base/utf8.h"
#include "cli/question.h"

namespace reliquary::prime {

Dialogue::Dialogue() : is_at_terminal_{base::File::input("-").is_terminal()} { clear_listing(); }

void Dialogue::say_line(std::string_view line) {
  record(line);
  cli::print(base::printable(line) + '\n');
}

void Dialogue::record(std::string_view line) { (listing_ += base::printable(line)) += '\n'; }

std::string Dialogue::ask(std::string_view question, std::string_view advice, bool is_secret) {
  if (!is_at_terminal_) throw base::Error{base::Fault::refused, "{}", advice};
  std::string answer = cli::ask(fmt::format("{}:", question), is_secret).value_or("");
  record(fmt::format("{}: {}", question, is_secret ? "" : answer));
  if (answer.empty()) throw base::Error{base::Fault::interrupted, "cancelled"};
  return answer;
}

bool Dialogue::confirm(std::string_view question, bool usual) {
  if (!is_at_terminal_) return usual;
  const bool answer = cli::confirm(question, "");
  record(fmt::format("{} {}", question, answer ? "YES" : "NO"));
  return answer;
}

void Dialogue::clear_listing() {
  listing_.clear();
  record(fmt::format("DBACP LISTING FOR {}, PROCESS {}, {}", base::user_name(),
                     base::Process::self().id, show_time(base::now())));
}

std::string show_time(base::Time time) {
  return base::format_local(std::chrono::floor<std::chrono::seconds>(time));
}

}  // namespace reliquary::prime
