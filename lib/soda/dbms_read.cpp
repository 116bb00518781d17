// The part of Dbms that is GET, LOOKUP, NEXT and NEWSET.

#include <algorithm>

#include "soda/dbms.h"
#include "soda/tables.h"
#include "table/sets.h"

namespace reliquary::soda {

/// What the ident specification says now: a key, which goes in `key`, or a recno.
table::Position Dbms::given_position(const State& it, std::string& key) const {
  const Set& set = *it.set;
  if (set.ident.empty()) return {};
  if (set.type != SODA_TYPE_M) {
    const Word recno = variables_.word(set.ident.front().left.value);
    if (!fits(recno, Kind::recno))
      throw Failure{SODA_SPILL, "spill: {} is too much for a recno", recno};
    return {{}, recno};
  }
  const table::Table& table = *it.tables.front();
  value::Columns row = empty_row(*set.members.front().record, table);
  transfer_to_fields(set.members.front().key, variables_, row);
  key = table::key_in(table, table.indexes.front().columns, row, 0);
  return {key};
}

Dbms::Found Dbms::find_key(table::Reading& reading, const std::vector<table::ObjectId>& tables,
                           std::string_view key) {
  for (const table::ObjectId id : tables) {
    const table::Table& table = reading.view().catalog->table(id);
    if (const auto found = reading.finder(table.indexes.front().id).find(key))
      return {&table, *found};
  }
  return {};
}

Dbms::Found Dbms::find_mother(const State& it, table::Reading& reading) {
  const Found mother = find_key(
      reading, chain_of(*it.tables.front(), it.set->list).link.value().owners(), it.scan.prefix());
  if (mother.table == nullptr)
    throw Failure{SODA_MOTHER_REMOVED, "the mother record of {} has been removed since newset",
                  it.set->name};
  return mother;
}

int Dbms::get(State& it, int operation) {
  if (operation == SODA_GET) it.record_state = SODA_EMPTY;
  require_usage(it, operation);
  std::string key;
  const Word recno = given_position(it, key).id;
  log(it, operation, true);
  table::Reading& reading = look(*it.base);
  for (std::size_t at = 0; at < it.tables.size(); ++at) {
    const table::Table& table = *it.tables[at];
    const Member& member = it.set->members[at];
    const Word id =
        table.has_dbkey ? recno : reading.finder(table.indexes.front().id).find(key).value_or(0);
    table::Finder& rows = reading.finder(table.id);
    if (id <= 0 || !rows.seek(id)) continue;
    cells_.resize(std::max(cells_.size(), table.columns.size()));
    for (const std::size_t column : member.columns) cells_[column].reset(table.layout_at(column));
    rows.read_rows({&id, 1}, member.columns, cells_);
    it.base->client.confirm();
    const Record record{member, cells_, 0, id};
    if (!is_in_set(record, variables_)) break;
    if (operation == SODA_LOOKUP) return SODA_OK;
    it.member = at;
    it.key.clear();
    it.key += key;
    return arrive(it, operation, record);
  }
  it.base->client.confirm();
  return SODA_NO_RECORD;
}

int Dbms::next(State& it) {
  if (!it.set->has(bit(SODA_NEXT))) require_usage(it, SODA_NEXT);
  it.record_state = SODA_EMPTY;
  require_open(it);
  if (it.is_at_start) find_mother(it, look(*it.base));
  it.is_at_start = false;
  log(it, SODA_NEXT, true);
  for (table::Client& client = it.base->client;;) {
    if (!client.is_unchanged() || !it.scan.is_filled(client.readings())) {
      table::Reading& reading = look(*it.base);
      it.scan.fill(reading, client.readings());
    }
    const Scan::Lane* lane = it.scan.take();
    if (lane == nullptr) break;
    const std::size_t row = lane->next - 1;
    const Record record{it.set->members[lane->number], lane->rows.columns, row,
                        lane->rows.ids.word(row)};
    if (!is_in_set(record, variables_)) continue;
    it.member = lane->number;
    it.key.clear();
    it.key += it.scan.key();
    return arrive(it, SODA_NEXT, record);
  }
  it.is_open = false;
  return SODA_NO_RECORD;
}

int Dbms::arrive(State& it, int operation, const Record& record) {
  log(it, operation, false, &record);
  transfer_to_variables(record, variables_);
  it.record_state = SODA_DB_CURREC;
  it.id = record.id;
  it.is_removed = false;
  note_recno(it);
  return SODA_OK;
}

int Dbms::newset(State& it) {
  const Set& set = *it.set;
  it.record_state = SODA_EMPTY;
  it.is_open = false;
  require_usage(it, SODA_NEWSET);
  if (set.mother_set != 0) {
    const State& mother = states_[static_cast<std::size_t>(set.mother_set)];
    if (mother.record_state != SODA_DB_CURREC)
      throw Failure{SODA_NO_MOTHER, "{} has no current record that was read", mother.set->name};
    const RecordType& type = *mother.set->members[mother.member].record;
    if (type.end_of(set.list, Kind::dref) == nullptr)
      throw Failure{SODA_WRONG_MOTHER, "a {} has no {}", type.name, set.name};
    it.scan.start(std::string{view(mother.key)}, {view(mother.key)});
  } else {
    std::string key;
    const table::Position from = given_position(it, key);
    if (from.id > 0) {
      table::Reading& reading = look(*it.base);
      if (std::ranges::none_of(
              family_of(*it.base->catalog, *it.tables.front()),
              [&](table::ObjectId id) { return reading.finder(id).seek_from(from); }))
        throw Failure{SODA_PAST_END, "{} ends before recno {}", set.physical, from.id};
    }
    it.scan.start({}, from);
  }
  log(it, SODA_NEWSET, true);
  it.is_open = true;
  it.is_at_start = set.mother_set != 0;
  log(it, SODA_NEWSET, false);
  return SODA_OK;
}

}  // namespace reliquary::soda
