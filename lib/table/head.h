#pragma once

#include <string>
#include <vector>

#include "base/hash.h"
#include "base/time.h"
#include "table/view.h"

namespace reliquary::table {

/// An unbroken line of transactions. A restored database forks a new one at its first write.
struct History {
  base::UniqueId id{};
  TxnNumber first;

  bool operator==(const History&) const = default;
  void encode(base::ByteWriter& out) const;
  static History decode(base::ByteReader& in);
};

using Lineage = std::vector<History>;  ///< Oldest first, and never empty.

/// The first transaction that two lineages put in different histories, if there is one.
std::optional<TxnNumber> first_difference(const Lineage& a, const Lineage& b);

/// A database's state after a transaction. The hash covers that one and all before it.
struct Stamp {
  TxnNumber txn;
  base::Time time;
  base::Digest hash{};
};

/// The record that everything else in a database hangs from. Writing it is what commits.
struct Head {
  base::UniqueId database{};
  Stamp last;
  Lineage lineage;
  bool restored = false;  ///< Whether the last transaction was made by another copy.
  bool standby = false;   ///< Whether it takes only replayed transactions.
  TxnNumber trimmed;      ///< The log holds the transactions after this one.
  PageId last_page;
  PageId catalog;  ///< None while the catalog is empty.
  Forest trees;

  /// For a database that has had no transaction.
  static Head first(const base::UniqueId& database);
  static Head read(const store::Reader& store);
  void write(store::Writer& store) const;

  std::string encode() const;
  static Head decode(std::string_view sealed);
};

Catalog decode_catalog_page(std::string_view sealed, PageId page);
Catalog read_catalog(const store::Reader& store, PageId page);
PageId write_catalog(PageWriter& pages, const Catalog& catalog);

}  // namespace reliquary::table
