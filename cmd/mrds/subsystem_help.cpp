// The requests that tell of the others.

#include <fmt/ranges.h>

#include <algorithm>

#include "base/names.h"
#include "cmd/mrds/subsystem.h"

namespace reliquary::mrds {
namespace {

/// Whether `part` is at the start or the end of one of the words in `name`.
bool touches_a_word(const std::string& name, const std::string& part) {
  const auto is_edge = [&](std::size_t at) {
    return at >= name.size() || std::string_view{"._-$"}.find(name[at]) != std::string_view::npos;
  };
  for (std::size_t at = name.find(part); at != std::string::npos; at = name.find(part, at + 1)) {
    if (is_edge(at - 1) || is_edge(at + part.size())) return true;
  }
  return false;
}

bool matches(const Words& names, const Words& parts, bool is_exact = false) {
  const auto fits = [&](const std::string& name, const std::string& part) {
    return is_exact ? name == part : touches_a_word(name, part);
  };
  return parts.empty() || std::ranges::find_first_of(names, parts, fits) != names.end();
}

Words paragraphs_of(const std::string& text) {
  Words paragraphs;
  for (std::size_t at = 0; (at = text.find_first_not_of('\n', at)) != std::string::npos;
       at += paragraphs.back().size())
    paragraphs.push_back(text.substr(at, text.find("\n\n", at) - at));
  return paragraphs;
}

std::string title_of(const std::string& paragraph) {
  return paragraph.substr(0, paragraph.find('\n'));
}

/// Drops the paragraphs before the first that has all of `wanted` in it, or in its title.
void skip_to(Words& paragraphs, const Words& wanted, bool in_title) {
  const auto first = std::ranges::find_if(paragraphs, [&](const std::string& paragraph) {
    const std::string text = base::lower_case(in_title ? title_of(paragraph) : paragraph);
    return std::ranges::all_of(wanted, [&](const std::string& it) {
      return text.find(base::lower_case(it)) != std::string::npos;
    });
  });
  if (first == paragraphs.end())
    throw base::Error{base::Fault::not_found, "the help has nothing with {}",
                      fmt::join(wanted, " ")};
  paragraphs.erase(paragraphs.begin(), first);
}

void help(Call& call) {
  const auto& topics = call.list("TOPIC", "", "a request, or something that list_help shows");
  const auto& brief = call.flag("--brief,--bf", "leave out the example");
  const auto& titles = call.flag("--title", "show only the first line of each paragraph");
  const auto& search =
      call.words("--search,--srh", "TEXT...", "start at the paragraph that has all these");
  const auto& section =
      call.words("--section,--scn", "TEXT...", "start at the one whose first line has");
  if (!call.read()) return;
  if (topics.empty())
    cli::print(
        "? and list_requests list the requests, and list_help the topics. Type help and the name "
        "of one.\n");
  for (const std::string& topic : topics) {
    const auto known = call.subsystem.topics().find(topic);
    Words paragraphs = paragraphs_of(known != call.subsystem.topics().end()
                                         ? known->second
                                         : call.subsystem.help_for(call.subsystem.find(topic)));
    if (brief)
      paragraphs.erase(std::ranges::find(paragraphs, "Example:", title_of), paragraphs.end());
    if (section) skip_to(paragraphs, *section, true);
    if (search) skip_to(paragraphs, *search, false);
    if (titles) std::ranges::transform(paragraphs, paragraphs.begin(), title_of);
    cli::print(fmt::format("{}\n", fmt::join(paragraphs, titles ? "\n" : "\n\n")));
  }
}

void list_help(Call& call) {
  const auto& parts = call.list("TOPIC", "", "the start or end of a word in their names");
  if (!call.read()) return;
  for (const Subsystem::Request& it : call.subsystem.requests()) {
    if (matches(it.names, parts)) cli::print(it.names.front() + '\n');
  }
  for (const auto& [name, text] : call.subsystem.topics()) {
    if (matches({name}, parts)) cli::print(name + '\n');
  }
}

void list_requests(Call& call) {
  const auto& parts = call.list("TEXT", "", "the start or end of a word in their names");
  const auto& exact = call.flag("--exact", "only those with just these names");
  call.flag("-a,--all", "no request is hidden");
  if (!call.read()) return;
  for (const Subsystem::Request& it : call.subsystem.requests()) {
    if (matches(it.names, parts, exact))
      cli::print(fmt::format("{:31} {}\n", fmt::to_string(fmt::join(it.names, ", ")), it.summary));
  }
}

void summarize(Call& call) {
  if (!call.read()) return;
  std::string text = fmt::format("Available {} requests:\n", call.subsystem.name());
  for (std::size_t count = 0; const Subsystem::Request& it : call.subsystem.requests()) {
    const std::string names = fmt::to_string(fmt::join(it.names, ", "));
    text += count++ % 2 == 0 ? fmt::format("\n{:35} ", names) : names;
  }
  cli::print(text + "\n\nlist_requests says what each does.\n");
}

}  // namespace

std::vector<Subsystem::Request> help_requests() {
  return {{{"?"}, "List the requests' names", "?", summarize},
          {{"help"}, "Explain a request or a topic", "help create_index", help},
          {{"list_help", "lh"}, "List what there is help for", "list_help create", list_help},
          {{"list_requests", "lr"},
           "Say what each request does",
           "list_requests rename",
           list_requests}};
}

}  // namespace reliquary::mrds
