#pragma once

#include <functional>
#include <string>
#include <vector>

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

bool has_open_quote(std::string_view text);
/// `text` with a blank for each no-break space outside quotes: editors leave them there.
std::string with_plain_blanks(std::string_view text);

/// A line that reads as these words.
std::string line_of(const Words& words);

}  // namespace reliquary::cli
