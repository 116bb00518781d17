#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace reliquary::cli {

/// Reads lines at a terminal, with editing, completion, and a history that is kept between runs.
/// While it lives, Ctrl-C asks for an interrupt rather than ending the process. There is one at
/// most.
class LineEditor {
 public:
  /// Given the line so far and the word at its end, returns words that could be meant there.
  using Complete =
      std::function<std::vector<std::string>(std::string_view line, std::string_view word)>;

  /// `name` is that of the history, and is how ~/.editrc knows us.
  LineEditor(const std::string& name, Complete complete);
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;
  ~LineEditor();

  /// A line with its end, or nothing after Ctrl-D. Throws `interrupted` after Ctrl-C, or for
  /// a line that is not UTF-8.
  std::string read(std::string prompt);

  struct State;

 private:
  std::unique_ptr<State> state_;
};

}  // namespace reliquary::cli
