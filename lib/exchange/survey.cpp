#include "exchange/survey.h"

namespace reliquary::exchange {
namespace {

using value::Type;

const Type kAnyText = Type::text(value::kMaxLength, value::Tail::kept);

}  // namespace

bool Survey::Finding::may_be_numbers() const {
  if (type) return type->is_number();
  return evidence.has_values && !evidence.is_text &&
         (evidence.with_point.type() || evidence.with_comma.type());
}

void Survey::add(const Records& records, std::size_t field, const std::string& column,
                 const std::optional<Type>& type) {
  Finding& finding = findings_[column];
  finding.type = type;
  if (type && !type->is_number() && !type->is_temporal()) return;
  for (const Cell& cell : records.cells[field]) {
    if (finding.evidence.is_text) return;
    if (cell.has_value()) finding.evidence.add(records.value(cell), cell.kind, !type);
  }
}

Notation Survey::given_notation(char delimiter) const {
  return {{dialect_.decimal_mark.value_or('.'), dialect_.decimal_mark.has_value(), true,
           delimiter == ';'},
          {dialect_.date_order, dialect_.first_year}};
}

void Survey::settle_numbers(const std::string& column, Finding& finding, Evidence::Votes all,
                            char delimiter) {
  NumberNotation& notation = finding.notation.numbers;
  const Evidence& evidence = finding.evidence;
  const Evidence::Votes own = evidence.marks;
  // Where commas part the fields, "1,2" may be a list, and says little of any other field.
  const bool is_doubtful = delimiter == ',' && all.second > 0;
  if (!notation.is_settled &&
      (own.first + own.second > 0 || (all.is_unanimous() && !is_doubtful))) {
    const Evidence::Votes votes = own.first + own.second > 0 ? own : all;
    notation = {votes.first >= votes.second ? '.' : ',', true, votes.is_unanimous()};
    if (!finding.type && notation.mark == ',' && is_doubtful && all.first > 0) return;
    if (own.second > 0 || (own.first == 0 && notation.mark == ',' &&
                           evidence.with_comma.type() != evidence.with_point.type()))
      guesses_.push_back({"decimal mark in " + column, notation.mark == ',' ? "comma" : "point",
                          "--decimal", is_doubtful});
  }
  notation.doubts_points = notation.doubts_points || all.second > 0;
  if (!finding.type)
    finding.type = (notation.mark == '.' ? evidence.with_point : evidence.with_comma).type();
}

void Survey::settle_dates(const std::string& column, Finding& finding, Evidence::Votes all) {
  std::optional<DateOrder>& order = finding.notation.dates.order;
  const Evidence& evidence = finding.evidence;
  const Evidence::Votes votes =
      evidence.orders.first + evidence.orders.second > 0 ? evidence.orders : all;
  if (!finding.type) finding.type = evidence.have_clocks ? Type::timestamp() : Type::date();
  // Those who write dates with dots put the day first.
  if (order || dialect_.first_year ||
      (!votes.is_unanimous() && (votes.first > 0 || !evidence.have_dots)))
    return;
  order = votes.second > 0 ? DateOrder::mdy : DateOrder::dmy;
  guesses_.push_back({"date order in " + column, std::string{name_of(*order)}, "--date-order"});
}

void Survey::conclude(char delimiter) {
  Evidence::Votes marks;
  Evidence::Votes orders;
  for (const auto& [column, finding] : findings_) {
    const Evidence& evidence = finding.evidence;
    if (finding.may_be_numbers())
      marks = {marks.first + evidence.marks.first, marks.second + evidence.marks.second};
    if (finding.may_be_dates())
      orders = {orders.first + evidence.orders.first, orders.second + evidence.orders.second};
  }
  for (auto& [column, finding] : findings_) {
    const Evidence& evidence = finding.evidence;
    finding.notation = given_notation(delimiter);
    if (!evidence.has_values) continue;
    if (finding.may_be_numbers()) {
      settle_numbers(column, finding, marks, delimiter);
    } else if (finding.may_be_dates()) {
      settle_dates(column, finding, orders);
    } else if (!finding.type && evidence.are_times && !evidence.is_text) {
      finding.type = Type::time();
    }
    if (evidence.stopgap.empty() || !std::exchange(finding.type, kAnyText)) continue;
    guesses_.push_back({"type of " + column, "text, because of " + base::quote(evidence.stopgap),
                        "--missing or --type", true});
  }
  is_concluded_ = true;
}

Notation Survey::notation_of(const std::string& column, char delimiter) const {
  const auto found = findings_.find(column);
  return is_concluded_ && found != findings_.end() ? found->second.notation
                                                   : given_notation(delimiter);
}

Type Survey::type_of(const std::string& column) const {
  const auto found = findings_.find(column);
  return found != findings_.end() ? found->second.type.value_or(kAnyText) : kAnyText;
}

}  // namespace reliquary::exchange
