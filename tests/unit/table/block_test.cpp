#include "support/support.h"
#include "table/block_codec.h"

namespace reliquary::testing {
namespace {

table::Block random_block(Random& random, std::size_t rows) {
  table::Block block;
  for (std::int64_t id = 1; block.size() < rows; id += random.one_in(50) ? 9 : 1)
    block.ids.push(id);
  for (unsigned bits = 0; bits < 64; bits += 1 + static_cast<unsigned>(random.below(9))) {
    value::Column& words = block.columns.emplace_back();
    while (words.size() < rows)
      words.push(static_cast<std::int64_t>(random.below(SIZE_MAX)) >> bits);
  }
  for (const std::int64_t step : {std::int64_t{1}, std::int64_t{977}, INT64_MAX / 4096}) {
    value::Column& rising = block.columns.emplace_back();
    for (std::int64_t word = -5; rising.size() < rows; word += step + random.between(0, step % 4))
      rising.push(word);
  }
  for (const std::size_t variety : {1U, 3U, 300U, 100000U}) {
    value::Column& strings = block.columns.emplace_back(value::Layout::strings);
    const std::string prefix(random.below(3) * 20, '1');
    const std::string suffix(random.below(3) * 20, '1');
    while (strings.size() < rows) {
      random.one_in(variety + 5)
          ? strings.push_missing()
          : strings.push(fmt::format("{}{}{}", prefix, random.below(variety), suffix));
    }
  }
  return block;
}

TEST_CASE("a block decodes to the rows that were encoded, whole or in part", "[table]") {
  Random random{GENERATE(range(0U, 20U))};
  const table::Block block =
      random_block(random, random.pick<std::size_t>({1, 2, 77, table::kMaxBlockRows}));
  base::Bytes bytes;
  table::encode_block(bytes, block, 0, block.size(), {7});
  const table::BlockView encoded{view(bytes), {7}};
  CHECK(encoded.decode().ids == block.ids);
  CHECK(encoded.decode().columns == block.columns);

  value::Selection rows;
  for (std::uint32_t row = 0; row < block.size();
       row += static_cast<std::uint32_t>(random.below(9)))
    rows.push_back(row);
  value::Columns chosen(encoded.width());
  for (std::size_t at = 0; at < chosen.size(); ++at) encoded.column(at).read(rows, chosen[at]);
  CHECK(chosen == block.pick(rows).columns);
}

TEST_CASE("erasing rows leaves the others as they were", "[table]") {
  Random random{GENERATE(range(0U, 20U))};
  const table::Block block = random_block(random, 1 + random.below(100));
  const std::size_t odds = 1 + random.below(5);
  value::Selection gone;
  value::Selection kept;
  for (std::uint32_t row = 0; row < block.size(); ++row)
    (random.one_in(odds) ? gone : kept).push_back(row);
  value::Columns columns = block.columns;
  for (value::Column& column : columns) column.erase(gone);
  CHECK(columns == value::pick(block.columns, kept));
}

TEST_CASE("no flipped bit in a block, and no block under another's id, is read as rows",
          "[table]") {
  Random random{1};
  const table::Block block = random_block(random, 9);
  base::Bytes bytes;
  table::encode_block(bytes, block, 0, block.size(), {7});
  CHECK_THROWS_AS(table::BlockView(view(bytes), {8}), base::Error);
  std::size_t unnoticed = 0;
  for (std::size_t bit = 0; bit < 8 * (bytes.size() - base::kSlack); ++bit) {
    base::Bytes flipped = bytes;
    flipped[bit / 8] = static_cast<char>(flipped[bit / 8] ^ (1 << (bit % 8)));
    unnoticed +=
        failure_of([&] { table::BlockView(view(flipped), {7}).decode(); }) == "no error" ? 1U : 0U;
  }
  CHECK(unnoticed == 0);
}

}  // namespace
}  // namespace reliquary::testing
