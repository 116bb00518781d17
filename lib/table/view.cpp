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
  for (const auto& [id, tree, last_row, unreadable] : entries_) {
    out.number(id.value);
    tree.encode(out);
    out.number(last_row.value);
    out.number(unreadable.size());
    for (const auto& [column, count] : unreadable) {
      out.number(column);
      out.number(count);
    }
  }
  out.number(last_place);
  out.number(last_dbkey);
}

Forest Forest::decode(base::ByteReader& in) {
  Forest forest;
  for (auto left = in.count(); left > 0; --left) {
    Entry& entry =
        forest.entries_.emplace_back(Entry{{in.number()}, Tree::decode(in), {in.number()}});
    for (auto columns = in.count(); columns > 0; --columns)
      entry.unreadable.insert({in.number(), in.number()});
  }
  forest.last_place = in.number();
  forest.last_dbkey = in.number();
  return forest;
}

}  // namespace reliquary::table
