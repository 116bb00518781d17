#include "image/c/caller.h"

#include <algorithm>
#include <cstring>

namespace reliquary::image {
namespace {

constexpr std::int64_t kHighestMode = 999;

std::endian opposite(std::endian order) {
  return order == std::endian::big ? std::endian::little : std::endian::big;
}

}  // namespace

std::string_view word_at(Parameter bytes, std::size_t most, char stop) {
  std::size_t size = 0;
  const auto ends = [&](char c) { return c == ';' || c == ' ' || c == '\0' || c == stop; };
  while (size < most && !ends(bytes[size])) ++size;
  return {bytes, size};
}

Caller Caller::of_mode(Parameter mode, Caller otherwise) {
  const Caller other{opposite(otherwise.order_)};
  const auto sense = [&](const Caller& it) { return static_cast<std::uint16_t>(it.number(mode)); };
  return sense(other) < sense(otherwise) && sense(other) <= kHighestMode ? other : otherwise;
}

std::int64_t Caller::number(Parameter bytes, std::size_t halfwords) const {
  const bool swaps = order_ != std::endian::native;
  if (halfwords == 1) {
    const auto half = base::load<std::uint16_t>(bytes);
    return static_cast<std::int16_t>(swaps ? __builtin_bswap16(half) : half);
  }
  const auto whole = base::load<std::uint32_t>(bytes);
  return static_cast<std::int32_t>(swaps ? __builtin_bswap32(whole) : whole);
}

void Caller::put_number(char* bytes, std::int64_t number, std::size_t halfwords) const {
  const bool swaps = order_ != std::endian::native;
  const auto half = static_cast<std::uint16_t>(number);
  const auto whole = static_cast<std::uint32_t>(number);
  halfwords == 1 ? base::store(bytes, swaps ? __builtin_bswap16(half) : half)
                 : base::store(bytes, swaps ? __builtin_bswap32(whole) : whole);
}

/// No name has a control character where a number has its high byte.
bool Caller::is_number(Parameter bytes) const {
  if (order_ == std::endian::big) return static_cast<signed char>(bytes[0]) < ' ';
  return static_cast<signed char>(bytes[1]) < ' ';
}

Reference Caller::reference(Parameter bytes) const {
  if (is_number(bytes)) return {{}, static_cast<int>(number(bytes))};
  return {word_at(bytes, kLongestName)};
}

void Caller::take_list(Opening& opening, std::size_t set, Parameter list) const {
  List fields;
  const auto add = [&](const Reference& item) {
    fields.push_back(
        opening.field(set, item, Condition::bad_item, fields.empty() ? 0 : fields.back() + 1));
  };
  // As C strings, these would be counts of 64, 42 and 59; but a count is at most the set's own.
  const bool is_count =
      is_number(list) &&
      (std::cmp_less_equal(number(list), opening.root().sets[set].fields.size()) ||
       list[1] != '\0' || std::strchr("@*;", list[0]) == nullptr);
  if (is_count) {
    const std::int64_t count = number(list);
    if (count < 0 || std::cmp_greater(count, kMostFields))
      throw Refusal{Condition::bad_list_length, "a list has from 0 to {} items, not {}",
                    kMostFields, count};
    for (std::int64_t at = 1; at <= count; ++at) add({{}, static_cast<int>(number(list + 2 * at))});
    return opening.choose_list(set, std::move(fields));
  }
  std::string_view name = word_at(list, kLongestName, ',');
  if (name == "*") return;
  if (name == "@") return opening.choose_all(set);
  for (bool more = (!name.empty() || list[0] == ',') && name != "0"; more;) {
    if (fields.size() == kMostFields)
      throw Refusal{Condition::bad_list_length, "the list has no end"};
    add({name});
    list += name.size();
    more = *list++ == ',';
    if (more) name = word_at(list, kLongestName, ',');
  }
  opening.choose_list(set, std::move(fields));
}

void Caller::reorder(const Item& item, char* bytes) const {
  if (order_ == std::endian::big || !item.is_binary()) return;
  const std::size_t size = 2 * item.length;
  for (std::size_t part = 0; part < item.count; ++part)
    std::reverse(bytes + part * size, bytes + (part + 1) * size);
}

std::string Caller::value(const Item& item, Parameter bytes) const {
  std::string held{bytes, item.size()};
  reorder(item, held.data());
  return held;
}

std::string Caller::values(const Opening& opening, std::size_t set, Parameter buffer) const {
  const Root& root = opening.root();
  std::string held;
  for (const std::size_t field : opening.list(set))
    held += value(root.item_of(root.sets[set].fields[field]), buffer + held.size());
  return held;
}

void Caller::put_values(const Opening& opening, std::size_t set, char* buffer) const {
  const Root& root = opening.root();
  const std::string_view entry = opening.entry();
  for (const std::size_t at : opening.list(set)) {
    const Field& field = root.sets[set].fields[at];
    std::memcpy(buffer, entry.data() + field.offset, field.size);
    reorder(root.item_of(field), buffer);
    buffer += field.size;
  }
}

Search Caller::structured_argument(const Item& item, Parameter bytes) const {
  if (number(bytes + 2) != 0)
    throw Refusal{Condition::bad_version, "the argument's version must be 0"};
  Search search{{bytes, 2}};
  const auto size_at = [&](std::size_t offset, Condition if_bad) {
    // HP's own example in C spells a size out as two bytes, the high one first.
    for (const Caller& caller : {*this, Caller{std::endian::big}}) {
      const auto size = static_cast<std::size_t>(caller.number(bytes + offset));
      if (size <= item.size()) return size;
    }
    throw Refusal{if_bad, "an argument cannot be longer than {}, which has {} bytes", item.name,
                  item.size()};
  };
  const auto argument = [&](Parameter first, std::size_t size) {
    return size == item.size() ? value(item, first) : std::string{first, size};
  };
  search.first = argument(bytes + 8, size_at(4, Condition::bad_first_length));
  if (search.type == "[]") {
    search.second =
        argument(bytes + 8 + search.first.size(), size_at(6, Condition::bad_second_length));
  } else if (number(bytes + 6) != 0) {
    search.second.push_back(' ');  // It is refused unread.
  }
  return search;
}

LockRequest Caller::lock_descriptor(const Opening& opening, Parameter bytes,
                                    std::size_t size) const {
  constexpr std::size_t kSet = 2;
  constexpr std::size_t kItem = kSet + kLongestName;
  constexpr std::size_t kRelation = kItem + kLongestName;
  constexpr std::size_t kValue = kRelation + 2;
  const auto need = [&](std::size_t end, Condition condition) {
    if (size < end)
      throw Refusal{condition, "a lock descriptor needs {} halfwords, and has {}", end / 2,
                    size / 2};
  };
  const auto is_all = [&](std::size_t at) {
    need(at + 2, Condition::lock_too_short);
    return bytes[at] == '@' && word_at(bytes + at, 2) == "@";
  };
  if (is_all(kSet)) return {};
  need(kItem, Condition::lock_too_short);
  const std::size_t set = opening.set(reference(bytes + kSet), Condition::bad_lock_set);
  if (is_all(kItem)) return {set};
  need(kValue, Condition::lock_too_short);
  const std::size_t field = opening.field(set, reference(bytes + kItem), Condition::bad_lock_item);
  const Item& item = opening.root().item_of(opening.root().sets[set].fields[field]);
  if (item.count > 1) return {set, field};
  need(kValue + item.size(), Condition::lock_value_too_short);
  return {set, field, {bytes + kRelation, 2}, value(item, bytes + kValue)};
}

std::vector<LockRequest> Caller::lock_descriptors(const Opening& opening, Parameter bytes) const {
  constexpr std::int64_t kMostHalfwords = 4096;
  const std::int64_t count = number(bytes);
  if (count < 0 || count > kMostHalfwords / 2)
    throw Refusal{Condition::bad_lock_count, "{} is not a count of descriptors", count};
  std::vector<LockRequest> requests;
  for (std::int64_t left = count, at = 1; left > 0; --left) {
    const std::int64_t length = number(bytes + 2 * at);
    if (length < 2 || at + length > kMostHalfwords)
      throw Refusal{Condition::lock_too_short, "{} is not a descriptor's length", length};
    // A descriptor that names no set is one that is not wanted this time.
    const Parameter set = bytes + 2 * at + 2;
    if (is_number(set) ? number(set) != 0 : !word_at(set, 1).empty())
      requests.push_back(
          lock_descriptor(opening, bytes + 2 * at, static_cast<std::size_t>(2 * length)));
    at += length;
  }
  return requests;
}

std::int64_t Caller::put_facts(const Facts& facts, char* buffer) const {
  char* out = buffer;
  for (const auto& [label, halfwords, number, text] : facts) {
    std::fill_n(out, 2 * halfwords, text.empty() ? '\0' : ' ');
    text.copy(out, 2 * halfwords);
    if (text.empty() && !label.empty()) put_number(out, number, halfwords);
    out += 2 * halfwords;
  }
  return (out - buffer) / 2;
}

std::string_view Caller::text(const void* bytes, const void* length) const {
  constexpr std::size_t kLongestText = 512;
  const std::int64_t given = number(required(length, Condition::text_too_long));
  const auto size = static_cast<std::size_t>(given < 0 ? -given : 2 * given);
  if (size > kLongestText) throw Refusal{Condition::text_too_long, "the text has {} bytes", size};
  return {size == 0 ? "" : required(bytes, Condition::text_too_long), size};
}

}  // namespace reliquary::image
