#include "machine/definitions.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <ranges>
#include <span>

#include "base/error.h"
#include "base/names.h"
#include "machine/formats.h"
#include "machine/lookup.h"

namespace reliquary::machine {
namespace {

using base::Error;
using base::Fault;
using table::Index;

/// The note that lists a thing's with-node-options.
constexpr std::string_view kOptionsNote = "idm.options";
/// The note on an index that IDL made: "clustered" or "nonclustered".
constexpr std::string_view kIndexNote = "idm.index";

struct OptionRule {
  enum class Takes : std::uint8_t { nothing, number, name };

  std::string_view name;
  Takes takes = Takes::nothing;
  std::int64_t least = 0;
  std::int64_t most = INT64_MAX;
};
using enum OptionRule::Takes;

constexpr std::array kRelationOptions{OptionRule{"logging"}};
constexpr std::array kIndexOptions{OptionRule{"delete_dups"}, OptionRule{"recreate"},
                                   OptionRule{"fillfactor", number, 1, 100},
                                   OptionRule{"skip", number}};
constexpr std::array kDatabaseOptions{OptionRule{"ascii"}, OptionRule{"demand", number, 1},
                                      OptionRule{"disk", name}};

void check_option(const Option& option, std::span<const OptionRule> rules) {
  const auto rule = std::ranges::find(rules, option.name.text, &OptionRule::name);
  if (rule == rules.end()) {
    throw Error{Fault::refused, "the options here are {}; {} is not one",
                fmt::join(base::names_of(rules), ", "), base::quote(option.name.text)};
  }
  if (option.value.has_value() != (rule->takes != nothing)) {
    throw Error{Fault::syntax, "{} {}", rule->name,
                option.value ? "takes no value" : "needs a value"};
  }
  if (rule->takes != number) return;
  const std::string text = option.value.value_or("");
  std::int64_t given = -1;
  if (std::from_chars(text.data(), text.data() + text.size(), given).ptr !=
          text.data() + text.size() ||
      given < rule->least || given > rule->most) {
    throw Error{Fault::bad_value, "{} cannot be {}", rule->name, base::quote(text)};
  }
}

/// Checks the options, and returns the note that keeps them.
table::Notes keep_options(const std::vector<Option>& options, std::span<const OptionRule> rules) {
  std::vector<std::string> texts;
  for (const Option& option : options) {
    base::at_place(option.name.place, [&] { check_option(option, rules); });
    texts.push_back(option.name.text + (option.value ? " = " + *option.value : ""));
  }
  if (texts.empty()) return {};
  return {{std::string{kOptionsNote}, fmt::format("{}", fmt::join(texts, ", "))}};
}

bool has_option(const std::vector<Option>& options, std::string_view wanted) {
  return std::ranges::any_of(options,
                             [&](const Option& option) { return option.name.text == wanted; });
}

table::ColumnList columns_of(const IndexName& index, const table::Table& relation) {
  table::ColumnList columns;
  for (const Name& attribute : index.attributes)
    columns.push_back(find_attribute(relation, attribute));
  return columns;
}

bool is_clustered(const Index& index) {
  const auto note = index.notes.find(kIndexNote);
  return note != index.notes.end() && note->second == "clustered";
}

/// The index that `wanted` names. Where it does not say which kind, a clustered one comes first.
const Index& find_index(const IndexName& wanted, const table::Table& relation) {
  const table::ColumnList columns = columns_of(wanted, relation);
  for (const bool clustered : {wanted.clustered.value_or(true), wanted.clustered.value_or(false)}) {
    for (const Index& index : relation.indexes | std::views::reverse) {
      if (index.columns == columns && is_clustered(index) == clustered) return index;
    }
  }
  const std::string_view kind =
      !wanted.clustered ? "" : (*wanted.clustered ? "clustered " : "nonclustered ");
  throw Error{Fault::not_found, "{} has no {}index on {}", relation.name, kind,
              relation.list(columns)}
      .at(wanted.relation.place);
}

}  // namespace

void define(const CreateRelation& command, table::Transaction& transaction) {
  table::Table relation{.name = command.name.text,
                        .notes = keep_options(command.options, kRelationOptions)};
  for (const auto& [attribute, format] : command.attributes) {
    if (std::ranges::count(relation.columns, attribute.text, &table::Column::name) > 0) {
      throw Error{Fault::exists, "there is already an attribute {}", base::quote(attribute.text)}
          .at(attribute.place);
    }
    relation.columns.push_back({attribute.text, type_of(format)});
  }
  base::at_place(command.name.place, [&] { transaction.create_table(std::move(relation)); });
}

void define(const Destroy& command, table::Transaction& transaction) {
  for (const Name& relation : command.relations)
    transaction.drop_table(find_relation(*transaction.view().catalog, relation).id);
}

void define(const CreateIndex& command, table::Transaction& transaction) {
  const table::Table relation = find_relation(*transaction.view().catalog, command.index.relation);
  const bool clustered = command.index.clustered.value_or(true);
  Index index{.columns = columns_of(command.index, relation),
              .notes = keep_options(command.options, kIndexOptions)};
  index.notes.emplace(kIndexNote, clustered ? "clustered" : "nonclustered");
  if (clustered) index.unique = Index::Unique::row;
  if (command.unique) index.unique = Index::Unique::key;
  index.drops_duplicates =
      index.unique == Index::Unique::row || has_option(command.options, "delete_dups");

  if (has_option(command.options, "recreate")) {
    IndexName old = command.index;
    old.clustered = clustered;
    transaction.drop_index(relation.id, find_index(old, relation).id);
  } else {
    for (const Index& other : relation.indexes) {
      // A clustered index takes the place of all IDL's others. Another system's are its own affair.
      if (clustered && other.notes.contains(kIndexNote))
        transaction.drop_index(relation.id, other.id);
      if (!clustered && !is_clustered(other) && other.columns == index.columns &&
          other.unique == index.unique) {
        throw Error{Fault::exists, "{} already has that index on {}", relation.name,
                    relation.list(index.columns)};
      }
    }
  }
  transaction.create_index(relation.id, std::move(index));
}

void define(const DestroyIndex& command, table::Transaction& transaction) {
  const table::Table& relation = find_relation(*transaction.view().catalog, command.index.relation);
  transaction.drop_index(relation.id, find_index(command.index, relation).id);
}

void create_database(const CreateDatabase& command, const table::Options& options) {
  const table::Notes notes = keep_options(command.options, kDatabaseOptions);
  base::at_place(command.name.place, [&] {
    table::create_database(store::locate(command.name.text), store::Replace::never, options,
                           [&](const table::Database& database) {
                             table::Transaction transaction{database};
                             transaction.statement([&](const table::View&) {
                               for (const auto& [key, text] : notes)
                                 transaction.set_note(key, text);
                             });
                             transaction.commit();
                           });
  });
}

}  // namespace reliquary::machine
