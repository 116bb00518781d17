#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "base/place.h"

// Query trees: the commands that the IDM takes, as section 7 of its manual describes them. Nothing
// in a tree has been looked up in a database yet.

namespace reliquary::machine {

struct Name {
  std::string text;
  base::Place place;
};

/// A `range` statement.
struct Range {
  Name variable;
  Name relation;
};

/// One spelling of a variable, which trees refer to by its position among a command's. If there is
/// no range for it, it is a relation's own name.
struct Variable {
  Name name;
  std::optional<Range> range;
};

struct Node;

/// With no variable, the name is that of a target or of just one variable's attribute.
struct Attribute {
  std::optional<std::size_t> variable;
  std::string name;
};

struct Literal {
  enum class Kind : std::uint8_t {
    number,
    string,     ///< With its escapes, and perhaps a pattern.
    binary,     ///< In hexadecimal.
    parameter,  ///< Plain text, to be read as whatever type it meets.
    missing,
  };

  Kind kind;
  std::string text;
};

enum class Operator : std::uint8_t {
  add,
  subtract,
  multiply,
  divide,
  negate,
  // From here on they make qualifications, not values.
  equal,
  not_equal,
  less,
  less_or_equal,
  greater,
  greater_or_equal,
  conjunction,
  disjunction,
  negation,
};

struct Operation {
  Operator op;
  std::vector<Node> operands;  ///< `conjunction` and `disjunction` take any number.
};

struct Function {
  std::string name;  ///< In lower case, with any `fixed ` before it.
  std::vector<Node> arguments;
};

struct Aggregate {
  enum class Kind : std::uint8_t { count, any, sum, avg, min, max, once };

  Kind kind;
  bool unique = false;
  std::vector<Node> operand;  ///< Exactly one.
  std::vector<Node> by;
  std::vector<Node> where;  ///< At most one.
};

/// An expression or a qualification.
struct Node {
  std::variant<Attribute, Literal, Operation, Function, Aggregate> form;
  base::Place place;
};

/// An element of a target list. One with no name stands for all the attributes of its variable.
struct Target {
  std::optional<Name> name;
  Node value;
};

/// What the commands that read and change tuples have in common.
struct Query {
  std::vector<Variable> variables;
  std::vector<Target> targets;
  std::optional<Node> where;
};

struct Order {
  Node value;
  bool descending = false;
};

struct Retrieve {
  Query query;
  bool unique = false;
  std::optional<Name> into;
  std::vector<Order> order;
};
struct Append {
  Name relation;
  Query query;
};
/// In these two, the first variable is the one whose tuples change.
struct Replace {
  Query query;
};
struct Delete {
  Query query;
};

/// A with-node-option.
struct Option {
  Name name;  ///< In lower case.
  std::optional<std::string> value;
};

struct Format {
  Name name;                 ///< As in `c20` or `decimal`.
  std::vector<int> numbers;  ///< Those in parentheses after it.
};

struct CreateRelation {
  Name name;
  std::vector<std::pair<Name, Format>> attributes;
  std::vector<Option> options;
};
struct Destroy {
  std::vector<Name> relations;
};

struct IndexName {
  std::optional<bool> clustered;
  Name relation;
  std::vector<Name> attributes;
};
struct CreateIndex {
  IndexName index;
  bool unique = false;
  std::vector<Option> options;
};
struct DestroyIndex {
  IndexName index;
};

struct CreateDatabase {
  Name name;
  std::vector<Option> options;
};
struct Open {
  Name name;
};
struct Close {};
struct BeginTransaction {};
struct EndTransaction {};
struct AbortTransaction {};

struct Command {
  std::variant<Retrieve, Append, Replace, Delete, CreateRelation, Destroy, CreateIndex,
               DestroyIndex, CreateDatabase, Open, Close, BeginTransaction, EndTransaction,
               AbortTransaction>
      form;
  base::Place place;
};

}  // namespace reliquary::machine
