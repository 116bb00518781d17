#include "support/support.h"

#include <fcntl.h>

#include <cstdlib>

#include "value/text_form.h"

namespace reliquary::testing {
namespace {

/// Property tests are seeded. Set RC_PARAMS to try other seeds, or more cases.
const int kSeeded = ::setenv("RC_PARAMS", "seed=1 max_success=500", 0);

}  // namespace

Scratch::Scratch() {
  std::string name = std::filesystem::temp_directory_path() / "reliquary-test-XXXXXX";
  REQUIRE(kSeeded == 0);
  REQUIRE(::mkdtemp(name.data()) != nullptr);
  path_ = name;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

base::Path Scratch::write(std::string_view name, std::string_view content) const {
  base::File::open(path_ / name, O_WRONLY | O_CREAT | O_TRUNC).write(content);
  return path_ / name;
}

std::string Scratch::read(std::string_view name) const {
  return base::read_small_file(path_ / name, SIZE_MAX);
}

table::Database Scratch::new_database(std::string_view name, table::Options options) const {
  table::create_database(path_ / name, store::Replace::never, options,
                         [](const table::Database&) {});
  return table::Database::open(path_ / name, std::move(options));
}

value::Column column_of(const value::Type& type, const Texts& texts) {
  value::Column column{type.layout()};
  for (const std::string& text : texts) {
    if (text == kMissing) {
      column.push_missing();
    } else {
      value::push_parsed(column, text, type, value::Excess::refuse);
    }
  }
  return column;
}

Texts texts_of(const value::Column& column, const value::Type& type) {
  Texts texts;
  for (std::size_t row = 0; row < column.size(); ++row) {
    texts.push_back(column.is_missing(row) ? kMissing : value::to_text(column, row, type));
  }
  return texts;
}

}  // namespace reliquary::testing
