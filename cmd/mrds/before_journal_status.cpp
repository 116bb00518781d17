#include "cmd/mrds/multics.h"
#include "mrds/journal_report.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"before_journal_status",
                         "Show before journals, and the data bases' logs that they stand for",
                         "before_journal_status shop -long"};
  const auto& paths =
      command.list("PATH", "", "a journal or a data base (the journals that this shell has open)");
  const auto& all = command.flag("--all", "also those of the data bases that this shell has open");
  auto detail = JournalDetail::usual;
  command.choice("--brief,--bf", "leave out the log", detail, JournalDetail::brief);
  command.choice("--long,--lg", "show all that is known", detail, JournalDetail::full);

  return command.run(argc, argv, [&] {
    Session session = shell_session(command.reading());
    std::vector<base::Path> journals =
        paths.empty() || all ? session.journals().all() : std::vector<base::Path>{};
    const auto add = [&](const base::Path& path) {
      if (std::ranges::count(journals, path) == 0) journals.push_back(path);
    };
    for (const std::string& path : paths) add(Journal::locate(path));
    for (const OpeningRecord& it : all ? session.records() : std::vector<OpeningRecord>{})
      add(Journal::locate(it.directory));
    if (journals.empty()) add(session.journals().default_path());
    for (const base::Path& path : journals)
      cli::print((path == journals.front() ? "" : "\n") + describe_journal(path, session, detail));
  });
}
