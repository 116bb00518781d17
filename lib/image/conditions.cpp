#include "image/conditions.h"

#include <array>

namespace reliquary::image {

namespace {

using enum Condition;

constexpr auto kMeanings = std::to_array<std::pair<Condition, std::string_view>>(
    {{ok, "success"},
     {start_of_set, "beginning of file"},
     {end_of_set, "end of file"},
     {directed_too_low, "directed beginning of file"},
     {directed_too_high, "directed end of file"},
     {start_of_chain, "beginning of chain"},
     {end_of_chain, "end of chain"},
     {set_full, "the data set is full"},
     {no_entry, "no entry"},
     {base_locked, "the database is locked or busy, or has locks in it"},
     {set_locked, "the data set is locked"},
     {entries_locked, "entries of the data set are locked"},
     {lock_item_conflict, "entries are locked by another item"},
     {entry_locked, "the entries are locked"},
     {deadlock, "waiting for the lock would be a deadlock"},
     {critical_item, "a key, search or sort item may not be changed, or not to that value"},
     {read_only_item, "a read-only item may not be changed"},
     {duplicate_key, "duplicate key value in the master"},
     {heads_chain, "the master entry still heads a chain"},
     {cannot_open, "the database cannot be opened"},
     {cannot_read, "the database cannot be read"},
     {cannot_write, "the database cannot be written"},
     {bad_base, "bad database reference"},
     {no_covering_lock, "no lock covers the entry"},
     {not_creator, "only the database's creator may do that"},
     {wrong_open_mode, "not allowed in this open mode"},
     {bad_set, "bad password, data set or item"},
     {not_writable, "no write access to the data set"},
     {automatic_master, "not allowed on an automatic master"},
     {bad_mode, "bad mode"},
     {mode_unobtainable, "the open mode clashes with another user's"},
     {bad_list_length, "bad list length"},
     {bad_item, "bad list or item"},
     {item_missing, "the list lacks a key, search or sort item"},
     {ciupdate_disallowed, "critical item update is disallowed"},
     {not_created, "the database has not been created"},
     {bad_lock_count, "bad count of lock descriptors"},
     {bad_lock_relation, "bad relational operator in a lock descriptor"},
     {lock_too_short, "a lock descriptor is too short"},
     {bad_lock_set, "bad data set in a lock descriptor"},
     {bad_lock_item, "bad item in a lock descriptor"},
     {compound_lock_item, "a compound item cannot be locked on"},
     {lock_value_too_short, "the value in a lock descriptor is too short"},
     {bad_lock_value, "the value in a lock descriptor is not valid for its type"},
     {two_lock_items, "two lock descriptors name different items of one set"},
     {text_too_long, "the text is longer than 512 bytes"},
     {already_begun, "a transaction has been begun already"},
     {not_begun, "no transaction has been begun"},
     {end_in_dynamic, "DBEND cannot end a dynamic transaction"},
     {begin_in_dynamic, "a dynamic transaction is in progress"},
     {only_undo, "the dynamic transaction has failed: only DBXUNDO is allowed"},
     {no_dynamic, "no dynamic transaction is in progress"},
     {unlock_in_dynamic, "DBUNLOCK must wait for the end of the dynamic transaction"},
     {close_set_in_dynamic, "DBCLOSE mode 2 is not allowed in a dynamic transaction"},
     {closed_in_dynamic, "DBCLOSE has rolled back the dynamic transaction"},
     {bad_argument, "the argument is not valid for the key's type"},
     {bad_function, "B-tree: unknown function"},
     {bad_set_number, "B-tree: no such data set number"},
     {index_exists, "B-tree: the index exists already"},
     {not_exclusive, "B-tree: the database is not open exclusively"},
     {no_index, "B-tree: there is no index"},
     {bad_version, "B-tree: the argument's version is not 0"},
     {bad_search_type, "B-tree: bad search type for this key"},
     {bad_first_length, "B-tree: bad length of argument 1"},
     {bad_wildcard, "B-tree: the wildcard is not a printable ASCII character"},
     {bad_second_length, "B-tree: bad length of argument 2"},
     {not_master, "B-tree: the data set is not a master"},
     {not_key, "B-tree: the item is not the master's key"},
     {needless_second, "B-tree: this search type takes no argument 2"}});

}  // namespace

std::string meaning_of(Condition condition) {
  for (const auto& [known, meaning] : kMeanings) {
    if (known == condition) return std::string{meaning};
  }
  const auto number = static_cast<int>(condition);
  if (number / 100 == 1) return fmt::format("no master entry for path {}", number % 100);
  if (number / 100 == 3)
    return fmt::format("the automatic master for path {} is full", number % 100);
  return fmt::format("unknown condition {}", number);
}

Condition condition_of(const base::Error& error) {
  if (const auto* refusal = dynamic_cast<const Refusal*>(&error)) return refusal->condition();
  if (error.fault() == base::Fault::busy) return Condition::base_locked;
  return error.fault() == base::Fault::damaged ? Condition::cannot_read : Condition::cannot_write;
}

}  // namespace reliquary::image
