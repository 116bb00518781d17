#pragma once

#include <termios.h>

#include <array>
#include <csignal>
#include <functional>

#include <string>

namespace reliquary::cli {

/// The characters of one line that is being typed at standard input. libedit's own reader drops
/// bytes that are not UTF-8, and its handlers pass signals on to the whole process group.
class Keyboard {
 public:
  /// Make it while the terminal is in its usual mode. A signal that stops or ends the process puts
  /// that back first; `redraw` is called if the process goes on, and when the window is resized.
  explicit Keyboard(std::function<void()> redraw);
  Keyboard(const Keyboard&) = delete;
  Keyboard& operator=(const Keyboard&) = delete;
  ~Keyboard();

  /// Returns 1; 0 at the end; or -1 and sets `errno`, which is EINTR after Ctrl-C.
  int read(wchar_t& character);
  /// Whether U+FFFD has stood for a byte that is not UTF-8.
  bool has_met_other_text() const { return has_met_other_text_; }
  /// Whether more has arrived already, as when text is pasted.
  bool has_more() const;

 private:
  static constexpr std::array kSignals{SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP, SIGWINCH};

  int read_byte();
  void catch_signals();
  void release_signals();
  void pass_on(int signal);

  std::function<void()> redraw_;
  termios usual_mode_{};
  sigset_t usual_mask_{};
  std::array<struct sigaction, kSignals.size()> usual_actions_{};
  std::string bytes_;
  bool has_met_other_text_ = false;
};

}  // namespace reliquary::cli
