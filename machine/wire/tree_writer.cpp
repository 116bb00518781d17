#include "machine/wire/tree_writer.h"

#include "machine/wire/constants.h"

namespace reliquary::machine::wire {
namespace {

using base::Error;
using base::Fault;

Item numbered(Token token, std::size_t number, std::string text = {}) {
  return {token, {static_cast<std::int64_t>(number)}, std::move(text)};
}

std::size_t range_number(std::size_t position) {
  return position < kMinlocks ? position : position + kMinlocks;
}

Item of_variable(Token token, std::size_t position, std::string text = {}) {
  return numbered(token, range_number(position), std::move(text));
}

std::string text_or_dash(const std::optional<std::int64_t>& number) {
  return number ? std::to_string(*number) : "-";
}

}  // namespace

void TreeWriter::mark(const base::Place& place) {
  if (places_ == nullptr || !place) return;
  out_.put(numbered(Token::place, places_->size()));
  places_->push_back(place);
}

void TreeWriter::put(const Item& item, const base::Place& place) {
  mark(place);
  out_.put(item);
}

void TreeWriter::range(std::size_t number, const ObjectName& relation) {
  put(of_variable(Token::range, number, text_of(relation)), relation.place);
}

void TreeWriter::variables(const std::vector<Variable>& variables) {
  for (std::size_t number = 0; number < variables.size(); ++number) {
    const auto& [name, declared] = variables[number];
    if (declared) range(number, declared->relation);
    // Only messages need the name of a variable that is spelt as it was declared.
    const bool is_respelt = declared && declared->variable.text != name.text;
    if (places_ != nullptr || !declared || is_respelt)
      put(of_variable(Token::varname, number, name.text), name.place);
    if (is_respelt) put(of_variable(Token::varname, number, declared->variable.text));
    if (!declared || (!declared->index && !declared->order)) continue;
    const auto fits = [](const auto& it) { return it && std::in_range<std::int8_t>(*it); };
    if (fits(declared->index) && fits(declared->order)) {
      put({Token::plan,
           {static_cast<std::int64_t>(range_number(number)), *declared->index, *declared->order}});
    } else {
      put(of_variable(Token::xplan, number,
                      text_or_dash(declared->index) + ' ' + text_or_dash(declared->order)));
    }
  }
}

void TreeWriter::node(const Node& node) {
  std::visit([&](const auto& it) { write(it, node.place); }, node.form);
}

void TreeWriter::write(const Attribute& it, const base::Place& place) {
  put(of_variable(it.variable ? Token::var : Token::attr, it.variable.value_or(0), it.name), place);
}

void TreeWriter::write(const Literal& it, const base::Place& place) {
  put(base::at_place(place, [&] { return item_of(it); }), place);
}

void TreeWriter::write(const Operation& it, const base::Place& place) {
  for (const Node& operand : it.operands) {
    node(operand);
    if (&operand != &it.operands.front() || it.operands.size() == 1)
      put({kOperatorTokens.at(static_cast<std::size_t>(it.op))}, place);
  }
}

void TreeWriter::write(const Function& it, const base::Place& place) {
  if (const Rule* own = rule_for_function(it.name, it.arguments.size())) {
    for (const Node& argument : it.arguments) node(argument);
    return put({own->token}, place);
  }
  list(it.arguments, [this](const Node& argument) { node(argument); });
  put({Token::function, {}, it.name}, place);
}

void TreeWriter::write(const Aggregate& it, const base::Place& place) {
  if (!it.by.empty()) list(it.by, [this](const Node& key) { node(key); });
  node(it.operand.front());
  if (it.unique) put(Token::unique);
  put(kAggregateTokens.at(static_cast<std::size_t>(it.kind)));
  if (!it.by.empty()) put(Token::byhead);
  qualification(it.where.empty() ? nullptr : &it.where.front());
  put({Token::aghead}, place);
}

void TreeWriter::qualification(const Node* where) {
  where != nullptr ? node(*where) : put(Token::qlend);
}

void TreeWriter::root(std::size_t result, std::size_t bits) {
  put({Token::root,
       {static_cast<std::int64_t>(range_number(result)), static_cast<std::int64_t>(bits)}});
}

void TreeWriter::query(const Query& query, std::size_t result, std::size_t bits,
                       std::span<const Order> order) {
  if (order.size() > UINT8_MAX)
    throw Error{Fault::limit, "as tokens, an order may have at most {} keys", UINT8_MAX};
  put(Token::tlend);
  for (const auto& target : query.targets | std::views::reverse) {
    if (target.name) {
      node(target.value);
      name(Token::resattr, *target.name);
    } else {
      put(of_variable(Token::attrall, std::get<Attribute>(target.value.form).variable.value_or(0)),
          target.value.place);
      put(Token::resdom);
    }
  }
  for (const auto& key : order | std::views::reverse) {
    node(key.value);
    put(Token::orderdom);
  }
  qualification(query.where ? &*query.where : nullptr);
  root(result, bits);
  for (std::size_t domain = 1; const Order& key : order)
    put(numbered(key.descending ? Token::orderd : Token::ordera, domain++));
}

void TreeWriter::attributes(const std::vector<Name>& names) {
  list(names, [this](const Name& it) { name(Token::var, it); });
}

void TreeWriter::names(const std::vector<Name>& all) {
  for (const Name& it : all) name(Token::characters, it);
  put(Token::qlend);
  for (std::size_t left = all.size(); left > 0; --left) put(Token::qualdom);
}

void TreeWriter::options(const std::vector<Option>& all) {
  for (const Option& option : all) {
    const Item number = item_of({Literal::Kind::number, option.value.value_or("")});
    if (!option.value) {
      put(Token::tlend);
    } else {
      put(number.token == Token::number ? Item{Token::characters, {}, number.text} : number);
    }
  }
  put(Token::qlend);
  for (const auto& option : all | std::views::reverse) {
    const auto* known = std::ranges::find(kWithOptions, option.name.text);
    put(known == kWithOptions.end() ? Item{Token::withname, {}, option.name.text}
                                    : Item{Token::with, {known - kWithOptions.begin()}},
        option.name.place);
  }
}

}  // namespace reliquary::machine::wire
