#pragma once

#include "prime/invoked.h"
#include "prime/work_area.h"

namespace reliquary::prime {

/// What a script can name: the items of its work area, its variables, and literals.
class ScriptValues {
 public:
  struct Value {
    std::optional<std::string> text;  ///< None for a null.
    bool is_number = false;

    value::Decimal number() const;
    value::Word whole_number() const;
    /// As numbers if either is one. A null is equal only to a null.
    std::partial_ordering operator<=>(const Value& other) const;
  };

  /// Something that has been named. A literal or a register has no `set`.
  struct Reference {
    std::function<Value()> get;
    std::function<void(const Value&)> set;
  };

  explicit ScriptValues(const Invoked& invoked)
      : schema_{invoked.schema}, subschema_{invoked.subschema} {}

  WorkArea& area() { return area_; }
  /// Throws if the name is taken.
  void declare(const Token& name, std::optional<std::string> text = {});
  void add_register(std::string name, std::function<Value()> get) {
    registers_[std::move(name)] = std::move(get);
  }

  /// Whether the next token starts a literal, or a name that we know.
  bool is_next(Words& words) const;
  Reference read(Words& words);
  /// The same, but throws unless it can be set.
  Reference read_target(Words& words);
  /// The same, but a record or an aggregate stands for all its items that do not repeat.
  std::vector<Reference> read_several(Words& words);
  Reference refer_to(const std::vector<Token>& tokens, bool is_target);

 private:
  std::optional<ItemId> read_item(Words& words, const Token& name) const;
  Reference refer_to(Words& words, const Token& name, const ItemId& id);
  Reference refer_to(const ItemId& id, std::vector<Reference> subscripts);

  const Schema& schema_;
  const Subschema& subschema_;
  ValueArea area_;
  std::map<std::string, Value> variables_;
  std::map<std::string, std::function<Value()>> registers_;
  std::size_t depth_ = 0;  ///< Of subscripts within subscripts.
};

}  // namespace reliquary::prime
