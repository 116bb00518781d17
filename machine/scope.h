#pragma once

#include <list>
#include <map>
#include <memory>
#include <optional>
#include <set>

#include "machine/translation.h"
#include "query/plan.h"

namespace reliquary::machine {

struct NamedExpression {
  Name name;
  query::Expression value;
};

/// Turns query trees into a plan. A command is one scope, and each aggregate in it is another, with
/// variables of its own; only a by-list belongs to both. Bind everything first, then call `plan`.
/// Scalar aggregates are worked out as they are bound. Errors are thrown at their places.
class Scope {
 public:
  explicit Scope(Translation& translation)
      : translation_{translation}, context_{translation.context()} {}

  /// `meets` is the type that the value is for: see `constant_of`.
  query::Expression bind(const Node& node, const std::optional<value::Type>& meets = std::nullopt);
  /// One expression, or one for each attribute if the target is `all`.
  std::vector<NamedExpression> bind(const Target& target,
                                    const std::optional<value::Type>& meets = std::nullopt);
  void restrict_to(const Node& qualification);

  const table::Table& relation_of(std::size_t variable) const {
    return *translation_.relation_of(variable).heading;
  }

  /// What a change to a variable's tuples comes to, in the relation that holds them.
  struct Destination {
    Origin origin;
    table::ColumnList columns;
    query::Expression tuple_id;
  };
  enum class Change : std::uint8_t { append, replace, remove };
  /// `columns` are those of the variable that are given values. Throws unless the user may make the
  /// change, and the rules for views allow it.
  Destination destination(std::size_t variable, Change change, const table::ColumnList& columns);

  /// The combinations of the scope's variables that qualify. `uses` are all the expressions that
  /// will be worked out from them, and are rewritten to suit. A variable that they use only by way
  /// of by-expressions ranges over the groups of those, not over its tuples.
  query::Plan plan(const std::vector<query::Expression*>& uses);
  /// Whether the plan gives each tuple of the only variable at most once, in order of id.
  bool has_one_variable() const { return sources_.size() == 1 && sources_.begin()->second.whole; }

 private:
  /// What a variable ranges over.
  struct Source {
    query::Scan scan;
    /// The origin of whole tuples, unless it is a view over several variables or over groups.
    std::optional<Origin> whole;

    // For a view, in place of the scan.
    query::Plan plan;
    std::vector<query::Expression> attributes;
    bool has_aggregate = false;
    bool is_qualified = false;

    query::Plan input() const { return plan ? plan : query::make_plan(scan); }
  };

  /// Aggregates that are worked out together: with the same by-list, over the same tuples.
  struct Family {
    std::unique_ptr<Scope> inner;
    query::Lookup lookup;
    /// Set if it is over all the tuples of just these variables, so that others can join it.
    std::optional<std::set<std::size_t>> whole_variables;
  };

  /// Variables that range together over the groups of some by-expressions.
  struct Grouping {
    std::set<std::size_t> variables;
    std::vector<query::Expression> keys;
  };

  Source& source(std::size_t variable);
  void prepare_scan(Source& source, std::size_t variable);
  void expand_view(Source& source, const table::Definition& view);
  query::Expression column(std::size_t variable, std::size_t position);
  query::Expression bind_attribute(const Attribute& attribute, const base::Place& place);
  query::Expression bind_operation(const Operation& operation);
  query::Expression bind_aggregate(const Aggregate& aggregate);
  query::Expression work_out(const Aggregate& aggregate);
  /// An aggregate as the engine takes it, and the type of text that was put in EBCDIC's order for
  /// it.
  struct BoundAggregate {
    query::Aggregate aggregate;
    std::optional<value::Type> reordered;

    query::Expression result_in(query::Slot slot) const;
  };
  BoundAggregate bind_operand(const Aggregate& aggregate);
  Family& family_for(const Aggregate& aggregate);
  const Literal* as_literal(const Node& node) const;
  query::Condition bind_condition(const Node& node);
  query::Condition bind_comparison(const Operation& operation);

  void complete(query::Group& group);
  /// Nothing if the expression also uses an aggregate.
  std::optional<std::set<std::size_t>> variables_in(const query::Expression& expression) const;
  std::vector<Grouping> find_groupings(const std::vector<query::Expression*>& uses) const;
  query::Plan range_over(const Grouping& grouping, std::vector<query::Replacement>& replacements);

  Translation& translation_;
  Context& context_;
  std::map<query::Slot, Origin> origins_;
  std::map<std::size_t, Source> sources_;
  std::map<query::Slot, std::size_t> variable_of_;
  std::list<Family> families_;
  std::vector<query::Condition> conditions_;
};

}  // namespace reliquary::machine
