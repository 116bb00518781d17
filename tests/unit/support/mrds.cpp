#include "support/mrds.h"

#include <algorithm>

#include "value/text_form.h"

namespace reliquary::testing {

Mrds::Mrds(std::string_view model)
    : directory{mrds::create_data_base({write("m.cmdb", model), *this / "m"}, {"test"})},
      session{mrds::Context::of_process(),
              {"test"},
              [this](std::string_view text) { printed += text; }},
      opening{session.opening(session.open({{directory, mrds::Mode::exclusive_update}}).front())} {}

std::vector<mrds::Datum> Mrds::data(const Texts& values) {
  std::vector<mrds::Datum> all;
  for (const std::string& value : values) all.push_back(mrds::Datum::text(value));
  return all;
}

std::string Mrds::one(std::size_t width, std::string_view selection, const Texts& values) {
  const mrds::Tuple* tuple = opening.retrieve(opening.prepare(selection), data(values), width);
  if (tuple == nullptr) return "none";
  Texts texts;
  for (std::size_t at = 0; at < width; ++at)
    texts.push_back(value::to_text(*(*tuple->columns)[at], tuple->row, tuple->fields[at].type));
  return fmt::to_string(fmt::join(texts, "|"));
}

Texts Mrds::all(std::size_t width, std::string_view selection, const Texts& values) {
  Texts tuples;
  for (std::string it = one(width, selection, values); it != "none"; it = one(width, "-another"))
    tuples.push_back(it);
  std::ranges::sort(tuples);
  return tuples;
}

}  // namespace reliquary::testing
