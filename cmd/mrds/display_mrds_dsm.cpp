#include "cmd/mrds/multics.h"
#include "mrds/submodel_report.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"display_mrds_dsm", "Show a submodel, or write it as source",
                         "display_mrds_dsm payroll -long"};
  const auto& path = command.argument("SUBMODEL", "the submodel, with or without its .dsm");
  using Form = SubmodelDisplay::Form;
  SubmodelDisplay display;
  command.choice("--brief,--bf", "show its relations and attributes (the default)", display.form,
                 Form::brief);
  command.choice("--long,--lg", "show all that is known", display.form, Form::full);
  command.choice("--rel_names,--rn,--relation_names", "show only its relations", display.form,
                 Form::relation_names);
  command.choice("--cmdsm", "write source for create_mrds_dsm", display.form, Form::source);
  command.choice("--access,--acc", "show what it allows (the default)", display.shows_access, true);
  command.choice("--no_access,--nacc", "do not", display.shows_access, false);
  const auto& relations = command.words("--relation", "NAME...", "show only these");
  const auto& output = add_output_file(command);

  return command.run(argc, argv, [&] {
    display.relations = relations.value_or(Words{});
    const SubmodelReport report =
        describe_submodel(open_submodel(path, command.reading()), display);
    write_file(output, report.text + (output == "-" ? "" : report.missing));
    if (report.unknown) throw base::Error{*report.unknown};
  });
}
