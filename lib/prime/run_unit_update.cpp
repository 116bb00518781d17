// The part of RunUnit that is STORE, MODIFY, DELETE, INSERT and REMOVE. Each plans its change
// first, makes it in one statement of the table layer, and only then moves any currency.

#include <algorithm>

#include "prime/run_unit.h"
#include "table/sets.h"
#include "value/key.h"

namespace reliquary::prime {
namespace {

using value::Word;

/// A DIRECT key may be no higher, so that a stray value cannot use up all the keys.
constexpr Word kMostDirectKey = (Word{1} << 48U) - 1;

void assign(value::Column& column, std::optional<Word> word) {
  column.reset(column.layout());
  word ? column.push(*word) : column.push_missing();
}

}  // namespace

/// Gives a row an owner; and its place, where that depends on the current record of the set.
void RunUnit::join(std::size_t set, const Member& member, Word owner, value::Columns& row) {
  const Set& it = schema_.sets[set];
  if (owner == 0)
    throw Refusal{Reason::not_found, "no {} is the owner that {} selects",
                  schema_.records[it.owner.value()].name, it.name};
  assign(row[member.column], owner);
  if (member.place_column == 0) return;
  assign(row[member.place_column], {});
  if (it.order != Set::Order::next && it.order != Set::Order::prior) return;
  const bool forward = it.order == Set::Order::next;
  pin(set);
  const SetCurrent& current = currency_.sets[set];
  const std::string near = current.at && current.owner == owner ? current.entry : "";
  const auto from = near.empty()
                        ? std::nullopt
                        : std::optional{table::Position{near, forward ? table::kMostDbkey : 0}};
  const auto other = neighbour(set, owner, from, forward, {}, true);
  const std::string far{other ? other->index->key() : ""};
  const auto place_in = [&](std::string_view entry) {
    return entry.substr(
        entry.empty() ? 0 : table::owner_prefix(owner).size() + value::word_key(0).size());
  };
  row[member.place_column].reset(value::Layout::strings);
  row[member.place_column].push(
      table::place_between(place_in(forward ? near : far), place_in(forward ? far : near),
                           client_.reading().view().trees.last_place + 1));
}

void RunUnit::write_row(const table::Table& table, Word id, const value::Columns& old,
                        const value::Columns& row) {
  table::ColumnList columns;
  value::Columns values;
  for (std::size_t column = 0; column < row.size(); ++column) {
    if (row[column].same(0, old[column], 0)) continue;
    columns.push_back(column);
    values.push_back(row[column]);
  }
  if (!columns.empty()) client_.transaction().update(table.id, {&id, 1}, columns, values);
}

/// Works out where a set's current record is, if it can, before that may be lost.
void RunUnit::pin(std::size_t set) {
  try {
    if (currency_.sets[set].at) resolve(set);
  } catch (const Refusal&) {
    // Whatever needs it will say so.
  }
}

bool RunUnit::has_calc_key(std::size_t record, const value::Columns& row) {
  const table::Index& index = *tables_[record].calc;
  key_.clear();
  for (const std::size_t column : index.columns)
    value::append_key(key_, row[column], 0, table_of(record).columns[column].type.filler());
  return client_.reading().finder(index.id).find(view(key_)).has_value();
}

Reason RunUnit::perform(const dml::Store& /*it*/) {
  const std::size_t at = statement_->record.value();
  const Record& record = schema_.records[at];
  require_record(at);
  std::size_t area = record.areas.front();
  if (record.areas.size() > 1) {
    take({at, record.area_item.value()}, {}, at, cell_);
    const auto named =
        base::find_name({subschema_.areas.begin(), subschema_.areas.end()}, cell_.string(0));
    if (cell_.string(0).empty() || !named || std::ranges::count(record.areas, *named) == 0)
      throw Refusal{Reason::bad_area, "{} is {}, which is not an area of {}",
                    record.items[*record.area_item].name, base::quote(cell_.string(0)),
                    record.name};
    area = *named;
  }
  require_open(area, true);
  require_key(record, Act::store);
  const Image nothing(record.parts.size());
  Image image = take_image(at, nothing, {}, Act::store);
  value::Columns& row = image.front().begin()->second.values;
  if (record.area_item) {
    value::Column& name = row[record.items[*record.area_item].column];
    name.reset(value::Layout::strings);
    name.push(schema_.areas[area].name);
  }
  if (record.key_item) {
    take({at, *record.key_item}, {}, at, row[0]);
    const Word wish = row[0].word(0);
    if (wish > kMostDirectKey)
      throw Refusal{Reason::bad_value, "a DIRECT key is at most {}, not {}", kMostDirectKey, wish};
    if (wish < 1 || find_key(wish)) assign(row[0], {});
  }
  for (const Tenancy& tenancy : record.tenancies) {
    const Member& member = schema_.member(tenancy);
    if (!member.is_automatic) continue;
    require_set(tenancy.set, Act::insert);
    join(tenancy.set, member, select_owner(tenancy.set, member, member), row);
  }
  // The table layer tries a row's checks and sets before it stores it, but its keys only after.
  const bool is_sure = record.parts.size() == 1 &&
                       (record.duplicates != Duplicates::refused || !has_calc_key(at, row));
  Word key = 0;
  change(
      [&] {
        key = client_.transaction().insert(table_of(at).id, std::move(row)).word(0);
        write_parts(at, key, nothing, image);
      },
      is_sure);
  make_current({key, at, area});
  return Reason::ok;
}

Reason RunUnit::perform(const dml::Modify& it) {
  const Current current = object(true);
  require_key(schema_.records[current.record], Act::modify);
  const Image old = read_image(current);
  Image image = it.has_items ? take_image(current.record, old, it.items, Act::modify) : old;
  value::Columns& row = image.front().begin()->second.values;
  for (const std::size_t set : it.sets) {
    const Member* member = schema_.sets[set].member(current.record);
    if (member == nullptr || row[member->column].is_missing(0))
      throw Refusal{Reason::not_member, "this record is not a member of {}", subschema_.sets[set]};
    for (const Act act : {Act::remove, Act::insert}) {
      require_set(set, act);
      require_key(schema_.records[current.record], act);
    }
    const Word owner = select_owner(set, *member, *member);
    if (owner != row[member->column].word(0)) join(set, *member, owner, row);
  }
  change([&] {
    write_row(table_of(current.record), current.key, old.front().begin()->second.values, row);
    write_parts(current.record, current.key, old, image);
  });
  for (const std::size_t set : it.sets) make_current_of(set, current);
  return Reason::ok;
}

/// The sets that a record is to join or leave: those that are named, or else all that it can.
Positions RunUnit::tenancies(const Current& it, const Positions& named, bool joins) {
  const Record& record = schema_.records[it.record];
  require_key(record, joins ? Act::insert : Act::remove);
  Positions sets = named;
  for (const Tenancy& tenancy : named.empty() ? record.tenancies : std::vector<Tenancy>{}) {
    const Member& member = schema_.member(tenancy);
    if (!subschema_.sets[tenancy.set].empty() && (owner_of(member, it.key) == 0) == joins &&
        (joins || !member.is_mandatory))
      sets.push_back(tenancy.set);
  }
  for (const std::size_t set : sets) {
    const Member* member = schema_.sets[set].member(it.record);
    const std::string& name = subschema_.sets[set];
    require_set(set, joins ? Act::insert : Act::remove);
    if (member == nullptr)
      throw Refusal{Reason::wrong_record, "a {} is never a member of {}", record.name, name};
    if (joins && member->is_mandatory && member->is_automatic)
      throw Refusal{Reason::never_manual, "a {} is always a member of {}", record.name, name};
    if (!joins && member->is_mandatory)
      throw Refusal{Reason::mandatory, "a {} is a mandatory member of {}", record.name, name};
    if ((owner_of(*member, it.key) == 0) != joins)
      throw Refusal{joins ? Reason::is_member : Reason::not_member, "this {} is {} a member of {}",
                    record.name, joins ? "already" : "not", name};
  }
  return sets;
}

Reason RunUnit::perform(const dml::Insert& it) {
  const Current current = object(true);
  const Positions sets = tenancies(current, it.sets, true);
  const value::Columns old = read_row(current.record, current.key).columns;
  value::Columns row = old;
  for (const std::size_t set : sets)
    join(set, *schema_.sets[set].member(current.record), resolve(set).owner, row);
  change([&] { write_row(table_of(current.record), current.key, old, row); });
  for (const std::size_t set : sets) make_current_of(set, current);
  return Reason::ok;
}

Reason RunUnit::perform(const dml::Remove& it) {
  const Current current = object(true);
  const Positions sets = tenancies(current, it.sets, false);
  const value::Columns old = read_row(current.record, current.key).columns;
  value::Columns row = old;
  for (const std::size_t set : sets) {
    pin(set);
    assign(row[schema_.sets[set].member(current.record)->column], {});
  }
  change([&] { write_row(table_of(current.record), current.key, old, row); });
  for (const std::size_t set : sets)
    currency_.sets[set].has_left |= currency_.sets[set].at.key == current.key;
  return Reason::ok;
}

bool RunUnit::has_other_owner(const Current& it, const Cull& plan) {
  return std::ranges::any_of(schema_.records[it.record].tenancies, [&](const Tenancy& tenancy) {
    const Word owner = owner_of(schema_.member(tenancy), it.key);
    const auto type = schema_.sets[tenancy.set].owner;
    return owner != 0 &&
           !(type && plan.doomed.contains(*type) && plan.doomed.at(*type).contains(owner));
  });
}

RunUnit::Cull RunUnit::cull(const Current& first, Act act) {
  Cull plan{{{first.record, {first.key}}}};
  for (std::vector<Current> owners{first}; !owners.empty();) {
    const Current it = owners.back();
    owners.pop_back();
    require_key(schema_.records[it.record], act);
    for (const std::size_t set : schema_.records[it.record].owned) {
      if (!state_.unloaded.empty()) require_set(set, Act::erase);
      for (const Member& member : schema_.sets[set].members) {
        table::Finder& index = client_.reading().finder(index_of(set, member.record).id);
        const std::string prefix = table::owner_prefix(it.key);
        for (bool more = index.seek_from({prefix}); more && index.key().starts_with(prefix);
             more = index.step(true)) {
          if (act == Act::erase)
            throw Refusal{Reason::has_members,
                          "this {} owns members of {}; DELETE ONLY, SELECTIVE or ALL says what "
                          "becomes of them",
                          schema_.records[it.record].name, schema_.sets[set].name};
          const Current found = locate(member.record, index.id());
          require_set(set, Act::remove);
          require_record(found.record);
          require_open(found.area, true);
          const bool goes = member.is_mandatory || act == Act::erase_all ||
                            (act == Act::erase_selective && !has_other_owner(found, plan));
          if (!goes) plan.freed[{set, found.record}].insert(found.key);
          if (goes && plan.doomed[found.record].insert(found.key).second) owners.push_back(found);
        }
      }
    }
  }
  for (auto& [where, keys] : plan.freed) {
    std::erase_if(
        keys, [&, record = where.second](Word key) { return plan.doomed[record].contains(key); });
    if (!keys.empty()) require_key(schema_.records[where.second], Act::remove);
  }
  return plan;
}

Reason RunUnit::perform(const dml::Delete& it) {
  const Cull plan = cull(object(true), it.act);
  for (std::size_t set = 0; set < schema_.sets.size(); ++set) pin(set);
  change([&] {
    for (const auto& [where, keys] : plan.freed) {
      value::Columns none(1);
      while (none.front().size() < keys.size()) none.front().push_missing();
      client_.transaction().update(table_of(where.second).id,
                                   std::vector<Word>{keys.begin(), keys.end()},
                                   {schema_.sets[where.first].member(where.second)->column}, none);
    }
    for (const auto& [record, keys] : plan.doomed)
      client_.transaction().erase(table_of(record).id, std::vector<Word>{keys.begin(), keys.end()});
  });
  for (std::size_t set = 0; set < schema_.sets.size(); ++set) {
    SetCurrent& current = currency_.sets[set];
    const auto freed = plan.freed.find({set, current.at.record});
    const auto doomed = plan.doomed.find(current.at.record);
    current.has_left |= (freed != plan.freed.end() && freed->second.contains(current.at.key)) ||
                        (doomed != plan.doomed.end() && doomed->second.contains(current.at.key));
  }
  currency_.run_unit = {};
  return Reason::ok;
}

}  // namespace reliquary::prime
