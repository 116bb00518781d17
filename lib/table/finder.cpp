#include "table/finder.h"

#include <algorithm>
#include <ranges>

namespace reliquary::table {

/// A branch, or a leaf that has changed, has a `node`. Any other leaf has a `page`.
struct Finder::Kept {
  std::shared_ptr<const Node> node;
  std::vector<std::unique_ptr<Kept>> children;
  std::optional<BlockView> page;
  std::size_t rows = 0;
  std::vector<std::unique_ptr<Chunk>> chunks;  ///< The ids, and then the columns.
};

namespace {

/// The first of `count` positions at which `is_before` fails.
template <class IsBefore>
std::size_t first_not(std::size_t count, IsBefore is_before) {
  const auto all = std::views::iota(std::size_t{0}, count);
  return static_cast<std::size_t>(std::ranges::partition_point(all, is_before) - all.begin());
}

}  // namespace

Finder::Finder(const store::Reader& reader, Tree tree, std::size_t memory)
    : reader_{reader}, tree_{std::move(tree)}, memory_{memory} {}
Finder::Finder(Finder&&) noexcept = default;
Finder::~Finder() = default;

std::unique_ptr<Finder::Kept> Finder::load(std::shared_ptr<const Node> changed, PageId page,
                                           std::uint64_t rows, int height) {
  auto kept = std::make_unique<Kept>(Kept{.node = std::move(changed), .rows = rows});
  if (!kept->node && height > 0) kept->node = Node::read(reader_, page, true);
  if (height > 0) kept->children.resize(kept->node->block.size());
  if (!kept->node && page) {
    kept->page = FoundLeaf{nullptr, read_page(reader_, page), page, rows}.open_page();
    kept->chunks.resize(kept->page->width() + 1);
  }
  kept_bytes_ += sizeof(Kept) + (kept->node ? kept->node->block.bytes() : 0) +
                 sizeof(void*) * kept->chunks.size();
  return kept;
}

Finder::Kept& Finder::leaf_for(const Position& position, std::optional<Position>& upper) {
  if (!root_ || kept_bytes_ > memory_) {
    kept_bytes_ = 0;
    root_ = load(tree_.changed_, tree_.root(), tree_.size(), tree_.height());
  }
  Kept* at = root_.get();
  for (int height = tree_.height(); height > 0; --height) {
    const Node& branch = *at->node;
    const std::size_t child = branch.child_for(position);
    if (child + 1 < at->children.size()) upper = position_at(branch.block, child + 1);
    std::unique_ptr<Kept>& below = at->children[child];
    if (!below)
      below = load(branch.changed[child], branch.page(child), branch.count(child), height - 1);
    at = below.get();
  }
  return *at;
}

const Chunk& Finder::chunk(Kept& leaf, std::size_t column) {
  const std::size_t place = column == Leaf::kIds ? 0 : column + 1;
  if (place >= leaf.chunks.size()) base::ByteReader::malformed();
  std::unique_ptr<Chunk>& kept = leaf.chunks[place];
  if (!kept) {
    kept = std::make_unique<Chunk>(place == 0 ? leaf.page->ids() : leaf.page->column(column));
    kept_bytes_ += sizeof(Chunk);
  }
  return *kept;
}

std::optional<value::Word> Finder::find(std::string_view key) {
  for (Position position{key};;) {
    std::optional<Position> upper;
    Kept& leaf = leaf_for(position, upper);
    if (leaf.page) {
      const Chunk& keys = chunk(leaf, 0);
      const std::size_t row =
          first_not(leaf.rows, [&](std::size_t at) { return keys.compare(at, key) < 0; });
      if (row < leaf.rows)
        return keys.compare(row, key) == 0 ? std::optional{chunk(leaf, Leaf::kIds).word(row)}
                                           : std::nullopt;
    } else if (const std::size_t row = leaf.node ? lower_bound(leaf.node->block, position) : 0;
               row < leaf.rows) {
      const Position found = position_at(leaf.node->block, row);
      return found.key == key ? std::optional{found.id} : std::nullopt;
    }
    // The key may be the first of the next leaf.
    if (!upper || upper->key != key) return std::nullopt;
    position.id = upper->id;
  }
}

bool Finder::seek(value::Word id) {
  std::optional<Position> upper;
  leaf_ = &leaf_for({{}, id}, upper);
  const std::size_t rows = leaf_->rows;
  if (rows == 0) return false;
  const Chunk* ids = leaf_->page ? &chunk(*leaf_, Leaf::kIds) : nullptr;
  const auto id_at = [&](std::size_t row) {
    return ids != nullptr ? ids->word(row) : leaf_->node->block.ids.word(row);
  };
  // Where no row has been deleted, there is no need to search.
  auto row = static_cast<std::size_t>(id - id_at(0));
  if (row >= rows || id_at(row) != id)
    row = first_not(rows, [&](std::size_t at) { return id_at(at) < id; });
  row_ = static_cast<std::uint32_t>(row);
  return row < rows && id_at(row) == id;
}

void Finder::read(std::size_t column, value::Column& out) {
  if (leaf_->page) return chunk(*leaf_, column).read({&row_, 1}, out);
  Leaf{leaf_->node->block}.read(column, {&row_, 1}, out);
}

}  // namespace reliquary::table
