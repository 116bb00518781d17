#include "exchange/listing.h"

#include "base/utf8.h"
#include "value/text_form.h"

namespace reliquary::exchange {

Listing::Listing(std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    const bool is_number = name.starts_with('#');
    shape_.fields.push_back({std::string{name.substr(is_number ? 1 : 0)},
                             is_number ? value::Type::integer() : value::Type::text()});
    columns_.emplace_back(shape_.fields.back().type.layout());
  }
}

void Listing::add_texts(std::initializer_list<std::string> texts) {
  auto column = columns_.begin();
  for (const std::string& text : texts) {
    if (text.empty()) {
      column->push_missing();
    } else if (column->holds_words()) {
      value::push_parsed(*column, text, value::Type::integer(), value::Excess::refuse);
    } else {
      // A path need not be UTF-8.
      column->push(base::find_invalid_utf8(text) == std::string::npos ? text
                                                                      : base::printable(text));
    }
    ++column;
  }
}

void Listing::move_to(RowWriter& out) {
  out.write(value::refs_to(columns_));
  for (value::Column& column : columns_) column.reset(column.layout());
}

void Listing::write(const OpenResult& open_result) const {
  const auto out = open_result(shape_);
  out->write(value::refs_to(columns_));
  out->finish();
}

}  // namespace reliquary::exchange
