#include "cli/aligned_table.h"

#include <algorithm>

#include "base/utf8.h"
#include "value/text_form.h"

namespace reliquary::cli {
namespace {

constexpr std::size_t kRowsMeasured = 1000;
constexpr std::string_view kGap = "  ";

class AlignedTable final : public exchange::RowWriter {
 public:
  AlignedTable(const exchange::Shape& shape, bool header, Write out)
      : fields_{shape.fields}, widths_(fields_.size()), needs_rule_{header}, out_{std::move(out)} {
    if (!header) return;
    for (const value::Field& field : fields_) hold(field.name);
  }

  void write(const value::ColumnRefs& columns) override {
    for (std::size_t row = 0; row < columns.front()->size(); ++row) {
      for (std::size_t at = 0; at < fields_.size(); ++at)
        hold(value::to_text(*columns[at], row, fields_[at].type));
      if (cells_.size() >= kRowsMeasured * fields_.size()) finish();
    }
  }

  void finish() override {
    if (std::exchange(needs_rule_, false)) {
      std::vector<std::string> rule;
      for (const std::size_t width : widths_) rule.emplace_back(width, '-');
      cells_.insert(cells_.begin() + std::ssize(fields_), rule.begin(), rule.end());
    }
    std::string text;
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      const std::size_t at = cell % fields_.size();
      const std::string padding(widths_[at] - base::display_width(cells_[cell]), ' ');
      text += fields_[at].type.is_number() ? padding + cells_[cell] : cells_[cell] + padding;
      text += kGap;
      if (at + 1 < fields_.size()) continue;
      text.erase(text.find_last_not_of(' ') + 1);
      text += '\n';
    }
    cells_.clear();
    out_(text);
  }

 private:
  void hold(std::string_view text) {
    std::size_t& width = widths_[cells_.size() % fields_.size()];
    width = std::max(width, base::display_width(cells_.emplace_back(base::printable(text))));
  }

  std::vector<value::Field> fields_;
  std::vector<std::size_t> widths_;
  bool needs_rule_;
  std::vector<std::string> cells_;
  Write out_;
};

}  // namespace

std::unique_ptr<exchange::RowWriter> make_aligned_table(const exchange::Shape& shape, bool header,
                                                        Write out) {
  return std::make_unique<AlignedTable>(shape, header, std::move(out));
}

}  // namespace reliquary::cli
