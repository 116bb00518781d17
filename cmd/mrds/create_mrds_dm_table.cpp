#include "cmd/mrds/multics.h"
#include "mrds/generated.h"

using namespace reliquary;
using namespace reliquary::mrds;

int main(int argc, char** argv) {
  MulticsCommand command{"create_mrds_dm_table",
                         "Draw a data base's relations as rows of boxes, in NAME.table",
                         "create_mrds_dm_table shop -line_length 79"};
  const auto& path = command.argument("PATH", "the data base, or a submodel");
  const auto& brief = command.flag("--brief,--bf", "leave out the data types", "--long,--lg");
  const auto& width =
      command.option("--line_length,--ll", "N", "the longest line: 64 to 136 (136)");
  const auto& order = command.words("--order", "RELATION...", "the relations to put first");
  const auto& length =
      command.option("--page_length,--pl", "N", "lines between form feeds: 30 to 127 (59)");

  return command.run(argc, argv, [&] {
    Layout layout{order.value_or(Words{})};
    if (length) layout.page_length = parse_within(*length, 30, 127, "-page_length");
    const auto columns =
        static_cast<std::size_t>(parse_within(width.value_or("136"), 64, 136, "-line_length"));
    const Outline outline = Outline::of(open_view(path, command.reading()));
    const base::Path file = outline.path.stem() += ".table";
    write_file(file, make_picture(outline, layout, columns, !brief));
    command.note(fmt::format("wrote {}", file.native()));
  });
}
