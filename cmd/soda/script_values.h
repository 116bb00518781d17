#pragma once

#include "soda/dbms.h"
#include "value/decimal.h"

namespace reliquary::soda {

/// A script's variables, and the values that it works with.
class ScriptValues {
 public:
  /// An exact number, shown with `decimals`; or else a text.
  struct Datum {
    std::optional<value::Decimal> number;
    int decimals = 0;
    std::string text;

    static Datum of(Word word) { return {value::Decimal::from_scaled(word, 0)}; }
    std::string shown() const;
    Word whole() const;
  };
  using Expression = std::function<Datum()>;

  /// A variable, or one of its elements.
  struct Target {
    const Variable* variable = nullptr;
    Expression index;  ///< Null for all of it.
  };

  ScriptValues(const Program& program, Variables& variables)
      : program_{program}, variables_{variables} {}

  /// Null if there is none.
  const Variable* find(const Token& name) const;
  /// The elements that it means now: the first, and the one after the last.
  std::pair<std::size_t, std::size_t> elements_of(const Target& target) const;
  Datum get(const Variable& variable, std::size_t element) const;
  /// Throws unless it fits exactly.
  void set(const Variable& variable, std::size_t element, const Datum& datum);
  /// As DUET read it: empty text is the norm value, and any other must be in the spectrum.
  void read(const Variable& variable, std::size_t element, const std::string& text);
  /// The same for a variable that is named as in `price` or `price(2)`.
  void give(const std::string& name, const std::string& text);

 private:
  std::string name_of(const Variable& variable) const;

  const Program& program_;
  Variables& variables_;
};

}  // namespace reliquary::soda
