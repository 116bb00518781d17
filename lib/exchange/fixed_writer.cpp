#include "exchange/fixed_writer.h"

#include <set>

#include "exchange/cobol_codec.h"
#include "exchange/field_names.h"
#include "value/number.h"
#include "value/text_form.h"

namespace reliquary::exchange {
namespace {

using base::Error;
using base::Fault;
using Usage = CobolItem::Usage;

class FixedWriter final : public BufferedWriter {
 public:
  FixedWriter(const Shape& shape, const Dialect& dialect, Write out, base::Warn warn)
      : BufferedWriter{std::move(out)},
        fields_{shape.fields},
        book_{Copybook::read(dialect.cobol.value())},
        codec_{dialect, book_},
        has_lines_{dialect.cobol.value().has_lines.value_or(false)},
        warn_{std::move(warn)},
        blank_(book_.length, codec_.blank()) {
    const base::Names names = base::names_of(book_.items);
    const NameFinder finder{names};
    for (const auto& [name, type] : fields_) {
      const auto found = finder.find(name);
      if (!found || std::ranges::count(items_, &book_.items[*found]) > 0)
        throw Error{Fault::not_found, "the copybook has no item for the column {}{}",
                    base::quote(name), base::suggest(names, name)};
      const CobolItem& item = *items_.emplace_back(&book_.items[*found]);
      if (item.usage != Usage::text && !type.is_number())
        throw Error{Fault::wrong_type, "this item is a number, and {} is {}", name, type.name()}.at(
            item.place);
    }
    for (const CobolItem& item : book_.items) {
      const bool has_column = std::ranges::count(items_, &item) > 0;
      if (item.usage >= Usage::binary || (item.usage != Usage::text && !has_column))
        codec_.encode(item, value::Decimal{}, &blank_[item.offset]);
    }
  }

  void write(const value::ColumnRefs& columns) override {
    for (std::size_t row = 0; row < columns.front()->size(); ++row) {
      ++rows_;
      std::string record = blank_;
      for (std::size_t at = 0; at < columns.size(); ++at) {
        try {
          encode(*items_[at], *columns[at], row, fields_[at], record);
        } catch (Error& error) {
          error.within(fmt::format("row {}: {}", rows_, fields_[at].name));
          throw;
        }
      }
      if (has_lines_ &&
          (record.find_first_of(codec_.line_ends()) != std::string::npos || record.ends_with('\r')))
        throw Error{Fault::bad_value, "row {} has a line end in it, so needs --records fixed",
                    rows_};
      text_ += record;
      if (has_lines_) text_ += codec_.line_ends().front();
      end_row();
    }
  }

 private:
  void encode(const CobolItem& item, const value::Column& column, std::size_t row,
              const value::Field& field, std::string& record) {
    if (column.is_missing(row)) {
      if (item.usage >= Usage::binary && warned_.insert(&item).second)
        warn_(fmt::format("missing values of {} are written as zero, since the item is binary",
                          field.name));
    } else if (item.usage == Usage::text) {
      codec_.encode(item, value::to_text(column, row, field.type), &record[item.offset]);
    } else {
      codec_.encode(item, value::number_at(column, row, field.type), &record[item.offset]);
    }
  }

  std::vector<value::Field> fields_;
  Copybook book_;
  CobolCodec codec_;
  bool has_lines_;
  base::Warn warn_;
  std::string blank_;
  std::vector<const CobolItem*> items_;  ///< For each column.
  std::set<const CobolItem*> warned_;
  std::uint64_t rows_ = 0;
};

}  // namespace

std::unique_ptr<RowWriter> make_fixed_writer(const Shape& shape, const Dialect& dialect, Write out,
                                             base::Warn warn) {
  return std::make_unique<FixedWriter>(shape, dialect, std::move(out), std::move(warn));
}

}  // namespace reliquary::exchange
