// The part of Compiler that makes the sets and variables of record output and record input.

#include <algorithm>

#include "soda/compiler.h"

namespace reliquary::soda {
namespace {

std::string name_for(const Field& field, const base::Place& place) {
  if (!field.has_prefix) return field.name;
  const std::size_t end = field.name.find('_');
  if (end == std::string::npos || base::is_digit(field.name[end + 1]) || field.name[end + 1] == '_')
    throw Mistake{130, place, "{} needs a prefix, a _ and then a letter", field.name};
  return field.name.substr(end + 1);
}

void check_limits(const Field& field, const base::Place& place) {
  const Type& type = field.type;
  const auto check = [&](bool is_over, int number, std::size_t most) {
    if (is_over)
      throw Mistake{number, place, "{} is {}, and the most is {}", field.name, type.name(), most};
  };
  check(type.decimals() > 6, 136, 6);
  check(type.elements > 511, 137, 511);
  check(type.kind == Kind::text && type.size > 255, 139, 255);
}

/// Makes a variable that there is already stand for one more field.
void share(Variable& variable, const Field& field, bool has_values, const base::Place& place) {
  const Type type = variable_type_for(field);
  if (const Type& own = variable.type; own.name() != type.name())
    throw Mistake{own.kind != type.kind ? 132 : (own.size != type.size ? 133 : 134),
                  place,
                  "{} is {}, and {} is {}",
                  field.name,
                  type.name(),
                  variable.name,
                  own.name()};
  if (!has_values || variable.origin == Variable::Origin::declared) return;
  if (variable.norm.has_value() != field.standard.has_value() ||
      (variable.norm && !variable.norm->is_same(*field.standard)))
    throw Mistake{135, place, "{} has another standard value than {}", field.name, variable.name};
  if (!field.spectrum) variable.spectra.clear();
  if (field.spectrum && !variable.spectra.empty()) variable.spectra.push_back(*field.spectrum);
}

}  // namespace

void Compiler::read_records_head() {
  const bool is_output = section_ == Section::output;
  const base::Place place{listed().source};
  skipped_sets_.insert(is_output ? 1 : 2);
  if (it_.has_numbers) throw Mistake{121, place, "take the numbers off the variables"};
  const Token name = read_physical_file();
  for (const LogicalFile& file : description().files) {
    if (file.kind != FileKind::sequential && std::ranges::count(file.physical, name.text) > 0)
      throw Mistake{147, name.place, "{} is not sequential", name.text};
  }
  declare_set({.number = is_output ? 1 : 2,
               .name = name.text,
               .place = place,
               .type = SODA_TYPE_B,
               .base = base_,
               .physical = name.text,
               .usage = is_output ? bit(SODA_CREATE) | bit(SODA_PUT) : bit(SODA_NEXT)});
  group_ = place;
  if (!line().at_end()) read_records();
}

void Compiler::read_records() {
  if (set_ == nullptr) return;
  ++group_lines_;
  const base::Place place = line().place();
  const std::size_t first = set_->members.size();
  add_members(*set_, read_logical_file());
  line().expect_end();
  for (const Member& member : std::span{set_->members}.subspan(first)) {
    listed().after.push_back(fmt::format("i{}: {}", member.record->number, member.record->name));
    for_each_field(member.record->fields, [&](const Field& field) {
      std::string name;
      attempt([&] { name = imply(field, place); });
      listed().after.push_back(fmt::format(
          "  {:<8}{:<24} {:<14} {}",
          field.number != 0 ? fmt::format("{}{}", field.is_group() ? 'g' : 'f', field.number) : "",
          field.name, field.type.name(), name));
    });
  }
}

/// Returns the name of the field's variable, if it has one.
std::string Compiler::imply(const Field& field, const base::Place& place) {
  const bool is_output = section_ == Section::output;
  if (field.type.kind == Kind::bits || field.type.kind == Kind::group ||
      field.status == Field::Status::recno || (is_output && field.status != Field::Status::none))
    return "";
  std::string name = name_for(field, place);
  check_limits(field, place);
  if (const auto known = by_name_.find(name); known != by_name_.end()) {
    if (faulty_.contains(known->second)) throw Mistake::consequence();
    share(it_.variables[known->second], field, is_output, place);
  } else {
    Variable variable{.name = name,
                      .place = place,
                      .type = variable_type_for(field),
                      .origin = Variable::Origin::implied};
    if (is_output) variable.norm = field.standard;
    if (is_output && field.spectrum) variable.spectra = {*field.spectrum};
    declare(std::move(variable));
  }
  if (std::ranges::none_of(set_->fields, [&](const Association& it) {
        return it.right.field->name == field.name;
      })) {
    const std::size_t variable = by_name_[name];
    it_.variables[variable].uses.push_back(use(is_output ? "->" : "<"));
    set_->fields.push_back({.left = {{.form = Value::Form::variable, .variable = variable}},
                            .right = {&field},
                            .reads = !is_output,
                            .inserts = is_output});
  }
  return name;
}

}  // namespace reliquary::soda
