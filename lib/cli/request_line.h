#pragma once

#include <functional>
#include <optional>
#include <string>

#include "base/place.h"
#include "cli/command.h"

namespace reliquary::cli {

// Lines of requests, as Multics read them: words between blanks, requests between semicolons, and
// quotes that are written twice to be kept.

using Words = std::vector<std::string>;
/// The value of what stood in brackets.
using Evaluate = std::function<std::string(const std::string&)>;

/// Calls `run` for each request in turn. With `evaluate`, brackets are active strings, and a word
/// that is a list in parentheses repeats its request for each item.
void for_each_request(std::string_view line, const std::function<void(const Words&)>& run,
                      const Evaluate& evaluate = {});

/// The end of the brackets that start at `first`. Throws `syntax` if they have none.
std::size_t end_of_brackets(std::string_view text, std::size_t first);

std::string requote(std::string_view word);
/// A line that reads as these words.
std::string line_of(const Words& words);

/// For a terminal: reports what `run` throws, and calls it again, until it returns.
void converse(const Command& command, const std::function<void()>& run);

/// Reads a file, or standard input for "-", and calls `run` with each line that is not a comment.
/// A line with an open quote takes in the next. An error ends it, unless it is at a terminal or is
/// to `go_on`; it returns whether there were none.
struct RequestLoop {
  const Command& command;
  std::string name;
  std::function<std::string()> prompt;
  std::vector<std::string> words;  ///< For completion.
  std::function<void(const std::string& line, const base::Place&)> run;
  std::function<bool()> is_over = [] { return false; };
  bool goes_on = false;
  /// Is given each error first.
  std::function<void(base::Error&)> name_error = [](base::Error&) {};

  bool read(const std::string& path) const;
};

}  // namespace reliquary::cli
