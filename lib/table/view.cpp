#include "table/view.h"

#include <algorithm>
#include <utility>

#include "base/error.h"

namespace reliquary::table {

const Forest::Entry& Forest::operator[](ObjectId id) const {
  const auto found = std::ranges::lower_bound(entries_, id, {}, &Entry::id);
  if (found == entries_.end() || found->id != id) base::ByteReader::malformed();
  return *found;
}

Forest::Entry& Forest::operator[](ObjectId id) {
  return const_cast<Entry&>(std::as_const(*this)[id]);
}

void Forest::add(ObjectId id, Tree::Kind kind) {
  if (!entries_.empty() && entries_.back().id >= id) base::ByteReader::malformed();
  entries_.push_back({id, Tree{kind}});
}

void Forest::remove(ObjectId id) {
  std::erase_if(entries_, [&](const Entry& entry) { return entry.id == id; });
}

void Forest::encode(base::ByteWriter& out) const {
  out.number(entries_.size());
  for (const auto& [id, tree, last_row] : entries_) {
    out.number(id.value);
    tree.encode(out);
    out.number(last_row.value);
  }
}

Forest Forest::decode(base::ByteReader& in) {
  Forest forest;
  for (auto left = in.count(); left > 0; --left) {
    forest.entries_.push_back({{in.number()}, Tree::decode(in), {in.number()}});
  }
  return forest;
}

}  // namespace reliquary::table
