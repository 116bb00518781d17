#include "cmd/mrds/multics.h"
#include "mrds/generated.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"create_mrds_dm_include",
                         "Write declarations of a data base's relations, for programs to include",
                         "create_mrds_dm_include shop -language c"};
  const auto& path = command.argument("PATH", "the data base, or a submodel");
  const auto& based = command.flag("--based", "declare the PL/I structures based", "--no_based");
  const auto& order = command.words("--order", "RELATION...", "the relations to put first");
  const auto& length =
      command.option("--page_length,--pl", "N",
                     "lines between form feeds: 30 to 127, or 0 for one before each relation (59)");
  const auto& language =
      command.option("--language,--lang", "pl1|c", "write NAME.incl.pl1, or NAME.h (pl1)");

  return command.run(argc, argv, [&] {
    const auto is_c = base::find_name({"pl1", "c"}, language.value_or("pl1"));
    if (!is_c) throw base::Error{base::Fault::usage, "-language takes pl1 or c"};
    if (*is_c == 1 && (based || length))
      throw base::Error{base::Fault::usage, "-based and -page_length are only for PL/I"};
    Layout layout{order.value_or(Words{})};
    if (length)
      layout.page_length =
          *length == "0" ? 0 : parse_within(*length, 30, 127, "-page_length, unless it is 0,");
    const Outline outline = Outline::of(open_view(path, command.reading()));
    const base::Path file = outline.path.stem() += *is_c == 1 ? ".h" : ".incl.pl1";
    write_file(file, *is_c == 1 ? make_c_include(outline, layout)
                                : make_pl1_include(outline, layout, based));
    command.note(fmt::format("wrote {}", file.native()));
  });
}
