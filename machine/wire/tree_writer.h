#pragma once

#include <ranges>
#include <span>

#include "machine/tree.h"
#include "machine/wire/stream.h"

namespace reliquary::machine::wire {

/// Range numbers skip this bit: the 65th is 0200.
inline constexpr std::size_t kMinlocks = 0100;
/// A statement's hundred variables, and its result.
inline constexpr std::size_t kLastRangeNumber = 100 + kMinlocks;

/// Writes the parts of commands, in postfix order.
class TreeWriter {
 public:
  /// With `places`, each part that has a place is marked with its position there.
  TreeWriter(TokenWriter& out, std::vector<base::Place>* places) : out_{out}, places_{places} {}

  void mark(const base::Place& place);
  void put(const Item& item, const base::Place& place = {});
  void put(Token token) { out_.put(token); }
  void name(Token token, const Name& name) { put({token, {}, name.text}, name.place); }

  void range(std::size_t number, const ObjectName& relation);
  void variables(const std::vector<Variable>& variables);
  void node(const Node& node);
  /// A whole query, with `order` as domains that come before its targets.
  void query(const Query& query, std::size_t result, std::size_t bits = 0,
             std::span<const Order> order = {});
  void qualification(const Node* where);
  void root(std::size_t result = 0, std::size_t bits = 0);

  /// A list of domains, each of which `write` is to write.
  template <class List, class Write>
  void list(const List& all, Write write) {
    put(Token::tlend);
    for (const auto& each : all | std::views::reverse) {
      write(each);
      put(Token::resdom);
    }
  }
  /// A list of attributes of variable 0.
  void attributes(const std::vector<Name>& names);
  /// A chain of QUALDOM, or of WITH, in place of a qualification.
  void names(const std::vector<Name>& all);
  void options(const std::vector<Option>& all);

 private:
  void write(const Attribute& it, const base::Place& place);
  void write(const Literal& it, const base::Place& place);
  void write(const Operation& it, const base::Place& place);
  void write(const Function& it, const base::Place& place);
  void write(const Aggregate& it, const base::Place& place);

  TokenWriter& out_;
  std::vector<base::Place>* places_;
};

/// The tokens of operators and aggregates, in the order of Operator and Aggregate::Kind.
inline constexpr std::array kOperatorTokens{
    Token::add, Token::sub,         Token::mul,         Token::div,     Token::minus,
    Token::eq,  Token::ne,          Token::lt,          Token::le,      Token::gt,
    Token::ge,  Token::conjunction, Token::disjunction, Token::negation};
inline constexpr std::array kAggregateTokens{Token::aopcnt, Token::aopany, Token::aopsum,
                                             Token::aopavg, Token::aopmin, Token::aopmax,
                                             Token::aopone};

}  // namespace reliquary::machine::wire
