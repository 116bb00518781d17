#include "cli/keyboard.h"

#include <poll.h>
#include <unistd.h>

#include <atomic>
#include <cwchar>
#include <tuple>

#include "base/interrupt.h"

namespace reliquary::cli {
namespace {

std::atomic<int> caught = 0;

constexpr auto kIncomplete = static_cast<std::size_t>(-2);
constexpr auto kInvalid = static_cast<std::size_t>(-1);

}  // namespace

Keyboard::Keyboard(std::function<void()> redraw) : redraw_{std::move(redraw)} {
  ::tcgetattr(STDIN_FILENO, &usual_mode_);
  catch_signals();
}

Keyboard::~Keyboard() {
  release_signals();
  if (const int signal = caught.exchange(0); signal != 0) std::ignore = std::raise(signal);
}

/// They are blocked except while it waits, so that none comes unnoticed just before that.
void Keyboard::catch_signals() {
  struct sigaction action {};
  action.sa_handler = [](int signal) { caught = signal; };
  for (const int signal : kSignals) ::sigaddset(&action.sa_mask, signal);
  ::pthread_sigmask(SIG_BLOCK, &action.sa_mask, &usual_mask_);
  for (std::size_t at = 0; at < kSignals.size(); ++at)
    ::sigaction(kSignals[at], &action, &usual_actions_[at]);
}

void Keyboard::release_signals() {
  for (std::size_t at = 0; at < kSignals.size(); ++at)
    ::sigaction(kSignals[at], &usual_actions_[at], nullptr);
  ::pthread_sigmask(SIG_SETMASK, &usual_mask_, nullptr);
}

void Keyboard::pass_on(int signal) {
  termios editing{};
  ::tcgetattr(STDIN_FILENO, &editing);
  ::tcsetattr(STDIN_FILENO, TCSADRAIN, &usual_mode_);
  release_signals();
  std::ignore = std::raise(signal);
  catch_signals();
  ::tcsetattr(STDIN_FILENO, TCSADRAIN, &editing);
}

int Keyboard::read_byte() {
  for (pollfd keys{STDIN_FILENO, POLLIN, 0};;) {
    const int signal = caught.exchange(0);
    if (signal == SIGINT) {
      base::interrupt_requested = true;
      errno = EINTR;
      return -1;
    }
    if (signal != 0 && signal != SIGWINCH) pass_on(signal);
    if (signal != 0) redraw_();
    char byte = 0;
    const auto got = ::ppoll(&keys, 1, nullptr, &usual_mask_) < 0 ? -1 : ::read(keys.fd, &byte, 1);
    if (got > 0) bytes_ += byte;
    if (got >= 0 || (errno != EINTR && errno != EAGAIN)) return static_cast<int>(got);
  }
}

int Keyboard::read(wchar_t& character) {
  for (;;) {
    std::mbstate_t state{};
    const std::size_t size = bytes_.empty()
                                 ? kIncomplete
                                 : std::mbrtowc(&character, bytes_.data(), bytes_.size(), &state);
    if (size == kInvalid) {
      character = L'\uFFFD';
      has_met_other_text_ = true;
    }
    if (size != kIncomplete) {
      bytes_.erase(0, size == kInvalid || size == 0 ? 1 : size);
      return 1;
    }
    if (const int status = read_byte(); status <= 0) return status;
  }
}

bool Keyboard::has_more() const {
  pollfd keys{STDIN_FILENO, POLLIN, 0};
  return !bytes_.empty() || ::poll(&keys, 1, 0) > 0;
}

}  // namespace reliquary::cli
