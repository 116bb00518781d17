#pragma once

#include "cli/command.h"

namespace reliquary::prime {

/// What dbacp says and asks, and the listing that records it.
class Dialogue {
 public:
  Dialogue();

  bool is_at_terminal() const { return is_at_terminal_; }

  template <class... Args>
  void say(fmt::format_string<Args...> format, Args&&... args) {
    say_line(fmt::format(format, std::forward<Args>(args)...));
  }
  /// Adds a line to the listing alone.
  void record(std::string_view line);
  /// With no terminal it throws `refused`, with `advice`.
  std::string ask(std::string_view question, std::string_view advice, bool is_secret = false);
  /// With no terminal, the answer is `usual`.
  bool confirm(std::string_view question, bool usual);

  void clear_listing();
  const std::string& listing() const { return listing_; }

 private:
  void say_line(std::string_view line);

  bool is_at_terminal_;
  std::string listing_;
};

/// A moment, to the second.
std::string show_time(base::Time time);

}  // namespace reliquary::prime
