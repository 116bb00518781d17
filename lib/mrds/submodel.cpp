#include "mrds/submodel.h"

#include <algorithm>
#include <map>
#include <optional>

#include "base/error_list.h"
#include "base/scanner.h"
#include "mrds/errors.h"
#include "mrds/model.h"

namespace reliquary::mrds {
namespace {

using base::Token;
using Part = table::Subschema::Part;

const base::Lexicon& lexicon() {
  static const base::Lexicon kSubmodel{"-", {":", ";", ",", "(", ")", "=", "*"}, "", '"'};
  return kSubmodel;
}

/// Append and delete for a relation; read and modify for an attribute.
using Modes = std::array<bool, 2>;

struct Kind {
  std::string_view name;
  std::string_view short_name;
  std::array<std::string_view, 2> modes;
  std::string_view noun;  ///< That follows each mode's name.
};
constexpr Kind kRelation{"relation", "rel_acc", {"append", "delete"}, "tuple"};
constexpr Kind kAttribute{"attribute", "attr_acc", {"read", "modify"}, "attr"};

struct Grant {
  Token name;
  std::optional<Token> relation;  ///< For an attribute, the only one that it is meant in.
  Modes modes{};
  std::optional<Modes> for_attributes;
  bool is_used = false;
};

class SubmodelParser {
 public:
  SubmodelParser(base::Source& source, const table::Catalog& model)
      : in_{source, lexicon()}, model_{model}, source_name_{source.name()} {}

  std::vector<Part> parse() {
    for (bool more = true; more && !errors_.is_full();) {
      try {
        more = statement();
      } catch (const base::Error& error) {
        if (error.fault() == base::Fault::io) throw;
        errors_.add(error);
        has_gaps_ = true;
        skip_statement();
      }
    }
    if (parts_.empty() && errors_.empty())
      errors_.add(failure(mrds_error_no_rels, "{} has no relation statement", source_name_));
    for (std::size_t at = 0; at < parts_.size(); ++at) grant(parts_[at], places_[at]);
    check_used(relation_grants_, mrds_error_no_sm_rel, "relation");
    check_used(attribute_grants_, mrds_error_undef_attr, "attribute");
    errors_.raise("no submodel was created");
    return std::move(parts_);
  }

 private:
  void skip_statement() {
    for (std::size_t failures = 0; failures < base::ErrorList::kMost;) {
      try {
        if (in_.at_end() || in_.take().is(";")) return;
      } catch (const base::Error&) {
        ++failures;
      }
    }
  }

  /// The number of tokens in "relation access" or the like, if they come `ahead`.
  std::size_t access_words(const Kind& kind, std::size_t ahead = 0) {
    const Token& word = in_.peek(ahead);
    if (word.is(kind.short_name) || word.is(std::string{kind.name} + "_access")) return 1;
    return word.is(kind.name) && in_.peek(ahead + 1).is("access") ? 2 : 0;
  }

  bool accept_access(const Kind& kind) {
    const std::size_t words = access_words(kind);
    for (std::size_t taken = 0; taken < words; ++taken) in_.take();
    return words > 0;
  }

  bool at_statement() {
    const std::size_t first = in_.peek().is("default") ? 1 : 0;
    const std::size_t words =
        std::max({access_words(kRelation, first), access_words(kAttribute, first), std::size_t{1}});
    return in_.peek(first + words).is(":");
  }

  /// False at the end of the source.
  bool statement() {
    while (in_.accept(";")) {
    }
    if (in_.at_end()) return false;
    const base::Place place = in_.peek().place;
    if (in_.accept("default")) {
      const bool is_of_relations = accept_access(kRelation);
      if (!is_of_relations && !accept_access(kAttribute))
        throw in_.expected("relation access or attribute access");
      in_.expect(":");
      std::optional<Modes>& held = is_of_relations ? relation_default_ : attribute_default_;
      if (held)
        errors_.add(
            failure(mrds_error_duplicate_opt, "this default has already been given").at(place));
      held = modes(is_of_relations ? kRelation : kAttribute, in_.peek().is("("));
      in_.expect(";");
    } else if (accept_access(kRelation)) {
      items([&] { relation_access(); });
    } else if (accept_access(kAttribute)) {
      items([&] { attribute_access(); });
    } else if (in_.accept("relation") || in_.accept("rel")) {
      items([&] { relation(); });
    } else {
      throw in_.expected("relation:, relation access:, attribute access: or default");
    }
    return true;
  }

  /// A comma may end a statement too, as it does in the manual's examples.
  template <class Read>
  void items(Read read) {
    in_.expect(":");
    for (read(); !in_.accept(";"); read()) {
      if (!in_.accept(",") && (!in_.peek().is_name() || at_statement()))
        throw in_.expected("a comma or a semicolon");
      if (at_statement()) return;
    }
  }

  Modes modes(const Kind& kind, bool is_in_parentheses = true) {
    if (is_in_parentheses) in_.expect("(");
    const base::Place place = in_.peek().place;
    Modes chosen{};
    bool is_null = false;
    do {
      const auto* mode = std::ranges::find_if(kind.modes, [&](std::string_view name) {
        return in_.peek().is(name.substr(0, 1)) || in_.peek().is(name) ||
               in_.peek().is(fmt::format("{}_{}", name, kind.noun));
      });
      if (mode == kind.modes.end() && !in_.peek().is("n") && !in_.peek().is("null"))
        throw in_.expected(
            fmt::format("{0}_{2}, {1}_{2} or null", kind.modes[0], kind.modes[1], kind.noun));
      (mode == kind.modes.end() ? is_null
                                : chosen.at(static_cast<std::size_t>(mode - kind.modes.begin()))) =
          true;
      in_.take();
      in_.accept(kind.noun);
    } while (in_.accept(","));
    if (is_in_parentheses) in_.expect(")");
    if (is_null && chosen != Modes{})
      errors_.add(failure(mrds_error_inconsistent_options, "null cannot go with any other access")
                      .at(place));
    return chosen;
  }

  void add_grant(std::vector<Grant>& grants, Grant grant) {
    const auto relation_of = [](const Grant& it) { return it.relation ? it.relation->text : ""; };
    if (std::ranges::any_of(grants, [&](const Grant& it) {
          return it.name.text == grant.name.text && relation_of(it) == relation_of(grant);
        })) {
      errors_.add(failure(mrds_error_list_duplicate, "the access to {} has already been given",
                          grant.name.text)
                      .at(grant.name.place));
    } else {
      grants.push_back(std::move(grant));
    }
  }

  void relation_access() {
    Grant grant{in_.expect_name("a relation's name"), {}, modes(kRelation)};
    if (in_.accept("with")) {
      if (!accept_access(kAttribute)) throw in_.expected("attribute access");
      grant.for_attributes = modes(kAttribute);
    }
    add_grant(relation_grants_, std::move(grant));
  }

  void attribute_access() {
    Grant grant{in_.expect_name("an attribute's name")};
    if (in_.accept("in")) grant.relation = in_.expect_name("a relation's name");
    grant.modes = modes(kAttribute);
    add_grant(attribute_grants_, std::move(grant));
  }

  /// The name in the submodel, and that in the model.
  std::pair<Token, Token> mapping(std::string_view what) {
    const Token name = in_.expect_name(what);
    if (name.text.size() > table::kMaxNameBytes)
      errors_.add(failure(mrds_error_long_ident, "a name may have at most {} characters",
                          table::kMaxNameBytes)
                      .at(name.place));
    return {name, in_.accept("=") ? in_.expect_name(what) : name};
  }

  void relation() {
    const auto [name, original] = mapping("a relation's name");
    const auto table = std::ranges::find(model_.tables, original.text, &table::Table::name);
    if (table == model_.tables.end()) {
      errors_.add(failure(mrds_error_no_model_rel, "the data base has no relation {}{}",
                          base::quote(original.text),
                          base::suggest(base::names_of(model_.tables), original.text))
                      .at(original.place));
    }
    Part part{name.text, original.text};
    if (std::ranges::count(parts_, part.name, &Part::name) +
            std::ranges::count(parts_, part.table, &Part::table) >
        0)
      errors_.add(failure(mrds_error_dup_rel,
                          "a relation can be in a submodel only once, and under one name")
                      .at(name.place));
    in_.expect("(");
    do {
      member(part, table != model_.tables.end() ? &*table : nullptr);
    } while (!in_.accept(")"));
    parts_.push_back(std::move(part));
    places_.push_back(name.place);
  }

  void member(Part& part, const table::Table* table) {
    using Member = table::Subschema::Member;
    if (in_.peek().is("*") || in_.peek().is(","))
      throw base::Error{base::Fault::syntax,
                        "in a submodel, attributes have only blanks between them"}
          .at(in_.peek().place);
    const auto [name, original] = mapping("an attribute's name");
    if (table != nullptr &&
        std::ranges::count(table->columns, original.text, &table::Column::name) == 0) {
      errors_.add(failure(mrds_error_no_model_attr, "{} has no attribute {}{}", table->name,
                          base::quote(original.text),
                          base::suggest(base::names_of(table->columns), original.text))
                      .at(original.place));
    }
    if (std::ranges::count(part.members, name.text, &Member::name) +
            std::ranges::count(part.members, original.text, &Member::column) >
        0)
      errors_.add(failure(mrds_error_mult_att_def,
                          "an attribute can be in {} only once, and under one name", part.name)
                      .at(name.place));
    part.members.push_back({name.text, original.text});
  }

  void grant(Part& part, const base::Place& place) {
    const auto own = std::ranges::find(relation_grants_, part.name,
                                       [](const Grant& it) { return it.name.text; });
    const bool has_own = own != relation_grants_.end();
    if (has_own) own->is_used = true;
    const Modes of_relation = has_own ? own->modes : relation_default_.value_or(Modes{});
    part.may_add = of_relation[0];
    part.may_remove = of_relation[1];
    for (auto& member : part.members) {
      Modes chosen = has_own && own->for_attributes
                         ? *own->for_attributes
                         : attribute_default_.value_or(Modes{true, false});
      for (const bool names_relation : {false, true}) {
        for (Grant& it : attribute_grants_) {
          if (it.name.text != member.name || it.relation.has_value() != names_relation ||
              (it.relation && it.relation->text != part.name))
            continue;
          chosen = it.modes;
          it.is_used = true;
        }
      }
      member.may_read = chosen[0];
      member.may_change = chosen[1];
    }
    check_rules(part, has_own ? own->name.place : place);
  }

  void check_rules(const Part& part, const base::Place& place) {
    const auto table = std::ranges::find(model_.tables, part.table, &table::Table::name);
    if (table == model_.tables.end()) return;
    if ((part.may_add || part.may_remove) && part.members.size() < table->columns.size())
      errors_.add(failure(mrds_error_inc_rel_acc,
                          "{} lacks some of the model's attributes, so its access must be null",
                          part.name)
                      .at(place));
    const table::Index* key = key_of(*table);
    for (const auto& member : part.members) {
      const auto is_it = [&](std::size_t column) {
        return table->columns[column].name == member.column;
      };
      if (part.may_add && !member.may_read && key != nullptr &&
          std::ranges::any_of(key->columns, is_it))
        errors_.add(failure(mrds_error_inc_attr_acc,
                            "append_tuple on {} needs read_attr on its key attribute {}", part.name,
                            member.name)
                        .at(place));
    }
  }

  void check_used(const std::vector<Grant>& grants, mrds_code code, std::string_view what) {
    for (const Grant& it : grants) {
      if (it.is_used || has_gaps_) continue;
      errors_.add(failure(code, "the submodel has no {} {}{}", what, base::quote(it.name.text),
                          it.relation ? " in " + it.relation->text : "")
                      .at(it.name.place));
    }
  }

  base::Scanner in_;
  const table::Catalog& model_;
  std::string source_name_;
  base::ErrorList errors_;
  bool has_gaps_ = false;  ///< Whether some of the source was skipped.
  std::vector<Part> parts_;
  std::vector<base::Place> places_;
  std::optional<Modes> relation_default_;
  std::optional<Modes> attribute_default_;
  std::vector<Grant> relation_grants_;
  std::vector<Grant> attribute_grants_;
};

}  // namespace

std::vector<Part> parse_submodel(base::Source& source, const table::Catalog& model) {
  return SubmodelParser{source, model}.parse();
}

}  // namespace reliquary::mrds
