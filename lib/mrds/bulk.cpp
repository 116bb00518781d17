#include "mrds/bulk.h"

#include <algorithm>

#include "mrds/data_base.h"
#include "mrds/errors.h"
#include "mrds/model.h"
#include "mrds/scope.h"
#include "query/stream.h"

namespace reliquary::mrds {
namespace {

void check_alike(const table::Table& from, const table::Table& to, bool heeds_indexes) {
  const auto differ = [&](std::string_view what) {
    return failure(mrds_error_invalid_rel, "{} has other {} in one data base than in the other",
                   from.name, what);
  };
  if (!std::ranges::equal(from.columns, to.columns, {}, &table::Column::name, &table::Column::name))
    throw differ("attributes");
  if (!std::ranges::equal(from.columns, to.columns, {}, &table::Column::type, &table::Column::type))
    throw differ("data types");
  if (!from.forms.empty())
    throw failure(mrds_error_invalid_rel,
                  "{} is a data set of IMAGE; dbexport and dbimport keep all its bytes", from.name);
  if (from.is_in_network())
    throw failure(mrds_error_invalid_rel,
                  "{} is part of a network; dbexport and dbimport keep its sets", from.name);
  const auto encoder = [](const table::Column& it) { return it.procedures.encode; };
  if (!std::ranges::equal(from.columns, to.columns, {}, encoder, encoder))
    throw differ("encode procedures");
  const auto key = [](const table::Table& it) {
    return key_of(it) != nullptr ? key_of(it)->columns : table::ColumnList{};
  };
  if (key(from) != key(to)) throw differ("key attributes");
  if (heeds_indexes && !std::ranges::is_permutation(from.indexes, to.indexes, {},
                                                    &table::Index::columns, &table::Index::columns))
    throw differ("indexes");
}

/// Stores tuples in transactions of a given size.
class Loader {
 public:
  Loader(const table::Database& database, std::uint64_t group_size)
      : database_{database}, group_size_{group_size != 0 ? group_size : UINT64_MAX} {}

  void load(table::ObjectId relation, query::Stream rows) {
    const value::ColumnRefs* batch = rows.next();
    for (std::size_t first = 0; batch != nullptr;) {
      if (!transaction_) transaction_.emplace(database_);
      transaction_->statement([&](const table::View&) {
        transaction_->take_as(table::Transaction::Vetted::encoded);
        while (batch != nullptr && pending_ < group_size_) {
          const std::size_t count =
              std::min(batch->front()->size() - first, group_size_ - pending_);
          value::Columns some;
          for (const value::Column* column : *batch)
            some.emplace_back(column->layout()).append(*column, first, count);
          transaction_->insert(relation, std::move(some));
          pending_ += count;
          first = (first + count) % batch->front()->size();
          if (first == 0) batch = rows.next();
        }
      });
      if (pending_ == group_size_) commit();
    }
  }

  void commit() {
    if (transaction_) transaction_->commit();
    transaction_.reset();
    committed_ += std::exchange(pending_, 0);
  }

  std::uint64_t committed() const { return committed_; }

 private:
  const table::Database& database_;
  std::uint64_t group_size_;
  std::optional<table::Transaction> transaction_;
  std::uint64_t pending_ = 0;
  std::uint64_t committed_ = 0;
};

}  // namespace

std::vector<Copied> copy_data(const table::Database& input, const table::Database& output,
                              const CopyRequest& request) {
  if (std::filesystem::equivalent(input.directory(), output.directory()))
    throw failure(mrds_error_inconsistent_options, "the two data bases are the same");
  const auto from = input.snapshot().view().catalog;
  const auto to = output.snapshot().view().catalog;
  std::vector<store::Claim> reads;
  std::vector<store::Claim> writes;
  for (const table::Table& relation : request.relation
                                          ? std::span{&find_relation(*from, *request.relation), 1}
                                          : std::span{from->tables}) {
    const table::Table& target = find_relation(*to, relation.name);
    check_alike(relation, target, !request.is_new_version);
    reads.push_back({relation.id.value, store::kReading, request.input_prevents});
    writes.push_back({target.id.value, store::kAdding, request.output_prevents});
  }
  const auto input_scope = Scope::for_command(input, reads);
  const auto output_scope = Scope::for_command(output, writes);
  for (const table::Snapshot now = output.snapshot(); const table::Table& relation : to->tables) {
    if (request.is_new_version && now.view().tree(relation.id).size() > 0)
      throw failure(mrds_error_update_not_allowed,
                    "the new data base must be unpopulated, and {} has tuples", relation.name);
  }
  const table::Snapshot snapshot = input.snapshot();
  Loader loader{output, request.group_size};
  std::vector<Copied> copied;
  try {
    for (std::size_t at = 0; at < reads.size(); ++at) {
      const table::Table& relation = snapshot.view().catalog->table({reads[at].table});
      loader.load({writes[at].table}, query::Stream::of_table(snapshot.view(), relation));
      copied.push_back({relation.name, snapshot.view().tree(relation.id).size()});
    }
    loader.commit();
  } catch (base::Error& error) {
    throw error.advise(loader.committed() == 0
                           ? "nothing was copied"
                           : fmt::format("the transactions before this one copied {}",
                                         base::count_of(loader.committed(), "tuple")));
  }
  output.checkpoint();
  return copied;
}

std::uint64_t unpopulate(const table::Database& database) {
  require_dba(database, "unpopulate it");
  std::vector<store::Claim> claims;
  for (const auto catalog = database.snapshot().view().catalog;
       const table::Table& relation : catalog->tables)
    claims.push_back({relation.id.value, store::kAllOperations, store::kAllOperations});
  const auto scope = Scope::for_command(database, claims);
  std::uint64_t count = 0;
  transact(database, [&](table::Transaction& transaction, const table::View& before) {
    for (const store::Claim& claim : claims) count += transaction.erase_all(before, {claim.table});
  });
  return count;
}

}  // namespace reliquary::mrds
