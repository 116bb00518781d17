// The requests that run others, or programs.

#include <regex.h>

#include <algorithm>
#include <deque>

#include "base/names.h"
#include "cli/progress_line.h"
#include "cmd/mrds/subsystem.h"

namespace reliquary::mrds {
namespace {

using base::Error;
using base::Fault;
using Count = cli::Parameter::Count;

/// Text that a question holds; or between slashes, a regular expression that it matches.
bool is_in(const std::string& question, const std::string& text) {
  if (text.size() < 2 || !text.starts_with('/') || !text.ends_with('/'))
    return question.find(text) != std::string::npos;
  regex_t pattern;
  if (::regcomp(&pattern, text.substr(1, text.size() - 2).c_str(), REG_NOSUB) != 0)
    throw Error{Fault::usage, "{} is not a regular expression", text};
  const bool is_found = ::regexec(&pattern, question.c_str(), 0, nullptr, 0) == 0;
  ::regfree(&pattern);
  return is_found;
}

/// The preset answers of one use of `answer`.
struct Answers {
  struct Answer {
    std::string text;  ///< Empty to pass the question on.
    bool is_active = false;
    std::optional<int> times;
  };
  std::deque<Answer> left;
  std::vector<std::pair<std::string, bool>> filters;
  bool is_brief = false;

  std::optional<std::string> give(const std::string& question, Subsystem& subsystem) {
    bool is_ours = filters.empty() || !filters.front().second;
    for (const auto& [text, includes] : filters)
      is_ours = is_in(question, text) ? includes : is_ours;
    if (!is_ours || left.empty()) return std::nullopt;
    const Answer answer = left.front();
    if (answer.times ? --*left.front().times == 0 : left.size() > 1) left.pop_front();
    std::string text = answer.is_active ? subsystem.evaluate(answer.text) : answer.text;
    if (answer.is_active && (text == "true" || text == "false"))
      text = text == "true" ? "yes" : "no";
    if (!is_brief && !text.empty()) subsystem.command().note(fmt::format("{}  {}", question, text));
    return text;
  }
};

void answer(Call& call) {
  Answers it;
  const auto add = [&](std::string names, std::string value, std::string help,
                       std::function<void(const std::string&)> take) {
    const Count count = names.starts_with('-') ? Count::any : Count::required;
    call.add({std::move(names), std::move(value), std::move(help), count, std::move(take)});
  };
  const auto then = [&](const std::string& text) { it.left.push_back({text}); };
  if (call.typed.size() < 2 || !call.typed[1].starts_with('-'))
    add("ANSWER", "", "yes or no", then);
  const auto& line = call.list("REQUEST", "", "the request that will ask", Count::rest);
  add("--then", "ANSWER", "the next answer", then);
  add("--query", "", "ask the user next", then);
  add("--call", "ACTIVE", "take the next answer from an active string",
      [&](const std::string& text) {
        it.left.push_back({text, true});
      });
  add("--times", "N", "give the last answer only so often", [&](const std::string& text) {
    if (it.left.empty()) throw Error{Fault::usage, "-times goes after an answer"};
    it.left.back().times = parse_within(text, 1, INT_MAX, "-times");
  });
  add("--match", "TEXT", "answer questions with this, or /this pattern/",
      [&](const std::string& text) { it.filters.emplace_back(text, true); });
  add("--exclude,--ex", "TEXT", "pass such questions on",
      [&](const std::string& text) { it.filters.emplace_back(text, false); });
  call.choice("--brief,--bf", "do not show the question and its answer", it.is_brief, true);
  if (!call.read()) return;
  if (line.empty()) throw Error{Fault::usage, "answer needs a request to run"};
  call.subsystem.answering(
      [&](const std::string& question) { return it.give(question, call.subsystem); },
      [&] {
        line.size() == 1 ? call.subsystem.run_line(line.front()) : void(call.subsystem.run(line));
      });
}

void execute(Call& call) {
  const auto& words = call.list("WORD", "", "a program and its arguments", Count::rest);
  if (!call.read()) return;
  if (words.empty()) throw Error{Fault::usage, "execute needs a command"};
  const char* home = std::getenv("HOME");
  if (words == Words{"hd"} || words == Words{"home_dir"})
    return call.give(home != nullptr ? home : "/");
  if (words == Words{"wd"}) return call.give(std::filesystem::current_path());
  call.result = run_program(words, call.is_active);
}

void run_if(Call& call) {
  const auto& condition =
      call.argument("CONDITION", "true or false, usually from an active string");
  const auto& then = call.option("--then", "LINE", "the request line for true");
  const auto& otherwise = call.option("--else", "LINE", "the one for false");
  call.require("CONDITION", {"--then"});
  if (!call.read()) return;
  if (condition != "true" && condition != "false")
    throw Error{Fault::usage, "the condition must be true or false, not {}",
                base::quote(condition)};
  const std::string chosen = (condition == "true" ? then : otherwise).value_or("");
  call.is_active ? call.give(chosen) : call.subsystem.run_line(chosen);
}

void quit(Call& call) {
  if (call.read()) call.subsystem.quit();
}

void name(Call& call) {
  if (call.read()) call.give(call.subsystem.name());
}

void version(Call& call) {
  if (call.read()) call.give(std::string{kSubsystemVersion});
}

}  // namespace

std::vector<Subsystem::Request> control_requests() {
  return {
      {{"answer"},
       "Answer the questions that a request asks",
       "answer yes delete_attribute salary",
       answer},
      {{"execute", "e"}, "Run a program", "execute display_mrds_temp_dir -current", execute, true},
      {{"if"},
       "Choose between two request lines",
       "if [abbrev] -then \"abbrev -off\"",
       run_if,
       true},
      {{"quit", "q"}, "Free the data base, and leave", "quit", quit},
      {{"subsystem_name"}, "Give the subsystem's name", "subsystem_name", name, true},
      {{"subsystem_version"}, "Give the subsystem's version", "subsystem_version", version, true}};
}

}  // namespace reliquary::mrds
