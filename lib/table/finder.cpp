#include "table/finder.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/search.h"

namespace reliquary::table {
namespace {

constexpr std::size_t kCacheLine = 64;

/// A number that never falls as positions rise, within one kind of tree.
std::uint64_t head_of(const Position& position, Tree::Kind kind) {
  if (kind == Tree::Kind::rows)
    return static_cast<std::uint64_t>(std::max<value::Word>(position.id, 0));
  return base::leading_word(position.key);
}

}  // namespace

/// A branch, or a leaf that has changed, has a `node`. Any other leaf has a `page`.
struct Finder::Kept {
  std::size_t rows = 0;
  /// Of a table's page whose ids have no gaps, which then need not be read; or else 0.
  value::Word first_id = 0;
  /// The first two that are used, by their places, where they cost no further misses of the cache.
  std::array<std::size_t, 2> near_places{SIZE_MAX, SIZE_MAX};
  std::optional<BlockView> page;
  std::array<std::optional<Chunk>, 2> near;
  std::vector<std::unique_ptr<Chunk>> chunks;  ///< The ids, and then the columns.
  std::shared_ptr<const Node> node;
  std::vector<std::unique_ptr<Kept>> children;
  std::vector<std::uint64_t> heads;  ///< Of a branch's children, once it has proved to be used.
  Kept* parent = nullptr;
  std::size_t place = 0;  ///< Among its parent's children.
  int height = 0;
  int visits = 0;
  std::uint64_t rows_before = 0;

  std::size_t child_for(const Position& position, Tree::Kind kind) {
    constexpr int kVisitsToRepay = 16;
    if (heads.empty()) {
      if (++visits < kVisitsToRepay) return node->child_for(position);
      for (std::size_t at = 0; at < children.size(); ++at)
        heads.push_back(head_of(position_at(node->block, at), kind));
    }
    const std::uint64_t head = head_of(position, kind);
    const std::size_t found =
        base::first_not(heads.size() - 1, [&](std::size_t at) { return heads[at + 1] <= head; });
    return heads[found] == head ? node->child_for(position) : found;
  }
};

Finder::Finder(const store::Reader& reader, Tree tree, std::size_t memory)
    : reader_{reader}, tree_{std::move(tree)}, memory_{memory} {}
Finder::Finder(Finder&&) noexcept = default;
Finder::~Finder() = default;

std::unique_ptr<Finder::Kept> Finder::load(std::shared_ptr<const Node> changed, PageId page,
                                           std::uint64_t rows, int height) {
  auto kept =
      std::make_unique<Kept>(Kept{.rows = rows, .node = std::move(changed), .height = height});
  if (!kept->node && height > 0) kept->node = Node::read(reader_, page, true);
  if (height > 0) kept->children.resize(kept->node->block.size());
  if (!kept->node && page) {
    kept->page = FoundLeaf{nullptr, read_page(reader_, page), page, rows}.open_page();
    kept->chunks.resize(kept->page->width() + 1);
    const Chunk ids = kept->page->ids();
    if (tree_.kind() == Tree::Kind::rows && rows > 0 &&
        std::cmp_equal(ids.word(rows - 1) - ids.word(0), rows - 1))
      kept->first_id = ids.word(0);
  }
  kept_bytes_ += sizeof(Kept) + (kept->node ? kept->node->block.bytes() : 0) +
                 sizeof(void*) * kept->chunks.size();
  return kept;
}

Finder::Kept& Finder::child(Kept& branch, std::size_t place) {
  std::unique_ptr<Kept>& below = branch.children[place];
  if (below) return *below;
  const Node& node = *branch.node;
  below = load(node.changed[place], node.page(place), node.count(place), branch.height - 1);
  below->parent = &branch;
  below->place = place;
  below->rows_before = branch.rows_before;
  for (std::size_t earlier = 0; earlier < place; ++earlier)
    below->rows_before += node.count(earlier);
  return *below;
}

void Finder::descend(const Position& position) {
  if (!root_ || kept_bytes_ > memory_) {
    kept_bytes_ = 0;
    leaf_ = nullptr;
    root_ = load(tree_.changed_, tree_.root(), tree_.size(), tree_.height());
  }
  Kept* at = root_.get();
  for (int height = tree_.height(); height > 0; --height)
    at = &child(*at, at->child_for(position, tree_.kind()));
  leaf_ = at;
  for (std::size_t line = 0; line < sizeof at->near; line += kCacheLine)
    __builtin_prefetch(reinterpret_cast<const char*>(&at->near) + line);
}

/// False, having not moved, at the end.
bool Finder::change_leaf(bool forward) {
  Kept* at = leaf_;
  const auto last_of = [](const Kept& branch) { return branch.children.size() - 1; };
  while (at->parent != nullptr && at->place == (forward ? last_of(*at->parent) : 0))
    at = at->parent;
  if (at->parent == nullptr) return false;
  // A long walk keeps no more than a search does.
  const std::size_t left = at->place;
  Kept& branch = *at->parent;
  for (at = &child(branch, forward ? left + 1 : left - 1); at->height > 0;)
    at = &child(*at, forward ? 0 : last_of(*at));
  leaf_ = at;
  if (kept_bytes_ > memory_) branch.children[left].reset();
  return true;
}

const Chunk& Finder::chunk(std::size_t column) {
  const std::size_t place = column == Leaf::kIds ? 0 : column + 1;
  for (std::size_t at = 0; at < leaf_->near.size(); ++at) {
    if (leaf_->near_places[at] == place) return *leaf_->near[at];
  }
  if (place >= leaf_->chunks.size()) base::ByteReader::malformed();
  std::unique_ptr<Chunk>& kept = leaf_->chunks[place];
  if (kept) return *kept;
  const Chunk found = place == 0 ? leaf_->page->ids() : leaf_->page->column(column);
  if (const std::size_t at = leaf_->near[0] ? 1 : 0; !leaf_->near[at]) {
    leaf_->near_places[at] = place;
    return leaf_->near[at].emplace(found);
  }
  kept_bytes_ += sizeof(Chunk);
  return *(kept = std::make_unique<Chunk>(found));
}

value::Word Finder::id_at(std::size_t row) {
  if (leaf_->first_id != 0) return leaf_->first_id + static_cast<value::Word>(row);
  return leaf_->page ? chunk(Leaf::kIds).word(row) : leaf_->node->block.ids.word(row);
}

/// In a table's leaf that is not empty: the first row whose id is not less.
std::size_t Finder::row_for(value::Word id) {
  // Where no row has been deleted, there is no need to search.
  const std::size_t row = static_cast<std::size_t>(id) - static_cast<std::size_t>(id_at(0));
  return row < leaf_->rows && id_at(row) == id
             ? row
             : base::first_not(leaf_->rows, [&](std::size_t at) { return id_at(at) < id; });
}

bool Finder::seek_from(const Position& position) {
  descend(position);
  const std::size_t rows = leaf_->rows;
  std::size_t row = 0;
  if (rows > 0 && tree_.kind() == Tree::Kind::rows) {
    row = row_for(position.id);
  } else if (leaf_->page) {
    const Chunk& keys = chunk(0);
    row = keys.lower_bound(position.key);
    if (const std::size_t first = row; position.id > 0)
      row += base::first_not(rows - first, [&](std::size_t at) {
        return keys.compare(first + at, position.key) == 0 && id_at(first + at) < position.id;
      });
  } else if (rows > 0) {
    row = lower_bound(leaf_->node->block, position);
  }
  row_ = static_cast<std::ptrdiff_t>(row) - 1;
  return step(true);
}

bool Finder::step(bool forward) {
  const auto rows = [&] { return static_cast<std::ptrdiff_t>(leaf_->rows); };
  row_ = std::clamp<std::ptrdiff_t>(row_ + (forward ? 1 : -1), -1, rows());
  while (row_ == (forward ? rows() : -1)) {
    if (!change_leaf(forward)) return false;
    row_ = forward ? 0 : rows() - 1;
  }
  return true;
}

bool Finder::seek(value::Word id) {
  if (leaf_ != nullptr && row_ >= 0 && std::cmp_less(row_, leaf_->rows) && this->id() == id)
    return true;
  return seek_from({{}, id}) && this->id() == id;
}

std::optional<value::Word> Finder::find(std::string_view key) {
  if (!seek_from({key})) return std::nullopt;
  const auto row = static_cast<std::size_t>(row_);
  const bool is_it = leaf_->page ? chunk(0).compare(row, key) == 0 : this->key() == key;
  return is_it ? std::optional{id()} : std::nullopt;
}

std::uint64_t Finder::rank() const { return leaf_->rows_before + static_cast<std::uint64_t>(row_); }

value::Word Finder::id() { return id_at(static_cast<std::size_t>(row_)); }

std::string_view Finder::key() {
  if (!leaf_->page) return position_at(leaf_->node->block, static_cast<std::size_t>(row_)).key;
  key_.reset(value::Layout::strings);
  read(0, key_);
  if (key_.holds_words()) base::ByteReader::malformed();
  return key_.string(0);
}

void Finder::prefetch() {
  for (const std::optional<Chunk>& it : leaf_->near) {
    if (it) it->prefetch(static_cast<std::size_t>(row_));
  }
}

void Finder::read(std::size_t column, value::Column& out) {
  const auto row = static_cast<std::uint32_t>(row_);
  read(column, {&row, 1}, out);
}

void Finder::read(std::size_t column, value::Rows rows, value::Column& out) {
  if (leaf_->page) return chunk(column).read(rows, out);
  Leaf{leaf_->node->block}.read(column, rows, out);
}

void Finder::read_entries(std::size_t most, value::Column& ids, value::Column& keys) {
  selected_.clear();
  for (auto row = static_cast<std::uint32_t>(row_); row < leaf_->rows && selected_.size() < most;
       ++row)
    selected_.push_back(row);
  read(Leaf::kIds, selected_, ids);
  if (tree_.kind() != Tree::Kind::rows) read(0, selected_, keys);
  row_ += std::ssize(selected_) - 1;
}

void Finder::read_rows(std::span<const value::Word> ids, std::span<const std::size_t> columns,
                       value::Columns& out) {
  for (std::size_t at = 0; at < ids.size();) {
    if (!seek(ids[at])) base::ByteReader::malformed();
    selected_.clear();
    const value::Word first = id_at(0);
    const value::Word last = id_at(leaf_->rows - 1);
    selected_.push_back(static_cast<std::uint32_t>(row_));
    for (++at; at < ids.size() && ids[at] >= first && ids[at] <= last; ++at) {
      const bool has_gaps = leaf_->first_id == 0;
      const std::size_t row =
          has_gaps ? row_for(ids[at]) : static_cast<std::size_t>(ids[at] - first);
      if (has_gaps && id_at(row) != ids[at]) base::ByteReader::malformed();
      selected_.push_back(static_cast<std::uint32_t>(row));
    }
    for (const std::size_t column : columns) read(column, selected_, out[column]);
  }
}

}  // namespace reliquary::table
