// The part of Dbms that is CREATE, PUT and DELETE. Each looks for what could refuse it before it
// changes anything, and so needs no savepoint.

#include <algorithm>

#include "soda/dbms.h"
#include "soda/tables.h"
#include "table/sets.h"
#include "value/key.h"

namespace reliquary::soda {
namespace {

/// What comes between a mother's key and the place, in an entry of a chain.
const std::string kRank = value::word_key(0);

/// A place right after the entry `last`; or with none, right after the mother.
std::string place_after(table::Reading& reading, Word list, const std::string& mother,
                        std::string_view last) {
  std::string next;
  for (const table::LinkFrom& link :
       table::members_of_set(*reading.view().catalog, static_cast<std::uint64_t>(list))) {
    table::Finder& entries = reading.finder(link.index->id);
    if (entries.seek_from({last, table::kMostDbkey}) && entries.key().starts_with(mother) &&
        (next.empty() || entries.key() < next))
      next = entries.key();
  }
  const auto place_in = [&](std::string_view entry) {
    return entry.substr(std::min(entry.size(), mother.size() + kRank.size()));
  };
  return table::place_between(place_in(last), place_in(next), reading.view().trees.last_place + 1);
}

}  // namespace

/// Outside a transaction, a change is one by itself.
void Dbms::write(const State& it, const std::function<void(table::Reading&)>& work) {
  table::Client& client = it.base->client;
  if (!client.is_updating()) client.begin(true);
  try {
    work(look(*it.base));
  } catch (...) {
    if (!is_in_transaction_) client.end(false);
    throw;
  }
  if (!is_in_transaction_) client.end(true);
}

/// As it is now, which need not be as it was read.
value::Columns Dbms::read_current(State& it, table::Reading& reading) {
  const table::Table& table = it.table();
  if (!it.key.empty()) {
    const table::Index& index =
        table.has_dbkey ? chain_of(table, it.set->list) : table.indexes.front();
    it.id = reading.finder(index.id).find(view(it.key)).value_or(0);
  }
  table::Finder& rows = reading.finder(table.id);
  if (it.is_removed || !rows.seek(it.id))
    throw Failure{SODA_REMOVED, "the current record of {} has been removed", it.set->name};
  value::Columns row(table.columns.size());
  rows.read_rows({&it.id, 1}, table.all_columns(), row);
  return row;
}

int Dbms::create(State& it, Word record_type) {
  const Set& set = *it.set;
  require_usage(it, SODA_CREATE);
  it.record_state = SODA_EMPTY;
  if (set.mother_set != 0) require_open(it);
  const auto member = std::ranges::find(set.members, record_type,
                                        [](const Member& each) { return each.record->number; });
  if (member == set.members.end())
    throw Failure{SODA_WRONG_TYPE, "{} has no record type {}", set.name, record_type};
  it.member = static_cast<std::size_t>(member - set.members.begin());
  it.row = empty_row(*member->record, it.table());
  transfer_to_fields(member->key, variables_, it.row);
  log(it, SODA_CREATE, true);
  it.record_state = SODA_NEW_CURREC;
  for (const Operand& norm : member->norms) {
    const Variable& variable = variables_[norm.value];
    for (std::size_t at = 0; at < (norm.element ? 1 : variable.type.count()); ++at)
      variables_.set_norm(variable, norm.element.value_or(at));
  }
  log(it, SODA_CREATE, false);
  return SODA_OK;
}

int Dbms::put(State& it) {
  require_usage(it, SODA_PUT);
  const int state = std::exchange(it.record_state, SODA_EMPTY);
  if (state == SODA_EMPTY)
    throw Failure{SODA_NO_CURRENT_RECORD, "{} has no current record", it.set->name};
  const int operation = state == SODA_NEW_CURREC ? SODA_INSERT : SODA_PUT;
  log(it, operation, true);
  operation == SODA_INSERT ? insert(it) : update(it);
  note_recno(it);
  const Record record{it.set->members[it.member], it.row};
  log(it, operation, false, &record);
  return SODA_OK;
}

void Dbms::update(State& it) {
  const Record record{it.set->members[it.member], it.row};
  write(it, [&](table::Reading& reading) {
    const value::Columns old = read_current(it, reading);
    transfer_to_fields(record.member.updates, variables_, it.row = old);
    log(it, SODA_PUT, true, &record);
    table::ColumnList columns;
    value::Columns values;
    for (std::size_t at = 0; at < old.size(); ++at) {
      // A value that is missing was read as zero or as empty, and has not been changed by that.
      if (old[at].holds_words() ? old[at].word(0) == it.row[at].word(0)
                                : old[at].string(0) == it.row[at].string(0))
        continue;
      columns.push_back(at);
      values.push_back(it.row[at]);
    }
    table::Client& client = it.base->client;
    if (!columns.empty())
      client.change(
          [&] {
            client.transaction().update(it.table().id, {&it.id, 1}, columns, values);
          },
          true);
  });
}

void Dbms::insert(State& it) {
  const Record record{it.set->members[it.member], it.row};
  transfer_to_fields(record.member.inserts, variables_, it.row);
  log(it, SODA_INSERT, true, &record);
  std::string entry;
  write(it, [&](table::Reading& reading) {
    const table::Table& table = it.table();
    if (!table.has_dbkey && find_key(reading, family_of(*it.base->catalog, table),
                                     table::key_in(table, table.indexes.front().columns, it.row, 0))
                                    .table != nullptr)
      throw Failure{SODA_DUPLICATE, "{} has a record with that key already", it.set->physical};
    if (it.set->mother_set != 0) entry = connect(it, reading);
    table::Client& client = it.base->client;
    client.change([&] { it.id = client.transaction().insert(table.id, it.row).word(0); },
                  table.capacity == 0);
  });
  if (it.set->type != SODA_TYPE_M) assign(it.row.front(), it.id);
  if (!entry.empty()) it.scan.pass({entry});
}

/// Gives a new daughter its mother's key, and its places. Returns its entry in the set's chain.
std::string Dbms::connect(State& it, table::Reading& reading) {
  const table::Table& table = it.table();
  const table::Index& own = chain_of(table, it.set->list);
  const Found mother = find_mother(it, reading);
  const table::ColumnList& key = mother.table->indexes.front().columns;
  value::Columns values(mother.table->columns.size());
  reading.finder(mother.table->id).read_rows({&mother.id, 1}, key, values);
  for (std::size_t at = 0; at < key.size(); ++at) it.row[own.columns[at]] = values[key[at]];
  it.row.resize(table.width());
  for (const table::Index& index : table.indexes) {
    if (!index.link) continue;
    const auto list = static_cast<Word>(index.set()->number);
    const std::string prefix = table::key_in(table, index.columns, it.row, 0);
    if (&index != &own && find_key(reading, index.link->owners(), prefix).table == nullptr)
      throw Failure{SODA_NO_SECONDARY_MOTHER, "there is no mother record for {}",
                    it.set->members[it.member].record->end_of(list, Kind::mref)->name};
    assign(it.row[index.link->place],
           &index == &own
               ? place_after(reading, list, prefix, it.scan.key())
               : value::word_key(-static_cast<Word>(reading.view().trees.last_place + 1)));
  }
  return it.scan.prefix() + kRank + std::string{it.row[own.link.value().place].string(0)};
}

int Dbms::erase(State& it) {
  require_usage(it, SODA_DELETE);
  const int state = std::exchange(it.record_state, SODA_EMPTY);
  if (state == SODA_EMPTY)
    throw Failure{SODA_NO_CURRENT_RECORD, "{} has no current record", it.set->name};
  if (state == SODA_NEW_CURREC) return SODA_OK;
  write(it, [&](table::Reading& reading) {
    it.row = read_current(it, reading);
    for (const table::LinkFrom& link : table::links_from(*it.base->catalog, it.table().id)) {
      table::Finder& entries = reading.finder(link.index->id);
      if (!entries.seek_from({view(it.key)}) || !entries.key().starts_with(view(it.key))) continue;
      it.record_state = state;
      throw Failure{SODA_HAS_DAUGHTERS, "the current record of {} has daughters in {}",
                    it.set->name, link.members->name};
    }
    const Record record{it.set->members[it.member], it.row};
    log(it, SODA_DELETE, true, &record);
    table::Client& client = it.base->client;
    client.change([&] { client.transaction().erase(it.table().id, {&it.id, 1}); }, true);
  });
  for (State& other : states_) {
    if (other.record_state != SODA_DB_CURREC || !share_file(it, other)) continue;
    other.is_removed |= other.table().id == it.table().id && other.id == it.id;
    if (it.set->type != SODA_TYPE_B || other.id <= it.id) continue;
    other.record_state = SODA_EMPTY;
    other.is_open = false;
  }
  log(it, SODA_DELETE, false);
  return SODA_OK;
}

}  // namespace reliquary::soda
