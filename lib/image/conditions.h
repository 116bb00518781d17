#pragma once

#include <cstdint>
#include <string>
#include <utility>

#include "base/error.h"

namespace reliquary::image {

/// The first halfword of a status.
enum class Condition : std::int16_t {
  ok = 0,
  start_of_set = 10,
  end_of_set = 11,
  directed_too_low = 12,
  directed_too_high = 13,
  start_of_chain = 14,
  end_of_chain = 15,
  set_full = 16,
  no_entry = 17,
  base_locked = 20,
  set_locked = 22,
  entries_locked = 23,
  lock_item_conflict = 24,
  entry_locked = 25,
  deadlock = 26,
  critical_item = 41,
  read_only_item = 42,
  duplicate_key = 43,
  heads_chain = 44,
  no_chain_head = 100,  ///< This and the next have the path's number added.
  master_full = 300,
  cannot_open = -1,
  cannot_read = -3,
  cannot_write = -5,
  bad_base = -11,
  no_covering_lock = -12,
  not_creator = -13,
  wrong_open_mode = -14,
  bad_set = -21,
  not_writable = -23,
  automatic_master = -24,
  bad_mode = -31,
  mode_unobtainable = -32,
  bad_list_length = -51,
  bad_item = -52,
  item_missing = -53,
  ciupdate_disallowed = -82,
  not_created = -92,
  bad_lock_count = -121,
  bad_lock_relation = -123,
  lock_too_short = -124,
  bad_lock_set = -125,
  bad_lock_item = -126,
  compound_lock_item = -127,
  lock_value_too_short = -128,
  bad_lock_value = -131,
  two_lock_items = -134,
  text_too_long = -151,
  already_begun = -152,
  not_begun = -153,
  end_in_dynamic = -216,
  begin_in_dynamic = -221,
  only_undo = -222,
  no_dynamic = -223,
  unlock_in_dynamic = -230,
  close_set_in_dynamic = -232,
  closed_in_dynamic = -235,
  bad_argument = -258,
  bad_function = -421,
  bad_set_number = -422,
  index_exists = -423,
  not_exclusive = -425,
  no_index = -426,
  bad_version = -429,
  bad_search_type = -430,
  bad_first_length = -431,
  bad_wildcard = -432,
  bad_second_length = -433,
  not_master = -434,
  not_key = -444,
  needless_second = -446,
};

inline Condition on_path(Condition condition, std::size_t path) {
  return static_cast<Condition>(static_cast<std::size_t>(condition) + path + 1);
}

/// What DBERROR says, in at most 72 characters.
std::string meaning_of(Condition condition);

/// What a call returns. Where its condition is not `ok`, the rest means nothing.
struct Status {
  Condition condition = Condition::ok;
  std::int64_t length = 0;  ///< In halfwords. DBLOCK and DBUNLOCK count locks here.
  std::int64_t record = 0;
  std::int64_t count = 0;
  std::int64_t previous = 0;
  std::int64_t next = 0;

  bool operator==(const Status&) const = default;
};

/// A call that is in error. Conditions that programs wait for, such as the end of a chain, are
/// returned instead.
class Refusal : public base::Error {
 public:
  template <class... Args>
  Refusal(Condition condition, fmt::format_string<Args...> format, Args&&... args)
      : Error{condition == Condition::mode_unobtainable ? base::Fault::busy : base::Fault::refused,
              format, std::forward<Args>(args)...},
        condition_{condition} {}

  Condition condition() const { return condition_; }

 private:
  Condition condition_;
};

/// The condition that stands for any error of a call on an open database.
Condition condition_of(const base::Error& error);

}  // namespace reliquary::image
