#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <vector>

#include "image/info.h"

namespace reliquary::image {

/// A parameter: the address of bytes whose length only their contents tell.
using Parameter = const char*;

/// Throws a Refusal with `condition` for null.
template <class Void>
auto* required(Void* pointer, Condition condition) {
  if (pointer == nullptr) throw Refusal{condition, "a parameter is a null pointer"};
  return static_cast<std::conditional_t<std::is_const_v<Void>, const char, char>*>(pointer);
}

/// What is before a semicolon, a blank, a zero byte or `stop`, within the first `most` bytes.
std::string_view word_at(Parameter bytes, std::size_t most, char stop = ';');

/// How a program lays out its parameters.
class Caller {
 public:
  explicit Caller(std::endian order = std::endian::native) : order_{order} {}
  /// The one whose order makes sense of a mode, or else `otherwise`.
  static Caller of_mode(Parameter mode, Caller otherwise);

  std::int64_t number(Parameter bytes, std::size_t halfwords = 1) const;
  void put_number(char* bytes, std::int64_t number, std::size_t halfwords = 1) const;
  Reference reference(Parameter bytes) const;

  /// Makes it the set's current list.
  void take_list(Opening& opening, std::size_t set, Parameter list) const;
  /// As an entry holds it.
  std::string value(const Item& item, Parameter bytes) const;
  /// The same for each item of the set's list.
  std::string values(const Opening& opening, std::size_t set, Parameter buffer) const;
  void put_values(const Opening& opening, std::size_t set, char* buffer) const;

  Search structured_argument(const Item& item, Parameter bytes) const;
  std::vector<LockRequest> lock_descriptors(const Opening& opening, Parameter bytes) const;
  /// Returns the number of halfwords.
  std::int64_t put_facts(const Facts& facts, char* buffer) const;
  /// Of DBBEGIN and its like.
  std::string_view text(const void* bytes, const void* length) const;

 private:
  bool is_number(Parameter bytes) const;
  void reorder(const Item& item, char* bytes) const;
  LockRequest lock_descriptor(const Opening& opening, Parameter bytes, std::size_t size) const;

  std::endian order_;
};

}  // namespace reliquary::image
