#include "cli/command.h"

#include <fcntl.h>
#include <malloc.h>
#include <sys/resource.h>
#include <sysexits.h>
#include <unistd.h>

#include <charconv>
#include <csignal>
#include <cstdio>

#include "base/names.h"
#include "base/source.h"
#include "base/standard_streams.h"
#include "base/utf8.h"
#include "base/whole_number.h"
#include "cli/completion.h"
#include "cli/crash.h"
#include "store/fault.h"
#include "store/location.h"

namespace reliquary::cli {
namespace {

using base::Error;
using base::Fault;
using Count = Parameter::Count;

constexpr int kBadUsage = 2;
constexpr int kKilledBy = 128;
constexpr double kLongestWait = 1e9;
constexpr int kSpareHeap = 16 << 10;
constexpr int kKeptHeap = 64 << 20;
constexpr int kLargestHeapBlock = 3 << 20;

/// The first line is a password, and it and any others may be keys.
void read_passwords(const base::Path& path, table::Options& options) {
  constexpr std::size_t kMostKeys = 100;
  auto source = base::Source::open(path);
  auto line = source.next_line();
  if (!line || base::trim(line->text).empty())
    throw Error{Fault::usage, "the first line of {} has no password", source.name()};
  options.password = base::trim(line->text);
  for (; line; line = path == "-" ? nullptr : source.next_line()) {
    if (!base::trim(line->text).empty()) options.keys.emplace_back(base::trim(line->text));
    if (options.keys.size() > kMostKeys)
      throw Error{Fault::limit, "{} has more than {} keys", source.name(), kMostKeys};
  }
}

}  // namespace

std::chrono::milliseconds parse_wait(const std::string& text, std::string_view option) {
  double seconds = -1;
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data(), end, seconds).ptr != end || !(seconds >= 0)) {
    throw Error{Fault::usage, "{} needs a number of seconds, not {}", option, base::quote(text)};
  }
  return std::chrono::ceil<std::chrono::milliseconds>(
      std::chrono::duration<double>{std::min(seconds, kLongestWait)});
}

void print(std::string_view text) { base::File::standard_output().write(text); }

std::uint64_t parse_count(const std::string& text) {
  if (const auto count = base::parse_whole_number<std::uint64_t>(text)) return *count;
  throw Error{Fault::usage, "{} is not a whole number", base::quote(text)};
}

Command::Command(std::string name, std::string summary, std::string example)
    : usage_{std::move(name), std::move(summary), std::move(example)}, options_{usage_.name} {
  options_.warn = [this](std::string_view text) { warn(text); };
  if (::isatty(STDERR_FILENO) != 1) return;
  is_at_terminal_ = true;
  options_.progress = [this](std::string_view task, std::uint64_t done, std::uint64_t total) {
    progress_.show(task, done, total);
  };
}

void Command::say(std::string_view text) const {
  progress_.erase();
  print_to_standard_error(text);
}

const std::string& Command::argument(std::string name, std::string help) {
  auto& held = keep<std::string>();
  add({std::move(name), {}, std::move(help), Count::required, [&held](const std::string& text) {
         held = text;
       }});
  return held;
}

const base::Path& Command::database(std::string help) {
  auto& held = keep<base::Path>();
  add({"DB", {}, std::move(help), Count::required, [&held](const std::string& text) {
         held = store::locate(text);
       }});
  return held;
}

const bool& Command::flag(std::string names, std::string help, std::string opposite) {
  auto& held = keep<bool>();
  add({std::move(names), {}, std::move(help), Count::optional, [&held](const std::string&) {
         held = true;
       }});
  if (!opposite.empty())
    add({std::move(opposite),
         {},
         "do not (the default)",
         Count::optional,
         [&held](const std::string&) { held = false; }});
  return held;
}

const std::optional<std::string>& Command::option(std::string names, std::string value,
                                                  std::string help) {
  return parsed(std::move(names), std::move(value), std::move(help),
                [](const std::string& text) { return text; });
}

const std::vector<std::string>& Command::list(std::string names, std::string value,
                                              std::string help, Count count) {
  auto& held = keep<std::vector<std::string>>();
  add({std::move(names), std::move(value), std::move(help), count,
       [&held](const std::string& text) { held.push_back(text); }});
  return held;
}

const std::vector<std::pair<std::string, std::string>>& Command::pairs(std::string names,
                                                                       std::string value,
                                                                       std::string help) {
  auto& held = keep<std::vector<std::pair<std::string, std::string>>>();
  const auto take = [&held, names, value](const std::string& text) {
    const std::size_t sign = text.find('=');
    if (sign == std::string::npos)
      throw Error{Fault::usage, "{} needs {}, not {}", names, value, base::quote(text)};
    if (std::ranges::any_of(held,
                            [&](const auto& pair) { return pair.first == text.substr(0, sign); })) {
      throw Error{Fault::usage, "{} gives {} twice", names, base::quote(text.substr(0, sign))};
    }
    held.emplace_back(text.substr(0, sign), text.substr(sign + 1));
  };
  add({std::move(names), std::move(value), std::move(help), Count::any, take});
  return held;
}

const std::optional<std::vector<std::string>>& Command::words(std::string names, std::string value,
                                                              std::string help, Count count) {
  auto& held = keep<std::optional<std::vector<std::string>>>();
  add({std::move(names), std::move(value), std::move(help), count,
       [&held, count](const std::string& text) {
         if (held && (count != Count::words || !text.empty())) held->push_back(text);
         if (!held) held.emplace();
       }});
  return held;
}

const table::Options& Command::writing() {
  add({"--wait", "SECONDS", "how long to wait for another writer (30)", Count::optional,
       [this](const std::string& text) { options_.wait = parse_wait(text); }});
  return options_;
}

void Command::note(std::string_view text) const {
  if (verbose_ || is_at_terminal_) tell(text);
}

void Command::warn(std::string_view text) const {
  say(fmt::format("{}: warning: {}\n", usage_.name, base::printable(text)));
}

void Command::report(const Error& error) const {
  say(store::without_passwords(error.report(usage_.name)));
}

void Command::tell(std::string_view text) const { say(base::printable(text) + '\n'); }

int Command::fail(Error error) const {
  if (error.fault() == Fault::closed_pipe) return kKilledBy + SIGPIPE;
  if (error.fault() == Fault::damaged && store::reader_was_overtaken())
    error = {Fault::busy, "{}", kOvertaken};
  if (error.fault() == Fault::usage) error.advise(fmt::format("see {} --help", usage_.name));
  report(error);
  if (error.fault() == Fault::usage) return kBadUsage;
  return error.fault() == Fault::busy ? EX_TEMPFAIL : EXIT_FAILURE;
}

bool Command::take_arguments(std::vector<std::string> arguments) const {
  const auto text = parse_arguments(usage_, std::move(arguments));
  if (text) print(*text);
  return !text;
}

int Command::run(int argc, char** argv, const std::function<void()>& work) {
  add({"-v,--verbose",
       {},
       "report counts, even when not at a terminal",
       Count::optional,
       [this](const std::string&) { verbose_ = true; }});
  add({"--password-file", "FILE", "use the database with the password, or keys, in this file",
       Count::optional, [this](const std::string& path) { read_passwords(path, options_); }});
  store::tell_user = [this](std::string_view text) { warn(text); };
  base::reserve_standard_streams();
  explain_crashes(usage_.name.c_str());
  // Past a limit on file size, a write should fail and be reported, not kill us.
  std::ignore = std::signal(SIGXFSZ, SIG_IGN);
  // Batches are made and freed all the time. Memory that goes back to the kernel between them has
  // to be faulted in again.
  ::mallopt(M_TRIM_THRESHOLD, kKeptHeap);
  // LMDB asks for megabytes of zeros that it seldom uses, and spare heap would be cleared for them.
  ::mallopt(M_TOP_PAD, kSpareHeap);
  ::mallopt(M_MMAP_THRESHOLD, kLargestHeapBlock);
  // A heap for each thread takes 64 MB of addresses, which `ulimit -v` counts.
  if (rlimit limit{}; ::getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
    ::mallopt(M_ARENA_MAX, 1);
  try {
    const std::vector<std::string> arguments{argv + 1, argv + argc};
    if (argc > 1 && arguments.front() == kCompleteOption) {
      print(complete(usage_, std::span{arguments}.subspan(1), options_));
    } else if (take_arguments(arguments)) {
      work();
    }
    progress_.erase();
    return EXIT_SUCCESS;
  } catch (Error& error) {
    return fail(std::move(error));
  } catch (const std::bad_alloc&) {
    return fail({Fault::limit, "out of memory"});
  } catch (const std::exception& error) {
    return fail({Fault::io, "{}", error.what()});
  }
}

}  // namespace reliquary::cli
