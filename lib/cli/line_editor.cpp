#include "cli/line_editor.h"

#include <histedit.h>

#include <algorithm>
#include <clocale>
#include <csignal>
#include <cstdlib>
#include <set>

#include "base/file.h"
#include "base/interrupt.h"
#include "base/names.h"
#include "cli/keyboard.h"
#include "cli/progress_line.h"
#include "cli/request_line.h"

namespace reliquary::cli {

namespace {

constexpr int kLinesKept = 2000;

using Lines = std::unique_ptr<History, void (*)(History*)>;

Lines load_history(const base::Path& file) {
  Lines lines{::history_init(), ::history_end};
  if (!lines) throw std::bad_alloc{};
  HistEvent event;
  ::history(lines.get(), &event, H_SETSIZE, kLinesKept);
  ::history(lines.get(), &event, H_SETUNIQUE, 1);
  ::history(lines.get(), &event, H_LOAD, file.c_str());
  return lines;
}

}  // namespace

struct LineEditor::State {
  Complete complete;
  base::Path history_file;
  Lines history = load_history(history_file);
  std::string prompt;
  Keyboard* keyboard = nullptr;
  std::unique_ptr<EditLine, void (*)(EditLine*)> editor{nullptr, ::el_end};
  struct sigaction old_interrupt {};

  void remember(const std::string& line) const {
    HistEvent event;
    ::history(history.get(), &event, H_ENTER, line.c_str());
    // Others may have added to the file meanwhile.
    const Lines shared = load_history(history_file);
    ::history(shared.get(), &event, H_ENTER, line.c_str());
    ::history(shared.get(), &event, H_SAVE, history_file.c_str());
  }
};

namespace {

LineEditor::State& state_of(EditLine* editor) {
  void* state = nullptr;
  ::el_get(editor, EL_CLIENTDATA, &state);
  return *static_cast<LineEditor::State*>(state);
}

char* prompt_of(EditLine* editor) { return state_of(editor).prompt.data(); }

int read_key(EditLine* editor, wchar_t* key) { return state_of(editor).keyboard->read(*key); }

bool is_in_word(char c) { return base::is_letter(c) || base::is_digit(c) || c == '_' || c < 0; }

unsigned char complete_word(EditLine* editor, int /*key*/) {
  const LineInfo* info = ::el_line(editor);
  const std::string line{info->buffer, info->cursor};
  // In a string, or in what is being pasted, a tab is text.
  if (has_open_quote(line) || state_of(editor).keyboard->has_more())
    return ::el_insertstr(editor, "\t") == 0 ? CC_REFRESH : CC_ERROR;
  const std::string_view word{std::find_if_not(line.rbegin(), line.rend(), is_in_word).base(),
                              line.end()};
  std::set<std::string> fitting;
  try {
    for (std::string& candidate : state_of(editor).complete(line, word)) {
      if (base::equal_ignoring_case(std::string_view{candidate}.substr(0, word.size()), word))
        fitting.insert(std::move(candidate));
    }
  } catch (const std::exception&) {
    return CC_ERROR;  // Nothing may be thrown through libedit, and the statement will say the same.
  }
  if (fitting.empty()) return CC_ERROR;
  std::string shared = *fitting.begin();
  for (const std::string& candidate : fitting)
    shared.erase(std::ranges::mismatch(shared, candidate).in1, shared.end());
  if (shared.size() > word.size())
    return ::el_insertstr(editor, shared.c_str() + word.size()) == 0 ? CC_REFRESH : CC_ERROR;
  if (fitting.size() > 1) print_to_standard_error(fmt::format("\n{}\n", fmt::join(fitting, "  ")));
  return CC_REDISPLAY;
}

base::Path history_path(const std::string& name) {
  const char* state = std::getenv("XDG_STATE_HOME");
  const char* home = std::getenv("HOME");
  if (state != nullptr && *state != '/') state = nullptr;
  if (state == nullptr && home == nullptr) return {};
  const base::Path directory =
      (state != nullptr ? base::Path{state} : base::Path{home} / ".local/state") / "reliquary";
  std::error_code ignored;
  std::filesystem::create_directories(directory, ignored);
  return directory / (name + ".history");
}

}  // namespace

LineEditor::LineEditor(const std::string& name, Complete complete)
    : state_{std::make_unique<State>(State{std::move(complete), history_path(name)})} {
  // Our text is UTF-8 whatever the locale says.
  std::ignore = std::setlocale(LC_CTYPE, "C.UTF-8");
  state_->editor.reset(::el_init(name.c_str(), stdin, stderr, stderr));
  EditLine* editor = state_->editor.get();
  if (editor == nullptr) throw std::bad_alloc{};
  ::el_set(editor, EL_CLIENTDATA, state_.get());
  ::el_set(editor, EL_EDITOR, "emacs");
  ::el_set(editor, EL_GETCFN, read_key);
  ::el_set(editor, EL_PROMPT, prompt_of);
  ::el_set(editor, EL_HIST, ::history, state_->history.get());
  ::el_set(editor, EL_ADDFN, "complete", "Complete a word", complete_word);
  ::el_set(editor, EL_BIND, "^I", "complete", nullptr);
  ::el_set(editor, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  ::el_source(editor, nullptr);

  struct sigaction action {};
  action.sa_handler = [](int) { base::interrupt_requested = true; };
  action.sa_flags = SA_RESTART;
  ::sigaction(SIGINT, &action, &state_->old_interrupt);
}

LineEditor::~LineEditor() { ::sigaction(SIGINT, &state_->old_interrupt, nullptr); }

std::string LineEditor::read(std::string prompt) {
  state_->prompt = std::move(prompt);
  base::interrupt_requested = false;
  EditLine* editor = state_->editor.get();
  Keyboard keyboard{[&] {
    ::el_resize(editor);
    ::el_set(editor, EL_REFRESH);
  }};
  state_->keyboard = &keyboard;
  int count = 0;
  const char* typed = ::el_gets(editor, &count);
  if (count < 0 && errno != EINTR && errno != 0 && !base::interrupt_requested)
    throw base::system_error("read", "the terminal", errno);
  if (typed == nullptr || base::interrupt_requested) {
    print_to_standard_error("\n");
    base::check_interrupt();
    return {};
  }
  std::string line = typed;
  if (keyboard.has_met_other_text() && line.find("\uFFFD") != std::string::npos)
    throw base::Error{base::Fault::interrupted,
                      "cancelled, since that is not UTF-8: set the terminal to it"};
  const std::string entry = line.substr(0, line.find_last_not_of(" \t\n") + 1);
  if (!entry.empty() && base::lower_case(entry).find("password") == std::string::npos)
    state_->remember(entry);
  return line;
}

}  // namespace reliquary::cli
