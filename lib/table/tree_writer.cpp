#include <algorithm>

#include "base/task.h"
#include "table/block_codec.h"
#include "table/tree.h"

namespace reliquary::table {
namespace {

// LMDB gives a large value whole pages of 4 KiB, less a header of 16 bytes.
constexpr std::size_t kRowPageBytes = 4 * 4096 - 16;
constexpr std::size_t kOtherPageBytes = 4096 - 16;
constexpr std::ptrdiff_t kFewestDrafts = 4;
/// The most that a page's rows should take once they are decoded.
constexpr std::size_t kDecodedBytes = std::size_t{256} << 10U;

}  // namespace

/// Cuts the rows of neighbouring changed nodes, all of one height, into pages.
class TreeWriter {
 public:
  TreeWriter(const Tree& tree, PageWriter& pages, int height)
      : tree_{tree},
        pages_{pages},
        height_{height},
        page_bytes_{tree.kind_ == Tree::Kind::rows && height == 0 ? kRowPageBytes
                                                                  : kOtherPageBytes},
        most_rows_{tree.most_rows(height)} {}

  /// Writes all that has changed below `branch`, and returns its new children. `is_last` says that
  /// it is at the tree's right edge.
  static Block write_children(const Tree& tree, PageWriter& pages, const Node& branch, int height,
                              bool is_last) {
    TreeWriter writer{tree, pages, height - 1};
    std::vector<Draft> drafts = height == 1 ? draft_leaves(branch) : std::vector<Draft>{};
    for (std::size_t child = 0; child < branch.block.size(); ++child) {
      const Node* node = branch.changed[child].get();
      if (node == nullptr) {
        writer.finish(false).append(branch.block, child, 1);
      } else if (height == 1) {
        if (drafts.empty() || !writer.adopt(drafts[child], node->block)) writer.add(node->block);
      } else {
        writer.add(write_children(tree, pages, *node, height - 1,
                                  is_last && child + 1 == branch.block.size()));
      }
    }
    return std::move(writer.finish(is_last));
  }

  void add(const Block& rows) {
    // Most of a large block is written from where it is.
    if (left() > 0) {
      pending_.erase(0, std::exchange(written_, 0));
      pending_.append(rows);
    } else {
      rows_ = &rows;
      written_ = 0;
    }
    while (left() > 2 * rows_per_page()) write_page(rows_per_page());
    if (rows_ == &pending_) return;
    pending_.erase(0, pending_.size());
    pending_.append(rows, written_, left());
    rows_ = &pending_;
    written_ = 0;
  }

  /// Writes what is left, and returns the branch rows for all the pages so far. At the right edge,
  /// where rows are appended, pages are left full; elsewhere the last two share their rows, or
  /// every insertion into a full page would split off a page of one row.
  Block& finish(bool at_right_edge) {
    while (left() > 0) {
      if (left() <= most_rows() && encode(left())) {
        emit(left());
      } else {
        write_page(at_right_edge ? rows_per_page() : std::min(rows_per_page(), (left() + 1) / 2));
      }
    }
    return children_;
  }

 private:
  /// A leaf that is being encoded on any core, in the hope that it makes a page as it is.
  struct Draft {
    base::Bytes page;
    base::Task task;
  };

  static std::vector<Draft> draft_leaves(const Node& branch) {
    const auto is_page_sized = [](const std::shared_ptr<Node>& leaf) {
      return leaf && leaf->is_from_page && !leaf->block.empty() &&
             leaf->block.size() <= kMaxBlockRows;
    };
    if (std::ranges::count_if(branch.changed, is_page_sized) < kFewestDrafts) return {};
    std::vector<Draft> drafts(branch.changed.size());
    for (std::size_t child = 0; child < drafts.size(); ++child) {
      if (!is_page_sized(branch.changed[child])) continue;
      drafts[child].task =
          base::Task{[&page = drafts[child].page, &rows = branch.changed[child]->block] {
            encode_block(page, rows, 0, rows.size(), {});
          }};
    }
    return drafts;
  }

  /// Writes a draft if it fits a page, and is not better shared with its neighbours.
  bool adopt(Draft& draft, const Block& rows) {
    draft.task.wait();
    const bool is_full = 2 * draft.page.size() > page_bytes_ || 2 * rows.size() > most_rows_ ||
                         2 * rows.bytes() > kDecodedBytes;
    if (draft.page.empty() || draft.page.size() > page_bytes_ || !is_full ||
        (left() > 0 && left() < rows.size()))
      return false;
    finish(false);
    number_block(draft.page, pages_.next());
    add_child(children_, tree_.least(rows, 0, 0), pages_.add(view(draft.page)), rows.size());
    return true;
  }

  std::size_t left() const { return rows_->size() - written_; }
  std::size_t fewest_rows() const { return std::min<std::size_t>(height_ > 0 ? 2 : 1, left()); }
  std::size_t most_rows() const {
    const std::size_t by_memory = kDecodedBytes * rows_->size() / (rows_->bytes() + 1);
    return std::clamp<std::size_t>(by_memory, 2, most_rows_);
  }
  std::size_t rows_per_page() const { return std::min(likely_rows_, most_rows()); }

  /// Encodes the next `count` rows, learns from their size, and says whether they make a page.
  bool encode(std::size_t count) {
    page_.clear();
    encode_block(page_, *rows_, written_, count, pages_.next());
    likely_rows_ = std::max<std::size_t>(count * page_bytes_ * 63 / 64 / page_.size(), 1);
    return page_.size() <= page_bytes_ || count <= fewest_rows();
  }

  void write_page(std::size_t count) {
    count = std::clamp(count, fewest_rows(), left());
    while (!encode(count)) count = std::max(likely_rows_, fewest_rows());
    emit(count);
  }

  void emit(std::size_t count) {
    std::uint64_t rows = height_ == 0 ? count : 0;
    for (std::size_t row = written_; height_ > 0 && row < written_ + count; ++row) {
      rows += static_cast<std::uint64_t>(rows_->columns[Node::kCount].word(row));
    }
    add_child(children_, tree_.least(*rows_, written_, height_), pages_.add(view(page_)), rows);
    written_ += count;
  }

  const Tree& tree_;
  PageWriter& pages_;
  int height_;
  std::size_t page_bytes_;
  std::size_t most_rows_;
  std::size_t likely_rows_ = kMaxBlockRows;
  Block pending_;
  const Block* rows_ = &pending_;  ///< Those that pages are being cut from.
  std::size_t written_ = 0;        ///< The rows at their start that are done with.
  base::Bytes page_;
  Block children_;
};

void Tree::write(PageWriter& pages) {
  if (!changed_) return;
  // `rows` is what the root is to hold. While that makes more than one page, the tree grows.
  Block rows = height_ == 0 ? changed_->block
                            : TreeWriter::write_children(*this, pages, *changed_, height_, true);
  int height = height_;
  while (!rows.empty() && (height == 0 || rows.size() > 1)) {
    TreeWriter writer{*this, pages, height++};
    writer.add(rows);
    rows = std::move(writer.finish(true));
  }
  root_ = rows.empty() ? PageId{} : Node{rows}.page(0);
  height_ = rows.empty() ? 0 : height - 1;
  changed_.reset();
  changed_bytes_ = 0;
}

}  // namespace reliquary::table
