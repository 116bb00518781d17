#include "cmd/mrds/multics.h"
#include "mrds/errors.h"

using namespace reliquary;
using namespace reliquary::mrds;

namespace {

enum class Operation : std::uint8_t {
  create,
  set_attribute,
  open,
  close,
  opened,
  closed,
  set_default,
  get_default
};

Operation operation_named(const std::string& key) {
  const base::Names names{"create",
                          "cr",
                          "set_attribute",
                          "sattr",
                          "open",
                          "o",
                          "close",
                          "cl",
                          "opened",
                          "",
                          "closed",
                          "",
                          "set_default_path",
                          "sdp",
                          "get_default_path",
                          "gdp"};
  if (const auto found = base::find_name(names, key); found && !key.empty())
    return static_cast<Operation>(*found / 2);
  throw base::Error{base::Fault::usage, "there is no operation {}{}", base::quote(key),
                    base::suggest(names, key)};
}

void perform(Operation operation, const Journal& journal, OpenJournals journals) {
  const auto id = journals.id_of(journal.path);
  switch (operation) {
    case Operation::create: return journal.create();
    case Operation::set_attribute:
      return Journal{journal.path, Journal::read(journal.path).intervals, journal.storage_limit}
          .save();
    case Operation::open: journals.open(journal.path); return;
    case Operation::close:
      if (!id) throw failure(dm_error_bj_not_open, "{} is not open", journal.path.native());
      return journals.close(*id);
    case Operation::set_default:
      return journals.set_default(id ? *id : journals.open(journal.path));
    default: cli::print(id.has_value() == (operation == Operation::opened) ? "true\n" : "false\n");
  }
}

}  // namespace

int main(int argc, char** argv) {
  MulticsCommand command{"bj_mgr_call", "Create, open and choose before journals",
                         "bj_mgr_call create nightly -transaction_storage_limit 1000000"};
  const auto& key = command.argument(
      "OPERATION",
      "create, open, close, opened, closed, set_default_path, get_default_path or set_attribute");
  Words paths;
  const auto add_path = [&](const std::string& path) { paths.push_back(path); };
  command.add(
      {"PATH", "", "a journal, with or without its .bj", cli::Parameter::Count::any, add_path});
  command.add({"--pathname,--pn", "PATH", "the same, for one that starts with a dash",
               cli::Parameter::Count::any, add_path});
  const auto& length = command.parsed(
      "--length,--ln", "N", "for create: its control intervals, which have no effect (64)",
      cli::parse_count);
  const auto& limit =
      command.parsed("--transaction_storage_limit,--tsl", "BYTES",
                     "the most that one transaction may log, or 0", cli::parse_count);

  return command.run(argc, argv, [&] {
    const Operation operation = operation_named(key);
    const bool sets = operation == Operation::create || operation == Operation::set_attribute;
    if ((length && operation != Operation::create) ||
        (limit ? !sets : operation == Operation::set_attribute))
      throw base::Error{base::Fault::usage,
                        "-length is for create; -transaction_storage_limit is for create, and "
                        "set_attribute needs it"};
    const bool takes_one = operation >= Operation::opened;
    if (operation == Operation::get_default ? !paths.empty()
                                            : (paths.empty() || (takes_one && paths.size() > 1)))
      throw base::Error{base::Fault::usage, "{} takes {}", key,
                        operation == Operation::get_default
                            ? "no path"
                            : (takes_one ? "one path" : "at least one path")};
    Session session = shell_session(command.reading());
    if (operation == Operation::get_default)
      cli::print(session.journals().default_path().native() + '\n');
    for (const std::string& path : paths)
      perform(operation,
              {Journal::locate(path), length.value_or(Journal{}.intervals), limit.value_or(0)},
              session.journals());
  });
}
