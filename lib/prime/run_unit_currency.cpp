// The part of RunUnit that knows which records are current, and the statements that ask.

#include <algorithm>

#include "prime/run_unit.h"
#include "table/index.h"
#include "table/sets.h"

namespace reliquary::prime {

using value::Word;

const table::Index& RunUnit::index_of(std::size_t set, std::size_t record) const {
  const table::Index* index = table::index_of_set(table_of(record), number_of_set(set));
  if (index == nullptr) base::ByteReader::malformed();
  return *index;
}

const value::Column& RunUnit::read(std::size_t record, Word key, std::size_t column) {
  table::Finder& rows = rows_of(record);
  if (!rows.seek(key))
    throw Refusal{Reason::no_currency, "the current {} has been deleted",
                  subschema_.records[record].name};
  cell_.reset(table_of(record).layout_at(column));
  rows.read(column, cell_);
  return cell_;
}

table::Block RunUnit::read_row(std::size_t record, Word key) {
  table::Block row{read(record, key, 0), value::Columns(table_of(record).width())};
  table::Finder& rows = rows_of(record);
  for (std::size_t column = 0; column < row.columns.size(); ++column)
    rows.read(column, row.columns[column]);
  return row;
}

/// 0 if it has none.
Word RunUnit::owner_of(const Member& member, Word key) {
  return read(member.record, key, member.column).word(0);
}

RunUnit::Current RunUnit::locate(std::size_t record, Word key) {
  const Record& it = schema_.records[record];
  if (it.areas.size() == 1) return {key, record, it.areas.front()};
  const std::string_view name = read(record, key, it.items[it.area_item.value()].column).string(0);
  const auto area = std::ranges::find(
      it.areas, name, [&](std::size_t at) -> std::string_view { return schema_.areas[at].name; });
  if (area == it.areas.end()) base::ByteReader::malformed();
  return {key, record, *area};
}

RunUnit::Current RunUnit::find_key(Word key) {
  for (std::size_t record = 0; record < tables_.size(); ++record) {
    if (key > 0 && rows_of(record).seek(key)) return locate(record, key);
  }
  return {};
}

RunUnit::Current RunUnit::current_of(const Indicator& of) {
  using Kind = Indicator::Kind;
  const Current it = of.kind == Kind::run_unit ? currency_.run_unit
                     : of.kind == Kind::set
                         ? currency_.sets[of.at].at
                         : (of.kind == Kind::area ? currency_.areas : currency_.records)[of.at];
  const bool has_left = of.kind == Kind::set && currency_.sets[of.at].has_left;
  if (it && !has_left && rows_of(it.record).seek(it.key)) return it;
  const std::string name =
      of.kind == Kind::run_unit ? "the run-unit"
      : of.kind == Kind::record
          ? subschema_.records[of.at].name
          : (of.kind == Kind::area ? subschema_.areas : subschema_.sets)[of.at];
  throw Refusal{Reason::no_currency, "{} has no current record{}", name,
                it ? ": it has been deleted or removed" : ""};
}

RunUnit::Current RunUnit::object(bool for_update) {
  const Current it = current_of({});
  if (statement_->record.value_or(it.record) != it.record)
    throw Refusal{Reason::wrong_record, "the current record of the run-unit is a {}, not a {}",
                  subschema_.records[it.record].name, subschema_.records[*statement_->record].name};
  require_open(it.area, for_update);
  require_record(it.record);
  return it;
}

RunUnit::SetCurrent& RunUnit::resolve(std::size_t set) {
  const Set& it = schema_.sets[set];
  SetCurrent& current = currency_.sets[set];
  if (!current.at && !it.owner) current = {.owner = table::kSingular};
  if (current.at && current.reading != client_.readings()) {
    const auto [key, record, area] = current.at;
    current.rank = UINT64_MAX;
    if (record == it.owner) {
      current.owner = key;
    } else if (!current.has_left && rows_of(record).seek(key) &&
               owner_of(*it.member(record), key) != 0) {
      current.owner = cell_.word(0);
      current.entry =
          table::entries_for(table_of(record), index_of(set, record), read_row(record, key))
              .columns.front()
              .string(0);
    }
    if (current.owner == 0 || (it.owner && !rows_of(*it.owner).seek(current.owner)))
      throw Refusal{Reason::no_currency, "the current record of {}, or its owner, has been deleted",
                    subschema_.sets[set]};
    current.reading = client_.readings();
  }
  if (!current.at && it.owner)
    throw Refusal{Reason::no_currency, "{} has no current record", subschema_.sets[set]};
  return current;
}

bool RunUnit::is_suppressed(std::size_t set) const {
  const auto has = [&](const Suppression& it) {
    return it.all_sets || std::ranges::find(it.sets, set) != it.sets.end();
  };
  return has(suppressed_) || has(statement_->suppressed) || subschema_.sets[set].empty();
}

void RunUnit::make_current_of(std::size_t set, const Current& it) {
  if (is_suppressed(set)) return;
  SetCurrent& current = currency_.sets[set];
  const bool is_owner = schema_.sets[set].owner == it.record;
  current.at = it;
  current.has_left = false;
  current.owner = is_owner ? it.key : 0;
  current.entry.clear();
  current.reading = is_owner ? client_.readings() : 0;
  current.rank = UINT64_MAX;
}

void RunUnit::make_current(const Current& it) {
  const Record& record = schema_.records[it.record];
  for (const Tenancy& tenancy : record.tenancies) {
    const Member& member = schema_.member(tenancy);
    if ((member.is_automatic && member.is_mandatory) || owner_of(member, it.key) != 0)
      make_current_of(tenancy.set, it);
  }
  for (const std::size_t set : record.owned) make_current_of(set, it);
  currency_.run_unit = it;
  if (!suppressed_.record && !statement_->suppressed.record) currency_.records[it.record] = it;
  if (!suppressed_.area && !statement_->suppressed.area) currency_.areas[it.area] = it;
}

/// The end of every FIND.
Reason RunUnit::arrive(const Current& it) {
  require_record(it.record);
  require_open(it.area);
  require_key(schema_.records[it.record], Act::find);
  make_current(it);
  // GET most often follows.
  if (table::Finder& rows = rows_of(it.record); rows.seek(it.key)) rows.prefetch();
  return Reason::ok;
}

Reason RunUnit::perform(const dml::IfEmpty& it) {
  require_set(it.set, Act::find);
  holds_ =
      neighbour(it.set, resolve(it.set).owner, {}, true, {}, true).has_value() == it.is_negated;
  return Reason::ok;
}

Reason RunUnit::perform(const dml::IfTenant& it) {
  const Current current = object(false);
  const Record& record = schema_.records[current.record];
  const auto is_asked = [&](std::size_t set) {
    return it.set.value_or(set) == set && !subschema_.sets[set].empty();
  };
  const bool is_owner = it.as_owner && std::ranges::any_of(record.owned, is_asked);
  const bool is_member =
      it.as_member && std::ranges::any_of(record.tenancies, [&](const Tenancy& each) {
        return is_asked(each.set) && owner_of(schema_.member(each), current.key) != 0;
      });
  holds_ = (is_owner || is_member) != it.is_negated;
  return Reason::ok;
}

Reason RunUnit::perform(const dml::Move& it) {
  using What = dml::Move::What;
  const Current current = it.of ? current_of(*it.of) : find_key(operands_->number);
  if (!current) return Reason::not_found;
  require_record(current.record);
  operands_->number = current.key;
  operands_->text = it.what == What::area_name ? subschema_.areas[current.area]
                                               : subschema_.records[current.record].name;
  return Reason::ok;
}

}  // namespace reliquary::prime
