#pragma once

#include <map>

#include "exchange/evidence.h"
#include "exchange/record_reader.h"

namespace reliquary::exchange {

/// What whole files show of the types of their columns, and of how their values are written.
class Survey {
 public:
  /// `dialect` must outlive this.
  explicit Survey(const Dialect& dialect) : dialect_{dialect} {}

  /// Notes the values of a field, which is for the column `column`. With no `type`, one is to be
  /// inferred.
  void add(const Records& records, std::size_t field, const std::string& column,
           const std::optional<value::Type>& type);
  /// Draws the conclusions, once all have been added. `delimiter` is the files'.
  void conclude(char delimiter);

  bool is_concluded() const { return is_concluded_; }
  /// Before the conclusions, only what the dialect says.
  Notation notation_of(const std::string& column, char delimiter) const;
  /// A type that holds every value exactly, and has room for larger ones. What only looks like a
  /// number, such as 00501, stays text.
  value::Type type_of(const std::string& column) const;
  const std::vector<Guess>& guesses() const { return guesses_; }

 private:
  struct Finding {
    Evidence evidence;
    std::optional<value::Type> type;  ///< As given, until it is inferred.
    Notation notation;

    bool may_be_numbers() const;
    bool may_be_dates() const {
      return type ? type->is_temporal() : evidence.are_dates && !evidence.is_text;
    }
  };

  Notation given_notation(char delimiter) const;
  void settle_numbers(const std::string& column, Finding& finding, Evidence::Votes all,
                      char delimiter);
  void settle_dates(const std::string& column, Finding& finding, Evidence::Votes all);

  const Dialect& dialect_;
  std::map<std::string, Finding> findings_;
  std::vector<Guess> guesses_;
  bool is_concluded_ = false;
};

}  // namespace reliquary::exchange
