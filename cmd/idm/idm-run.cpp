#include "cli/results.h"
#include "idl/parser.h"
#include "machine/session.h"

using namespace reliquary;

namespace {

/// Runs sources of IDL, one after another, in one session.
class Runner {
 public:
  Runner(const cli::Command& command, machine::Session& session)
      : command_{command}, session_{session} {}

  idl::Declarations& declarations() { return declarations_; }

  void run_text(const std::string& text) {
    base::Source source{"-e", text};
    idl::Parser parser{source, declarations_};
    run(parser);
  }

  void run_file(const std::string& path) {
    base::File file = base::File::input(path);
    const bool is_terminal = file.is_terminal();
    base::Source source{base::TextInput{std::move(file)}};
    idl::Parser parser{source, declarations_};
    if (!is_terminal) return run(parser);
    command_.note("End a statement with ; or go. Ctrl-D leaves.");
    source.on_wait([&] { cli::Command::prompt(parser.is_in_statement() ? "...> " : "idl> "); });
    parser.expect_typing();
    converse(parser);
    cli::Command::prompt("\n");
  }

 private:
  void run(idl::Parser& parser) {
    while (const auto statement = parser.next()) {
      const machine::Done done = session_.execute(*statement);
      if (!done.verb.empty())
        command_.note(fmt::format("{} {}", base::count_of(done.count, "tuple"), done.verb));
      if (done.duplicates > 0)
        command_.warn(
            fmt::format("removed {}", base::count_of(done.duplicates, "duplicate tuple")));
    }
  }

  /// At a terminal, an error ends only the statement.
  void converse(idl::Parser& parser) {
    for (;;) {
      try {
        return run(parser);
      } catch (const base::Error& error) {
        if (error.fault() == base::Fault::io || error.fault() == base::Fault::closed_pipe) throw;
        command_.report(error);
      }
    }
  }

  const cli::Command& command_;
  machine::Session& session_;
  idl::Declarations declarations_;
};

struct Script {
  void (Runner::*run)(const std::string&);
  std::string argument;
};

}  // namespace

int main(int argc, char** argv) {
  cli::Command command{
      "idm-run", "Run IDL, the query language of the Britton Lee IDM",
      "idm-run shop -e 'range of o is orders retrieve (o.all) where o.total > 100'"};
  const auto& database =
      command.parsed("DB", "", "the database to open first",
                     [](const std::string& name) { return store::locate(name); });
  std::vector<Script> scripts;
  command.add(
      {"-e", "IDL", "statements to run", cli::Parameter::Count::any, [&](const std::string& text) {
         scripts.push_back({&Runner::run_text, text});
       }});
  command.add({"-f", "FILE", "a file of statements to run (standard input)",
               cli::Parameter::Count::any, [&](const std::string& path) {
                 scripts.push_back({&Runner::run_file, path});
               }});
  const auto& parameters = command.pairs("--param", "NAME=VALUE", "a plain value for $NAME");
  cli::Results results{command};
  const auto& options = command.writing();
  return command.run(argc, argv, [&] {
    machine::Session session{options, results.opener()};
    if (database) session.open(*database);
    Runner runner{command, session};
    for (const auto& [name, value] : parameters) runner.declarations().parameters[name] = value;
    for (const auto& [run, script] : scripts) (runner.*run)(script);
    if (scripts.empty()) runner.run_file("-");
    session.finish();
  });
}
