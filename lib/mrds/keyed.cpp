#include "mrds/keyed.h"

#include <algorithm>

#include "mrds/data_base.h"
#include "mrds/model.h"
#include "table/rights.h"
#include "value/key.h"
#include "value/text_form.h"

namespace reliquary::mrds {
namespace {

bool gather_equalities(const Qualifier& qualifier, std::vector<const Term*>& terms) {
  if (qualifier.is_negated) return false;
  if (const auto* term = std::get_if<Term>(&qualifier.form)) {
    terms.push_back(term);
    const auto& right = term->right.form;
    return term->comparison == query::Comparison::equal &&
           std::holds_alternative<AttributeName>(term->left.form) &&
           (std::holds_alternative<Datum>(right) || std::holds_alternative<Placeholder>(right));
  }
  const auto& junction = std::get<Junction>(qualifier.form);
  return junction.needs_all && std::ranges::all_of(junction.parts, [&](const Qualifier& part) {
           return gather_equalities(part, terms);
         });
}

/// False if it would take more than this to compare the two.
bool append_value(base::Bytes& key, const Datum& given, const value::Type& type) {
  const bool is_alike = type.is_string() ? given.type.kind == type.kind
                                         : type.is_scaled_word() && given.type.is_scaled_word() &&
                                               given.type.scale == type.scale;
  if (is_alike) {
    value::append_key(key, given.value, 0, type.filler());
    return true;
  }
  const bool is_spelt = type.is_scaled_word() &&
                        (given.type.kind == value::Kind::text || given.type.is_scaled_word());
  const auto word = is_spelt ? value::parse_scaled(value::to_text(given.value, 0, given.type), type)
                             : std::nullopt;
  if (!word) return false;
  value::Column column;
  column.push(*word);
  value::append_key(key, column, 0, {});
  return true;
}

}  // namespace

std::optional<KeyedSelection> KeyedSelection::of(const Selection& selection,
                                                 const table::View& view) {
  const SelectBlock* block = selection.block();
  std::vector<const Term*> terms;
  if (block == nullptr || block->ranges.size() != 1 || block->ranges.front().temporary ||
      block->prints_order || !block->where || !gather_equalities(*block->where, terms))
    return std::nullopt;
  const Range& range = block->ranges.front();
  KeyedSelection it;
  const table::Table& relation = *(it.relation_ = &base::at_place(
                                       range.relation.place, [&]() -> auto& {
                                         return find_relation(*view.catalog, range.relation.text);
                                       }));
  it.key_ = key_of(relation);
  if (it.key_ == nullptr || relation.is_by_bytes(*it.key_) ||
      it.key_->columns.size() != terms.size())
    return std::nullopt;
  table::ColumnList read = it.key_->columns;
  for (const std::size_t column : it.key_->columns) {
    const auto term = std::ranges::find_if(terms, [&](const Term* each) {
      const auto& [variable, attribute] = std::get<AttributeName>(each->left.form);
      return variable.text == range.variable.text &&
             attribute.text == relation.columns[column].name;
    });
    const table::Column& attribute = relation.columns[column];
    if (term == terms.end() || !attribute.procedures.encode.empty() ||
        !is_seen_as_stored(attribute))
      return std::nullopt;
    it.key_values_.push_back(&(*term)->right);
  }
  for (const Chosen& chosen :
       choose(block->items, std::array{Variable{range.variable.text, &relation}})) {
    if (!is_seen_as_stored(*chosen.attribute)) return std::nullopt;
    read.push_back(chosen.column);
    it.stored_.push_back(relation.stored_at(chosen.column));
    it.fields_.push_back({chosen.attribute->name, chosen.attribute->type});
  }
  table::require(view, table::Right::read, relation, read);
  return it;
}

std::optional<value::Word> KeyedSelection::find(table::Reading& reading, Values values) {
  scratch_.clear();
  for (std::size_t at = 0; at < key_values_.size(); ++at) {
    const auto& form = key_values_[at]->form;
    const auto* placeholder = std::get_if<Placeholder>(&form);
    const Datum& given =
        placeholder != nullptr ? *values[placeholder->number] : std::get<Datum>(form);
    if (!append_value(scratch_, given, relation_->columns[key_->columns[at]].type))
      return std::nullopt;
  }
  return reading.finder(key_->id).find(view(scratch_)).value_or(0);
}

void KeyedSelection::read(table::Reading& reading, value::Word id, value::Columns& out) const {
  table::Finder& rows = reading.finder(relation_->id);
  if (!rows.seek(id))
    throw base::Error{base::Fault::damaged, "the data is damaged: row {} is missing", id};
  out.resize(stored_.size());
  for (std::size_t at = 0; at < stored_.size(); ++at) {
    out[at].reset(fields_[at].type.layout());
    rows.read(stored_[at], out[at]);
  }
}

}  // namespace reliquary::mrds
