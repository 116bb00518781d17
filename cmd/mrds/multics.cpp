#include "cmd/mrds/multics.h"

#include "base/output_file.h"
#include "base/whole_number.h"
#include "mrds/errors.h"

namespace reliquary::mrds {
namespace {

using base::Error;
using base::Fault;
using Count = cli::Parameter::Count;

/// `last` is set to `unreferenced` at each use, for the -unreferenced that may follow.
void add_list(cli::Command& command, std::string names, std::string_view of,
              ModelDisplay::Choice& held, bool** last = nullptr, bool* unreferenced = nullptr) {
  command.add({std::move(names), "[NAME...]", fmt::format("show these {}, or all", of),
               Count::words, [&held, last, unreferenced](const std::string& name) {
                 if (!held) held.emplace();
                 if (!name.empty()) held->push_back(name);
                 if (last != nullptr) *last = unreferenced;
               }});
}

void add_cross_reference(cli::Command& command, ModelDisplay& it) {
  command.add({"--crossref,--xref", "[TYPE]", "show what uses each domain, attribute, or all",
               Count::words, [&it](const std::string& type) {
                 const auto which =
                     base::find_name({"", "all", "domain", "dom", "attribute", "attr"}, type);
                 if (!which)
                   throw Error{Fault::usage, "-crossref takes domain, attribute or all, not {}",
                               base::quote(type)};
                 it.crosses_domains = *which < 4;
                 it.crosses_attributes = *which < 2 || *which >= 4;
               }});
}

}  // namespace

void name_error(Error& error) {
  if (error.fault() != Fault::usage && error.fault() != Fault::interrupted) classify(error);
}

int MulticsCommand::run(int argc, char** argv, const std::function<void()>& work) {
  return Command::run(argc, argv, [&] {
    try {
      work();
    } catch (Error& error) {
      name_error(error);
      throw;
    }
  });
}

Session shell_session(const table::Options& options) {
  return {Context::of_shell(), options, cli::print};
}

int parse_within(const std::string& text, int least, int most, std::string_view option) {
  const auto number = base::parse_whole_number<int>(text);
  if (number && *number >= least && *number <= most) return *number;
  throw Error{Fault::usage,     "{} needs a number from {} to {}, not {}", option, least, most,
              base::quote(text)};
}

const std::string& add_output_file(cli::Command& command) {
  std::string& path = command.keep<std::string>() = "-";
  command.add({"--output_file,--of", "PATH", "write to this file", Count::optional,
               [&path](const std::string& given) { path = host_path(given); }});
  command.choice<std::string>("--no_output_file,--nof", "write to standard output (the default)",
                              path, "-");
  return path;
}

void write_file(const base::Path& path, std::string_view text) {
  base::OutputFile file{path};
  file.write(text);
  file.commit();
}

void add_temp_dir(cli::Command& command) {
  command.add(
      {"--temp_dir,--td", "DIR", "where to keep large work, in place of $TMPDIR", Count::optional,
       [](const std::string& given) { base::choose_scratch_directory(usable_temp_dir(given)); }});
}

std::function<void(const table::Database&)> add_model_display(cli::Command& command) {
  auto& it = command.keep<ModelDisplay>();
  auto& last_list = command.keep<bool*>();
  add_list(command, "--relation,--rel", "relations", it.relations);
  add_list(command, "--attribute,--attr", "attributes", it.attributes, &last_list,
           &it.only_unreferenced_attributes);
  add_list(command, "--domain,--dom", "domains", it.domains, &last_list,
           &it.only_unreferenced_domains);
  command.add({"--unreferenced,--unref",
               {},
               "after -attribute or -domain: only those in no relation",
               Count::optional,
               [&last_list](const std::string&) {
                 if (last_list == nullptr)
                   throw Error{Fault::usage, "-unreferenced goes after -attribute or -domain"};
                 *last_list = true;
               }});
  add_list(command, "--index,--ix", "relations' indexes", it.indexes);
  add_cross_reference(command, it);
  command.choice("--history,--hist", "show how it has been restructured", it.history, true);
  command.choice<std::optional<bool>>("--header,--he", "show who created it, and its totals",
                                      it.header, true);
  command.choice<std::optional<bool>>("--no_header,--nhe", "do not", it.header, false);
  command.choice("--cmdb", "write source for create_mrds_db", it.as_source, true);
  command.choice("--brief,--bf", "leave out the data types", it.detail, Detail::brief);
  command.choice("--long,--lg", "show all that is known", it.detail, Detail::full);
  command.choice("--names,--nm", "show only a list of names", it.detail, Detail::names);
  command.exclude("--names", {"--brief", "--long"});
  command.exclude("--cmdb", {"--relation", "--attribute", "--domain", "--index", "--crossref",
                             "--history", "--header", "--names"});
  add_temp_dir(command);
  return [&it, &path = add_output_file(command)](const table::Database& database) {
    write_file(path, describe_model(database, it));
  };
}

}  // namespace reliquary::mrds
