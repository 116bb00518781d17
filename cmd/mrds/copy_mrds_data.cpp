#include "cmd/mrds/multics.h"
#include "mrds/bulk.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"copy_mrds_data", "Copy the tuples of one MRDS data base to another",
                         "copy_mrds_data shop shop_test -relation part"};
  const auto& input = command.argument("INPUT", "the data base to copy from");
  const auto& output =
      command.argument("OUTPUT", "the one to copy to, which has the same relations");
  const auto& relation = command.option("--relation,--rel", "NAME", "copy only this one");
  const auto& input_prevents =
      command.parsed("--input_prevent_ops", "OPS",
                     "what others may not do to the input meanwhile (dms)", parse_operations);
  const auto& output_prevents = command.parsed("--output_prevent_ops", "OPS",
                                               "the same for the output (dms)", parse_operations);
  const auto& group = command.parsed("--transaction_group_size", "N",
                                     "commit after each N tuples (all at once)", cli::parse_count);
  const auto& options = command.writing();

  return command.run(argc, argv, [&] {
    const CopyRequest request{relation, input_prevents.value_or(store::kWriting),
                              output_prevents.value_or(store::kWriting), group.value_or(0)};
    for (const auto& [name, tuples] :
         copy_data(open_model(input, options), open_model(output, options), request))
      command.note(fmt::format("copied {} of {}", base::count_of(tuples, "tuple"), name));
  });
}
