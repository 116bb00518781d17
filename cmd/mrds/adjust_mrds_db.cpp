#include "cli/question.h"
#include "cmd/mrds/multics.h"

using namespace reliquary;
using namespace reliquary::mrds;

namespace {

bool has_live_users(const store::ClaimsFile& file) {
  try {
    store::Claims claims = file.read();
    remove_dead(claims);
    return !claims.claimants.empty();
  } catch (const base::Error& error) {
    if (error.fault() != base::Fault::damaged) throw;
    return false;
  }
}

}  // namespace

int main(int argc, char** argv) {
  MulticsCommand command{"adjust_mrds_db", "Clear the record of who is using an MRDS data base",
                         "adjust_mrds_db shop -dead_procs"};
  const auto& path = command.argument("DB", "the data base");
  const auto& reset =
      command.flag("--reset,--rs", "forget all its users and their scopes (the default)");
  const auto& dead = command.flag("--dead_procs,--dpr", "forget those who have died");
  std::optional<bool> force;
  command.choice<std::optional<bool>>("--force,--fc",
                                      "reset it without asking, though it has users", force, true);
  command.choice<std::optional<bool>>("--no_force,--nfc", "ask (the default)", force, false);
  const auto& trouble =
      command.parsed("--trouble_switch,--tsw", "on|off", "lock everyone out, or let them in",
                     [](const std::string& state) {
                       if (state != "on" && state != "off")
                         throw base::Error{base::Fault::usage, "-trouble_switch takes on or off"};
                       return state == "on";
                     });
  command.exclude("--dead_procs", {"--reset", "--force", "--no_force"});

  return command.run(argc, argv, [&] {
    const table::Database database = open_model(path, command.reading());
    require_dba(database, "adjust it");
    const store::ClaimsFile file{database.directory()};
    if (reset || force.has_value() || (!dead && !trouble)) {
      const std::string question =
          fmt::format("{} has open users, who would lose their scopes. Reset it?",
                      full_path(database.directory()).native());
      if (force != true && has_live_users(file) && !cli::confirm(question, "-force")) return;
      file.reset();
    }
    file.change([&](store::Claims& claims) {
      if (dead)
        command.note(
            fmt::format("removed {}", base::count_of(remove_dead(claims), "dead opening")));
      claims.is_in_trouble = trouble.value_or(claims.is_in_trouble);
    });
  });
}
