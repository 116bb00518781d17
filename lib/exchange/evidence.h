#pragma once

#include <unordered_map>

#include "exchange/cell_parser.h"
#include "exchange/records.h"

namespace reliquary::exchange {

/// What a field's values have in common, if they are read with one decimal mark.
class NumberEvidence {
 public:
  /// `plain` is what plain_number made of `text`.
  void add(std::string_view text, const std::optional<std::string>& plain, bool is_declared);
  void add_digits(std::string_view digits);

  /// A type that holds them all with room to spare; or none if that would lose something.
  std::optional<value::Type> type() const;

 private:
  void note_spelling(std::string_view plain);

  bool are_numbers_ = true;
  bool fit_words_ = true;
  bool have_exponents_ = false;
  int whole_digits_ = 0;
  int scale_ = 0;
  int significant_digits_ = 0;
  /// Set while they are all like `10.168.100.200`, or as long and like `123 456 789`.
  std::optional<std::size_t> code_length_ = 0;
  std::unordered_map<std::string, std::size_t> lengths_;  ///< Of some, by their shortest form.
};

/// What the values of one field show of its type, and of how they are written.
struct Evidence {
  /// The values that can be read in only the first way, and in only the second.
  struct Votes {
    std::uint64_t first = 0;
    std::uint64_t second = 0;

    bool is_unanimous() const { return (first == 0) != (second == 0); }
    void add(bool suits_first, bool suits_second) {
      first += suits_first && !suits_second ? 1 : 0;
      second += suits_second && !suits_first ? 1 : 0;
    }
  };

  bool has_values = false;
  bool is_text = false;  ///< Whether they can be nothing else.
  std::string stopgap;   ///< One such as NULL or Total, which was not counted.
  NumberEvidence with_point;
  NumberEvidence with_comma;
  Votes marks;  ///< For the point, and for the comma.
  bool are_dates = true;
  bool are_times = true;
  bool have_clocks = false;
  bool have_dots = false;
  Votes orders;  ///< For days first, and for months first.

  /// Unless it `infers`, one value that is no figure does not stop the others from counting.
  void add(std::string_view text, Cell::Kind kind, bool infers);
};

}  // namespace reliquary::exchange
