#include "idl/c/handles.h"
#include "value/convert.h"
#include "value/text_form.h"

using namespace reliquary;
using base::Error;
using base::Fault;

class idm_result::Writer final : public exchange::RowWriter {
 public:
  Writer(idm_result& result, Part& part) : result_{result}, part_{part} {}

  void write(const value::ColumnRefs& columns) override {
    constexpr std::size_t kMostHeld = std::size_t{8} << 20U;
    table::Block rows;
    for (const value::Column* column : columns) rows.columns.push_back(*column);
    for (std::size_t row = 0; row < columns.front()->size(); ++row)
      rows.ids.push(static_cast<value::Word>(row + 1));
    if (rows.empty()) return;
    result_.bytes_ += value::bytes_of(rows.columns);
    result_.bytes_ > kMostHeld ? result_.spill_.write(part_.spilled, rows)
                               : part_.held.push_back(std::move(rows));
  }
  void finish() override {}

 private:
  idm_result& result_;
  Part& part_;
};

std::unique_ptr<exchange::RowWriter> idm_result::add(const exchange::Shape& shape) {
  return std::make_unique<Writer>(*this, parts_.emplace_back(Part{shape.fields}));
}

bool idm_result::next_tuple() {
  texts_.clear();
  if (++row_ < block_.size()) return true;
  row_ = 0;
  block_ = {};
  if (parts_.empty()) return false;
  Part& part = parts_.front();
  if (!part.held.empty()) {
    block_ = std::move(part.held.front());
    part.held.pop_front();
  } else if (!part.spilled.empty()) {
    block_ = spill_.read(part.spilled);
  }
  return !block_.empty();
}

bool idm_result::next_result() {
  block_ = {};
  if (!parts_.empty()) parts_.pop_front();
  return !parts_.empty();
}

std::span<const value::Field> idm_result::fields() const {
  return parts_.empty() ? std::span<const value::Field>{} : parts_.front().fields;
}

const value::Column& idm_result::column(int attribute) const {
  if (block_.empty()) throw Error{Fault::usage, "there is no tuple; call idm_next first"};
  if (attribute < 0 || attribute >= std::ssize(fields()))
    throw Error{Fault::usage, "there is no attribute {}", attribute};
  return block_.columns[static_cast<std::size_t>(attribute)];
}

const char* idm_result::text(int attribute) {
  const value::Column& values = column(attribute);
  if (values.is_missing(row_)) return nullptr;
  return texts_
      .emplace_back(
          value::to_text(values, row_, fields()[static_cast<std::size_t>(attribute)].type))
      .c_str();
}

value::Word idm_result::word_as(int attribute, const value::Type& type) const {
  value::Column one{column(attribute).layout()};
  one.push_from(column(attribute), row_);
  const auto& [name, own] = fields()[static_cast<std::size_t>(attribute)];
  if (!own.is_number())
    throw Error{Fault::wrong_type, "{} is {}, and not a number", name, own.name()};
  return value::convert(one, own, type, value::Excess::drop).word(0);
}

std::int64_t idm_result::integer(int attribute) {
  return word_as(attribute, value::Type::integer());
}

double idm_result::real(int attribute) {
  return value::word_to_real(word_as(attribute, value::Type::real()));
}
