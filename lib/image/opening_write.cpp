// The part of Opening that is DBPUT, DBUPDATE and DBDELETE. It checks the table layer's rules
// first, for the sake of their conditions, and so that no change need be undone.
#include <algorithm>
#include <set>

#include "image/opening.h"
#include "table/links.h"

namespace reliquary::image {
namespace {

value::Columns as_column(std::string_view entry) {
  value::Columns columns{value::Column{value::Layout::strings}};
  columns.front().push(entry);
  return columns;
}

std::int64_t halfwords(std::string_view bytes) {
  return static_cast<std::int64_t>(bytes.size() / 2);
}

}  // namespace

/// Runs `work`, which may look and refuse before it calls `change`; and then commits, unless a
/// dynamic transaction is in progress.
void Opening::write(const std::function<void(table::Transaction&)>& work) {
  check_usable();
  if (!client_.is_updating()) {
    client_.end(false);  // Any snapshot that was being kept.
    client_.begin(true);
    writer_ = std::this_thread::get_id();
  }
  try {
    work(client_.transaction());
  } catch (const Refusal&) {
    if (!client_.transaction().has_changes()) client_.end(false);
    throw;
  } catch (...) {
    client_.end(false);
    has_failed_ = is_in_dynamic();
    throw;
  }
  if (!is_in_dynamic()) commit();
}

void Opening::change(const std::function<void()>& work) {
  client_.change(
      [&] {
        client_.transaction().take_as(table::Transaction::Vetted::checked);
        work();
      },
      true);
}

void Opening::commit(std::string_view text) {
  if (!client_.is_updating()) return;
  for (const std::string& each :
       {static_text_.value_or(""), dynamic_text_.value_or(""), std::string{text}}) {
    if (!each.empty()) client_.transaction().remark(each);
  }
  client_.end(true);
}

void Opening::check_may_add(std::size_t set) const {
  const Set& it = root_.sets[set];
  if (!may_modify(mode_))
    throw Refusal{Condition::wrong_open_mode,
                  "entries come and go only in modes 1, 3 and 4, not {}", mode_};
  if (it.kind == Set::Kind::automatic)
    throw Refusal{Condition::automatic_master,
                  "{} is automatic: its entries come and go with their chains", it.name};
  if (!rights(set).adds)
    throw Refusal{Condition::not_writable, "class {} may not write to {}", class_, it.name};
}

void Opening::check_locked(std::size_t set, std::string_view entry, bool is_update) const {
  const Set& it = root_.sets[set];
  const bool needs_set = it.is_master() && !is_update;
  const auto covers = [&](const Lock& lock) {
    if (lock.set.value_or(set) != set) return false;
    if (!lock.field || needs_set) return !lock.field;
    base::Bytes key;
    append_key(key, form(set, *lock.field), it.fields[*lock.field].in(entry));
    return holds(lock.keys, view(key));
  };
  if (mode_ == 1 && std::ranges::none_of(share_->held(), covers))
    throw Refusal{Condition::no_covering_lock, "in mode 1, DBLOCK must first lock {}{}",
                  needs_set ? "all of " : "this entry of ", it.name};
}

void Opening::check_masters(std::size_t set, std::string_view entry) {
  const Set& it = root_.sets[set];
  std::map<std::size_t, std::set<std::string_view>> needed;
  for (std::size_t path = 0; path < it.paths.size(); ++path) {
    const Field& field = it.fields[it.paths[path].field];
    const std::size_t master = it.paths[path].master;
    const Set& owner = root_.sets[master];
    if (find_master(master, field.in(entry))) continue;
    if (owner.kind == Set::Kind::manual)
      throw Refusal{on_path(Condition::no_chain_head, path), "{} has no entry with this {}",
                    owner.name, root_.item_of(field).name};
    needed[master].insert(field.in(entry));
    if (population(master).entries + std::ssize(needed[master]) > owner.capacity)
      throw Refusal{on_path(Condition::master_full, path), "{} is at its capacity of {}",
                    owner.name, owner.capacity};
  }
}

std::string Opening::current_entry(std::size_t set) {
  const Look look{*this};
  if (read_entry(set, sets_[set].record)) return std::string{entry()};
  throw Refusal{Condition::no_entry, "{} has no current entry; read one with DBGET",
                root_.sets[set].name};
}

std::string Opening::filled(std::size_t set, std::string entry, std::string_view values) const {
  for (const std::size_t at : list(set)) {
    const Field& field = root_.sets[set].fields[at];
    values.copy(&entry[field.offset], field.size);
    values.remove_prefix(field.size);
  }
  return entry;
}

Status Opening::put(std::size_t set, std::string_view values) {
  const Set& it = root_.sets[set];
  OpenSet& open = sets_[set];
  check_may_add(set);
  for (std::size_t field = 0; field < it.fields.size(); ++field) {
    if (it.is_critical(field) && std::ranges::count(open.list, field) == 0)
      throw Refusal{Condition::item_missing, "the list must have {}",
                    root_.item_of(it.fields[field]).name};
  }
  const std::string added = filled(set, std::string(it.entry_size(), '\0'), values);
  check_locked(set, added, false);
  Status status;
  Chain chain;
  write([&](table::Transaction& transaction) {
    const Look before{*this};
    if (it.is_master() && find_master(set, it.fields[it.key].in(added)))
      throw Refusal{Condition::duplicate_key, "{} has an entry with this key already", it.name};
    if (population(set).entries >= it.capacity)
      throw Refusal{Condition::set_full, "{} is at its capacity of {}", it.name, it.capacity};
    check_masters(set, added);
    value::Columns row;
    for (const value::Form& each : open.forms)
      row.emplace_back(each.type().layout()).push_missing();
    row.push_back(std::move(as_column(added).front()));
    value::Word record = 0;
    change([&] { record = transaction.insert(open.table->id, std::move(row)).word(0); });
    const Look after{*this};
    read_entry(set, record);
    status = arrive(set, record, chain);
    if (!it.paths.empty()) status.count = measure(index_of(set, open.path), chain).count;
  });
  open.record = status.record;
  open.chain = std::move(chain);
  status.length = halfwords(values);
  return status;
}

Status Opening::update(std::size_t set, std::string_view values) {
  const Set& it = root_.sets[set];
  const OpenSet& open = sets_[set];
  if (!may_update(mode_))
    throw Refusal{Condition::wrong_open_mode, "entries change only in modes 1 to 4, not {}", mode_};
  const bool may_move =
      !it.is_master() && open.rights.adds && settings_.ciupdate == Settings::Ciupdate::on;
  write([&](table::Transaction& transaction) {
    const std::string before = current_entry(set);
    const std::string after = filled(set, before, values);
    check_locked(set, before, true);
    for (const std::size_t at : open.list) {
      const Field& field = it.fields[at];
      const std::string& name = root_.item_of(field).name;
      if (field.in(before) == field.in(after)) continue;
      if (it.is_critical(at) && !may_move)
        throw Refusal{Condition::critical_item, "{} may not be changed{}", name,
                      it.is_master() ? "" : " without critical item update"};
      if (open.rights.fields[at] != Power::write)
        throw Refusal{Condition::read_only_item, "class {} may not change {}", class_, name};
    }
    if (after == before) return;
    check_locked(set, after, true);
    try {
      if (may_move) check_masters(set, after);
    } catch (const Refusal& why) {
      // Only DBPUT's conditions name the path.
      throw Refusal{Condition::critical_item, "{}", why.what()};
    }
    change([&] {
      transaction.update(open.table->id, {&open.record, 1}, {open.table->record_column()},
                         as_column(after));
    });
  });
  return {.length = halfwords(values), .record = open.record};
}

Status Opening::erase(std::size_t set) {
  const Set& it = root_.sets[set];
  const OpenSet& open = sets_[set];
  check_may_add(set);
  write([&](table::Transaction& transaction) {
    const std::string going = current_entry(set);
    check_locked(set, going, false);
    base::Bytes key;
    if (it.is_master()) append_key(key, form(set, it.key), it.fields[it.key].in(going));
    for (const table::LinkFrom& link : table::links_from(*catalog_, open.table->id)) {
      table::Finder& index = client_.reading().finder(link.index->id);
      if (index.seek_from({view(key)}) && index.key().starts_with(view(key)))
        throw Refusal{Condition::heads_chain, "this entry of {} has a chain in {}", it.name,
                      link.members->name};
    }
    change([&] { transaction.erase(open.table->id, {&open.record, 1}); });
  });
  return {.record = open.record};
}

}  // namespace reliquary::image
