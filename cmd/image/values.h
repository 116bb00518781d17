#pragma once

#include <string>
#include <vector>

#include "image/info.h"

// Items' values and the results of calls, as dbcall reads and writes them.

namespace reliquary::image {

/// What starts a value that is given as its bytes, in hexadecimal.
inline constexpr std::string_view kBytesMark = ":=";

/// The bytes of a value as it is typed. Throws `bad_value`.
std::string parse_value(const value::Form& form, std::string_view text);

/// One line of output.
class Result {
 public:
  Result(std::string_view intrinsic, Condition condition, bool is_json);

  void add(std::string_view label, std::int64_t number);
  void add(const Facts& facts);
  /// The items of a set's list, in the entry that was got last.
  void add_entry(const Opening& opening, std::size_t set);
  std::string line() const;

 private:
  void start(std::string_view label);
  void add_text(std::string_view text);

  bool is_json_;
  base::Bytes out_;
};

}  // namespace reliquary::image
