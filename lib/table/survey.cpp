#include "table/survey.h"

#include "base/error.h"

namespace reliquary::table {
namespace {

base::Error miscounted(const Claim& claim) {
  return {base::Fault::damaged, "page {} has the wrong number of rows", claim.page};
}

void walk_page(const Survey& survey, const store::Reader& reader, const Claim& claim,
               const Fences& fences) {
  std::shared_ptr<Node> branch;
  try {
    if (claim.height == 0) {
      const BlockView leaf{read_page(reader, claim.page), claim.page};
      if (leaf.size() != claim.rows) throw miscounted(claim);
      return survey.on_leaf(claim, leaf, fences);
    }
    branch = Node::read(reader, claim.page, true);
    std::uint64_t rows = 0;
    for (std::size_t child = 0; child < branch->block.size(); ++child) rows += branch->count(child);
    if (rows != claim.rows) throw miscounted(claim);
  } catch (const base::Error& error) {
    if (error.fault() != base::Fault::damaged) throw;
    return survey.on_damage(claim, error.what());
  }
  for (std::size_t child = 0; child < branch->block.size(); ++child) {
    Fences inner{position_at(branch->block, child), fences.upper};
    if (child + 1 < branch->block.size()) inner.upper = position_at(branch->block, child + 1);
    walk_page(survey, reader,
              {branch->page(child), claim.height - 1, branch->count(child),
               branch->block.ids.word(child), inner.upper ? inner.upper->id : INT64_MAX},
              inner);
  }
}

}  // namespace

void Survey::walk(const store::Reader& reader, const Tree& tree) const {
  if (tree.root()) walk_page(*this, reader, {tree.root(), tree.height(), tree.size()}, {});
}

}  // namespace reliquary::table
