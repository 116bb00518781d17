#include "table/head.h"

#include <algorithm>

#include "base/error.h"
#include "table/keys.h"

namespace reliquary::table {
namespace {

base::ByteReader checked(std::string_view sealed, std::uint64_t seed, std::string_view what) {
  if (const auto bytes = base::unseal(sealed, seed)) return base::ByteReader{*bytes};
  throw base::Error{base::Fault::damaged, "the data is damaged: its {} fails its checksum", what};
}

}  // namespace

void History::encode(base::ByteWriter& out) const {
  out.fixed(id);
  out.number(first.value);
}

History History::decode(base::ByteReader& in) {
  return {in.fixed<base::UniqueId>(), {in.number()}};
}

std::optional<TxnNumber> first_difference(const Lineage& a, const Lineage& b) {
  const auto [in_a, in_b] = std::ranges::mismatch(a, b);
  if (in_a == a.end()) return in_b == b.end() ? std::nullopt : std::optional{in_b->first};
  return in_b == b.end() ? in_a->first : std::min(in_a->first, in_b->first);
}

Head Head::first(const base::UniqueId& database) {
  return {.database = database,
          .last = {{}, base::now(), base::digest({database.data(), database.size()})},
          .lineage = {{base::new_unique_id(), {1}}}};
}

Head Head::read(const store::Reader& store) { return decode(store.get(keys::kHead).value_or("")); }

void Head::write(store::Writer& store) const { store.put(keys::kHead, encode()); }

std::string Head::encode() const {
  base::Bytes bytes;
  base::ByteWriter out{bytes};
  out.fixed(database);
  out.number(last.txn.value);
  out.signed_number(last.time.time_since_epoch().count());
  out.fixed(last.hash);
  out.number(lineage.size());
  for (const History& history : lineage) history.encode(out);
  out.flag(restored);
  out.flag(standby);
  out.number(trimmed.value);
  out.number(last_page.value);
  out.number(catalog.value);
  trees.encode(out);
  base::seal(bytes, 0);
  return std::string{view(bytes)};
}

Head Head::decode(std::string_view sealed) {
  base::ByteReader in = checked(sealed, 0, "head");
  Head head{in.fixed<base::UniqueId>(),
            {{in.number()},
             base::Time{base::Microseconds{in.signed_number()}},
             in.fixed<base::Digest>()}};
  for (auto left = in.count(); left > 0; --left) head.lineage.push_back(History::decode(in));
  if (head.lineage.empty()) base::ByteReader::malformed();
  head.restored = in.flag();
  head.standby = in.flag();
  head.trimmed = {in.number()};
  head.last_page = {in.number()};
  head.catalog = {in.number()};
  head.trees = Forest::decode(in);
  return head;
}

Catalog decode_catalog_page(std::string_view sealed, PageId page) {
  base::ByteReader in = checked(sealed, page.value, "catalog");
  return decode_catalog(in);
}

Catalog read_catalog(const store::Reader& store, PageId page) {
  return page ? decode_catalog_page(read_page(store, page), page) : Catalog{};
}

PageId write_catalog(PageWriter& pages, const Catalog& catalog) {
  base::Bytes bytes;
  base::ByteWriter out{bytes};
  encode(out, catalog);
  base::seal(bytes, pages.next().value);
  return pages.add(view(bytes));
}

}  // namespace reliquary::table
