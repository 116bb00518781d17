#include "cmd/idm/runner.h"

#include "base/names.h"
#include "cli/line_editor.h"
#include "idl/statement.h"

namespace reliquary::idm {

using base::Fault;
using machine::Settings;

void Runner::run_text(const std::string& text) {
  base::Source source{"-e", text};
  idl::Parser parser{source, declarations_};
  run(parser);
}

void Runner::run_file(const std::string& path) {
  base::File file = base::File::input(path);
  if (path == "-" && file.is_terminal()) return converse();
  base::Source source{base::TextInput{std::move(file)}};
  idl::Parser parser{source, declarations_};
  run(parser);
}

void Runner::run(idl::Parser& parser) {
  while (const auto statement = parser.next()) {
    const auto start = std::chrono::steady_clock::now();
    const machine::Done done =
        tracer_ != nullptr ? tracer_->execute(session_, *statement) : session_.execute(*statement);
    report(done, std::chrono::steady_clock::now() - start);
  }
}

void Runner::report(const machine::Done& done,
                    std::chrono::duration<double, std::milli> time) const {
  for (const auto& [option, figure, line] : done.measures)
    command_.tell(line.empty() ? fmt::format("{}: {}", Settings::name_of(option), figure) : line);
  const std::string count =
      done.verb.empty() ? "done"
                        : fmt::format("{} {}", base::count_of(done.count, "tuple"), done.verb);
  if (session_.settings().has(Settings::kTiming) || (is_conversing_ && !done.verb.empty())) {
    command_.tell(fmt::format("{} ({:.1f} ms)", count, time.count()));
  } else if (!done.verb.empty()) {
    command_.note(count);
  }
  if (done.duplicates > 0)
    command_.warn(fmt::format("removed {}", base::count_of(done.duplicates, "duplicate tuple")));
}

/// After `p.` come the attributes of p's relation, or of any if that is not known yet.
std::vector<std::string> Runner::completions(std::string_view line, std::string_view word) {
  line.remove_suffix(word.size());
  const bool wants_attribute = line.ends_with('.');
  std::string relation{wants_attribute ? line.substr(line.find_last_of(" (,=<>+-*/") + 1) : ""};
  for (const machine::Range& range : declarations_.ranges) {
    if (relation == range.variable.text + '.') relation = range.relation.text + '.';
  }
  const std::vector<std::string> names = session_.names();
  if (std::ranges::none_of(names,
                           [&](const std::string& name) { return name.starts_with(relation); }))
    relation.clear();

  std::vector<std::string> words;
  for (const std::string& name : names) {
    const std::size_t dot = name.rfind('.');
    if (wants_attribute == (dot != std::string::npos) && name.starts_with(relation))
      words.push_back(name.substr(dot + 1));
  }
  for (const std::string_view keyword : wants_attribute ? base::Names{"all"} : idl::keywords())
    words.emplace_back(keyword);
  return words;
}

/// At a terminal, an error or Ctrl-C ends only the statement.
void Runner::converse() {
  is_conversing_ = true;
  results_.use_pager();
  command_.note(
      "End a statement with ; or go. Tab completes, help lists the relations, Ctrl-D leaves.");
  cli::LineEditor editor{"idl", [this](std::string_view line, std::string_view word) {
                           return completions(line, word);
                         }};
  std::optional<idl::Parser> parser;
  base::Source source{
      "<stdin>", [&] {
        return editor.read(parser.value().is_in_statement()
                               ? "...> "
                               : (session_.is_in_transaction() ? "idl*> " : "idl> "));
      }};
  parser.emplace(source, declarations_).expect_typing();
  for (;;) {
    try {
      return run(*parser);
    } catch (const base::Error& error) {
      if (error.fault() == Fault::closed_pipe) throw;
      error.fault() == Fault::interrupted ? command_.tell(error.what()) : command_.report(error);
      if (error.fault() == Fault::interrupted) parser->forget_line();
    }
  }
}

}  // namespace reliquary::idm
