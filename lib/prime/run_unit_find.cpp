// The part of RunUnit that is FIND, and set selection.

#include <algorithm>

#include "prime/run_unit.h"
#include "table/index.h"
#include "table/sets.h"
#include "value/key.h"

namespace reliquary::prime {
namespace {

using table::Position;
using value::Word;

/// Moves to the entry after or before `from`, or with none to the first or last, that has `prefix`.
bool step_within(table::Finder& index, std::string_view prefix, std::optional<Position> from,
                 bool forward) {
  const std::string end = from || forward ? "" : std::string{prefix} + value::kAfterEveryKey;
  const bool is_at_one = index.seek_from(from ? Position{from->key, from->id + (forward ? 1 : 0)}
                                              : Position{forward ? prefix : end});
  return (forward ? is_at_one : index.step(false)) && index.key().starts_with(prefix);
}

}  // namespace

std::optional<RunUnit::Entry> RunUnit::neighbour(std::size_t set, Word owner,
                                                 std::optional<Position> from, bool forward,
                                                 std::optional<std::size_t> record, bool sees_all) {
  const std::string prefix = table::owner_prefix(owner);
  std::optional<Entry> best;
  for (const Member& member : schema_.sets[set].members) {
    if (record.value_or(member.record) != member.record ||
        (!sees_all && subschema_.records[member.record].name.empty()))
      continue;
    table::Finder& index = client_.reading().finder(index_of(set, member.record).id);
    if (!step_within(index, prefix, from, forward)) continue;
    if (!best ||
        (Position{index.key(), index.id()} < Position{best->index->key(), best->key}) == forward)
      best = {member.record, index.id(), &index};
  }
  return best;
}

Reason RunUnit::step_in_set(std::size_t set, Step step) {
  require_set(set, Act::find);
  SetCurrent& current = resolve(set);
  const Word owner = current.owner;
  const std::optional<std::size_t> record = statement_->record;
  const Word count = step == Step::nth ? operands_->number : 1;
  const bool forward =
      step == Step::first || step == Step::next || (step == Step::nth && count > 0);
  const bool goes_on = (step == Step::next || step == Step::prior) && !current.entry.empty();
  std::optional<Entry> found;
  const bool has_one_index = schema_.sets[set].members.size() == 1 || record == current.at.record;
  table::Finder* index = goes_on && has_one_index && current.rank != UINT64_MAX
                             ? &client_.reading().finder(index_of(set, current.at.record).id)
                             : nullptr;
  if (index != nullptr && index->rank() == current.rank) {
    if (index->step(forward) && index->key().starts_with(table::owner_prefix(owner)))
      found = {current.at.record, index->id(), index};
  } else if (count != 0) {
    found = neighbour(
        set, owner, goes_on ? std::optional{Position{current.entry, current.at.key}} : std::nullopt,
        forward, record);
  }
  for (Word left = count; found && left != 1 && left != -1; left -= forward ? 1 : -1)
    found = neighbour(set, owner, Position{std::string{found->index->key()}, found->key}, forward,
                      record);
  if (!found) return Reason::end;
  arrive(locate(found->record, found->key));
  if (is_suppressed(set)) return Reason::ok;
  current.owner = owner;
  current.entry = found->index->key();
  current.reading = client_.readings();
  current.rank = found->index->rank();
  return Reason::ok;
}

RunUnit::Current RunUnit::next_in_area(std::size_t area, Word from, bool forward) {
  Current best;
  for (std::size_t record = 0; record < schema_.records.size(); ++record) {
    if (statement_->record.value_or(record) != record || subschema_.records[record].name.empty() ||
        std::ranges::count(schema_.records[record].areas, area) == 0)
      continue;
    require_record(record);
    table::Finder& rows = rows_of(record);
    const bool is_at_one = rows.seek_from({{}, from + (forward ? 1 : 0)});
    for (bool more = forward ? is_at_one : rows.step(false);
         more && (!best || (rows.id() < best.key) == forward); more = rows.step(forward)) {
      const Current it = locate(record, rows.id());
      if (it.area != area) continue;
      best = it;
      break;
    }
  }
  return best;
}

Reason RunUnit::step_in_area(std::size_t area, Step step) {
  require_open(area);
  const Word count = step == Step::nth ? operands_->number : 1;
  const bool forward =
      step == Step::first || step == Step::next || (step == Step::nth && count > 0);
  Current found{forward ? 0 : INT64_MAX};
  if (step == Step::next || step == Step::prior) {
    found = currency_.areas[area];
    if (!found)
      throw Refusal{Reason::no_currency, "{} has no current record", subschema_.areas[area]};
  }
  for (Word left = count; left != 0; left -= left > 0 ? 1 : -1) {
    found = next_in_area(area, found.key, forward);
    if (!found) break;
  }
  return found && count != 0 ? arrive(found) : Reason::end;
}

/// Appends the work area's value for an item: its own, or that of a member's alias for it.
void RunUnit::take(const ItemId& id, const std::vector<Member::Alias>& aliases, std::size_t member,
                   value::Column& out) {
  const auto alias = std::ranges::find(aliases, id, &Member::Alias::original);
  const ItemId source = alias != aliases.end() ? ItemId{member, alias->item} : id;
  if (subschema_.field(source).name.empty())
    throw Refusal{Reason::not_in_subschema, "the item {} is not in the subschema",
                  schema_.item(source).name};
  out.reset(schema_.item(id).format->type.layout());
  area_.read(source, {}, out);
}

/// By its CALC key, and after any record that is given; or by its DIRECT key. 0 if there is none.
Word RunUnit::find_calc(std::size_t record, Word after, const std::vector<Member::Alias>& aliases,
                        std::size_t member) {
  const Record& it = schema_.records[record];
  require_record(record);
  if (it.key_item) {
    take({record, *it.key_item}, aliases, member, cell_);
    return rows_of(record).seek(cell_.word(0)) ? cell_.word(0) : 0;
  }
  require_loaded("CALC OF RECORD", it.name);
  key_.clear();
  for (const std::size_t item : it.calc) {
    take({record, item}, aliases, member, cell_);
    value::append_key(key_, cell_, 0, it.items[item].format->type.filler());
  }
  table::Finder& index = client_.reading().finder(tables_[record].calc->id);
  if (after == 0 && it.duplicates != Duplicates::first) return index.find(view(key_)).value_or(0);
  const bool forward = it.duplicates != Duplicates::first;
  const bool is_found = after != 0
                            ? step_within(index, view(key_), Position{view(key_), after}, forward)
                            : step_within(index, view(key_), {}, forward);
  return is_found ? index.id() : 0;
}

/// The first member, after any that is given, whose `items` have the values in the same columns.
Word RunUnit::search(std::size_t set, std::size_t record, Word owner, const Positions& items,
                     const value::Columns& values, const table::Block* after) {
  const table::Table& table = table_of(record);
  table::ColumnList columns;
  for (const std::size_t item : items) columns.push_back(schema_.item({record, item}).column);
  const table::Index* chosen = &index_of(set, record);
  for (const table::Index& index : table.indexes) {
    if (index.is_search() && index.set()->number == number_of_set(set) &&
        std::ranges::is_permutation(std::span{index.columns}.subspan(1), columns))
      chosen = &index;
  }
  base::Bytes prefix;
  prefix += table::owner_prefix(owner);
  for (const std::size_t column : std::span{chosen->columns}.subspan(1))
    value::append_key(prefix, values[column], 0, table.columns[column].type.filler());
  const auto& keys = chosen->set()->keys;
  if (!chosen->is_search() &&
      std::ranges::is_permutation(keys, columns, {}, &table::Membership::Key::column))
    table::append_order(prefix, table, *chosen->set(), values, 0);
  const table::Block entry =
      after != nullptr ? table::entries_for(table, *chosen, *after) : table::Block{};
  table::Finder& index = client_.reading().finder(chosen->id);
  for (bool more = step_within(
           index, view(prefix),
           after != nullptr ? std::optional{table::position_at(entry, 0)} : std::nullopt, true);
       more; more = index.step(true) && index.key().starts_with(view(prefix))) {
    if (std::ranges::all_of(columns, [&](std::size_t column) {
          return read(record, index.id(), column).same(0, values[column], 0);
        }))
      return index.id();
  }
  return 0;
}

/// 0 if there is none. `asking` is the member whose aliases count.
Word RunUnit::select_owner(std::size_t set, const Member& member, const Member& asking) {
  const std::optional<std::size_t> owner = schema_.sets[set].owner;
  if (!owner) return table::kSingular;
  if (!member.locates_owner) return resolve(set).owner;
  const Record& record = schema_.records[*owner];
  require_key(record, Act::find);
  if (record.location != Record::Location::via)
    return find_calc(*owner, 0, asking.aliases, asking.record);
  require_set(record.via, Act::find);
  const Word above = select_owner(record.via, *schema_.sets[record.via].member(*owner), asking);
  value::Columns values(table_of(*owner).width());
  for (const std::size_t item : member.owner_items)
    take({*owner, item}, asking.aliases, asking.record, values[record.items[item].column]);
  return above != 0 ? search(record.via, *owner, above, member.owner_items, values, nullptr) : 0;
}

Reason RunUnit::perform(const dml::FindKey& /*it*/) {
  const Current found = find_key(operands_->number);
  return found && statement_->record.value_or(found.record) == found.record ? arrive(found)
                                                                            : Reason::not_found;
}

Reason RunUnit::perform(const dml::FindCurrent& it) {
  const Current found = current_of(it.of);
  if (statement_->record.value_or(found.record) != found.record)
    throw Refusal{Reason::wrong_record, "that current record is a {}",
                  subschema_.records[found.record].name};
  if (!it.owner_in) return arrive(found);
  const Set& set = schema_.sets[*it.owner_in];
  require_set(*it.owner_in, Act::find);
  if (set.owner == found.record) return arrive(found);
  const Word owner =
      set.member(found.record) != nullptr ? owner_of(*set.member(found.record), found.key) : 0;
  if (owner == 0)
    throw Refusal{Reason::not_member, "that record is not a member of {}",
                  subschema_.sets[*it.owner_in]};
  require_record(set.owner.value());
  return arrive(locate(*set.owner, owner));
}

Reason RunUnit::perform(const dml::FindStep& it) {
  return it.of.kind == Indicator::Kind::set ? step_in_set(it.of.at, it.step)
                                            : step_in_area(it.of.at, it.step);
}

Reason RunUnit::perform(const dml::FindOwner& it) {
  const std::size_t owner = schema_.sets[it.set].owner.value();
  require_set(it.set, Act::find);
  require_record(owner);
  return arrive(locate(owner, resolve(it.set).owner));
}

Reason RunUnit::perform(const dml::FindCalc& it) {
  const std::size_t record = statement_->record.value();
  const Positions& areas = schema_.records[record].areas;
  if (std::ranges::none_of(areas, [&](std::size_t area) { return modes_[area].has_value(); }))
    require_open(areas.front());
  require_key(schema_.records[record], Act::find);
  const Word after = it.is_duplicate ? currency_.records[record].key : 0;
  if (it.is_duplicate && after == 0)
    throw Refusal{Reason::no_currency, "{} has no current record", subschema_.records[record].name};
  const Word key = find_calc(record, after, {}, record);
  return key != 0 ? arrive(locate(record, key)) : Reason::not_found;
}

Reason RunUnit::perform(const dml::FindVia& it) {
  const std::size_t record = statement_->record.value();
  const Member& member = *schema_.sets[it.set].member(record);
  require_set(it.set, Act::find);
  const Word owner = it.is_current ? resolve(it.set).owner : select_owner(it.set, member, member);
  value::Columns values(table_of(record).width());
  for (const std::size_t item : it.items)
    take({record, item}, {}, record, values[schema_.item({record, item}).column]);
  const Word key = owner != 0 ? search(it.set, record, owner, it.items, values, nullptr) : 0;
  return key != 0 ? arrive(locate(record, key)) : Reason::not_found;
}

Reason RunUnit::perform(const dml::FindDuplicate& it) {
  require_set(it.set, Act::find);
  const Current from = current_of({Indicator::Kind::set, it.set});
  if (from.record != statement_->record)
    throw Refusal{Reason::wrong_record, "the current record of {} is a {}", subschema_.sets[it.set],
                  subschema_.records[from.record].name};
  const table::Block row = read_row(from.record, from.key);
  const Word owner = owner_of(*schema_.sets[it.set].member(from.record), from.key);
  if (owner == 0)
    throw Refusal{Reason::no_currency, "the current record of {} has been removed",
                  subschema_.sets[it.set]};
  const Word key = search(it.set, from.record, owner, it.items, row.columns, &row);
  return key != 0 ? arrive(locate(from.record, key)) : Reason::not_found;
}

}  // namespace reliquary::prime
