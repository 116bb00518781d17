#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "base/scanner.h"
#include "mrds/conversion.h"
#include "query/arithmetic.h"

namespace reliquary::mrds {

// A selection expression, as it was written.

struct Operand;

struct AttributeName {
  base::Token variable;
  base::Token attribute;
};
/// A `.V.` or `.X.`, counted from 0.
struct Placeholder {
  std::size_t number = 0;
};
struct FunctionCall {
  base::Token name;
  std::vector<Operand> arguments;
};
struct Calculation {
  query::Arithmetic operation;
  std::vector<Operand> operands;  ///< Two.
};

struct Operand {
  std::variant<AttributeName, Datum, Placeholder, FunctionCall, Calculation> form;
  base::Place place;
  bool is_bracketed = false;
};

struct Qualifier;

struct Term {
  query::Comparison comparison;
  Operand left;
  Operand right;
};
struct Junction {
  bool needs_all = false;
  std::vector<Qualifier> parts;
};

struct Qualifier {
  std::variant<Term, Junction> form;
  bool is_negated = false;
};

struct Range {
  base::Token variable;
  base::Token relation;
  std::optional<Placeholder> temporary;
};

/// A whole tuple, or one attribute of it.
struct Item {
  base::Token variable;
  std::optional<base::Token> attribute;
  bool is_key = false;
};

/// One -range, -select and -where.
struct SelectBlock {
  std::vector<Range> ranges;
  std::vector<Item> items;
  std::optional<Qualifier> where;
  bool keeps_duplicates = false;
  bool keeps_order = false;
  bool prints_order = false;
};

struct SelectSet;

struct SetOperation {
  enum class Operator : std::uint8_t { set_union, intersection, difference };
  Operator operation;
  std::vector<SelectSet> operands;  ///< Two.
  base::Place place;
};

struct SelectSet {
  std::variant<SelectBlock, SetOperation> form;
};

struct Selection {
  enum class Kind : std::uint8_t { select, another, compiled, current };

  std::string text;
  Kind kind = Kind::select;
  SelectSet set;              ///< For -current, a block of only items.
  std::vector<bool> is_late;  ///< For each placeholder, whether it is a `.X.`.

  /// Null if there are set operators.
  const SelectBlock* block() const { return std::get_if<SelectBlock>(&set.form); }
};

/// `name` is what errors call the text.
Selection parse_selection(std::string text, const std::string& name);

}  // namespace reliquary::mrds
