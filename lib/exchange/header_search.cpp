#include "exchange/header_search.h"

#include <ranges>

#include "exchange/date_notation.h"
#include "exchange/field_names.h"
#include "exchange/number_notation.h"

namespace reliquary::exchange {
namespace {

constexpr std::size_t kMostRows = 60;
constexpr std::size_t kMostTitleRows = 30;

/// Whether it is a number or a date, as no heading is likely to be.
bool is_figure(std::string_view text) {
  return plain_number(text, '.') || plain_number(text, ',') || WrittenMoment::scan(text);
}

/// A record that is not blank.
struct Row {
  std::size_t offset = 0;
  std::vector<std::string> cells;
  bool is_malformed = false;
  bool follows_gap = false;

  std::size_t filled() const {
    return cells.size() - static_cast<std::size_t>(std::ranges::count(cells, ""));
  }
  bool has_figure(std::size_t at) const { return at < cells.size() && is_figure(cells[at]); }
  bool is_labels() const { return std::ranges::none_of(cells, is_figure); }
};

using Rows = std::span<const Row>;

std::vector<Row> split_sample(std::string_view sample, bool is_whole, const Splitter& splitter) {
  std::vector<Row> rows;
  std::vector<Span> spans;
  bool follows_gap = false;
  for (std::size_t at = 0; at < sample.size() && rows.size() < kMostRows;) {
    const auto split = splitter.split(sample, at, is_whole, spans);
    if (!split) break;
    Row row{at, {}, split->problem != Splitter::Problem::none, follows_gap};
    for (const Span& span : spans) row.cells.push_back(splitter.label(sample, span));
    at = split->end + (sample.substr(split->end).starts_with("\r\n") ? 2 : 1);
    follows_gap =
        row.filled() == 0 && !row.is_malformed && std::ranges::none_of(spans, &Span::quoted);
    if (!follows_gap) rows.push_back(std::move(row));
  }
  return rows;
}

std::size_t count_known(const Row& row, const Expected& expected) {
  const NameFinder known{{expected.names.begin(), expected.names.end()}};
  return static_cast<std::size_t>(std::ranges::count_if(
      row.cells, [&](const std::string& cell) { return !cell.empty() && known.find(cell); }));
}

/// The rows, from the first on, that have its width.
std::size_t count_alike(Rows rows) {
  return static_cast<std::size_t>(std::ranges::count_if(rows, [&](const Row& row) {
    return !row.is_malformed && row.cells.size() == rows.front().cells.size();
  }));
}

bool has_figures_below(Rows rows, std::size_t column) {
  const auto is_text = [&](const Row& row) {
    return column < row.cells.size() && !row.cells[column].empty() && !row.has_figure(column);
  };
  const Rows body = rows.subspan(1);
  return std::ranges::none_of(body, is_text) &&
         std::ranges::any_of(body, [&](const Row& row) { return row.has_figure(column); });
}

bool has_any_figures_below(Rows rows) {
  return std::ranges::any_of(std::views::iota(std::size_t{0}, rows.front().cells.size()),
                             [&](std::size_t column) { return has_figures_below(rows, column); });
}

/// Whether all that is above the row `header` could be a title, and not rows of the same table.
bool is_under_title(Rows rows, std::size_t header) {
  const std::size_t width = rows[header].cells.size();
  bool has_gap = false;
  for (std::size_t at = header; at-- > 0;) {
    const Row& row = rows[at];
    has_gap = has_gap || rows[at + 1].follows_gap;
    const bool is_narrow =
        row.filled() < rows[header].filled() && !row.cells.empty() && !row.cells.front().empty();
    const bool is_set_apart =
        has_gap && (row.cells.size() != width ||
                    (at == 0 && row.is_labels() && has_any_figures_below(rows.subspan(header))));
    if (!is_narrow && !is_set_apart) return false;
  }
  return true;
}

/// With no names to go by, a header shows itself by figures below it, or by standing apart.
bool stands_out(Rows rows, std::size_t header) {
  const Rows table = rows.subspan(header);
  const Row& row = table.front();
  if (!row.is_labels() || row.filled() < 2 || table.size() < 2 ||
      2 * count_alike(table) <= table.size())
    return false;
  if (has_any_figures_below(table)) return true;
  return row.follows_gap || (rows.front().filled() == 1 &&
                             rows.front().cells.size() == row.cells.size() && row.cells.size() > 2);
}

std::size_t find_header(Rows rows, const Expected& expected) {
  const std::size_t known_first = count_known(rows.front(), expected);
  if (2 * known_first > rows.front().filled() && (known_first > 1 || expected.columns.size() == 1))
    return 0;
  for (std::size_t at = 1; at < std::min(rows.size(), kMostTitleRows); ++at) {
    const std::size_t known = count_known(rows[at], expected);
    const bool is_named = known > known_first && 2 * known > rows[at].filled();
    const bool is_unlike = std::ranges::none_of(rows.first(at), [&](const Row& row) {
      return row.cells.size() == rows[at].cells.size() &&
             !(row.is_labels() && rows[at].follows_gap);
    });
    if (is_named && (is_unlike || is_under_title(rows, at))) return at;
    if (expected.columns.empty() && is_under_title(rows, at) && stands_out(rows, at)) return at;
  }
  return 0;
}

bool is_row_of(const Row& row, const std::vector<value::Field>& columns) {
  if (row.cells.size() != columns.size() || row.is_labels()) return false;
  bool has_figure = false;
  for (std::size_t at = 0; at < columns.size(); ++at) {
    if (columns[at].type.is_string() || row.cells[at].empty()) continue;
    if (!row.has_figure(at)) return false;
    has_figure = true;
  }
  return has_figure;
}

/// `text` with each run of digits as 9, and of letters as a.
std::string shape_of(std::string_view text) {
  std::string shape;
  for (const char c : text) {
    const char kind = base::is_digit(c) ? '9' : (base::is_letter(c) || c < 0 ? 'a' : c);
    if (!shape.ends_with(kind)) shape += kind;
  }
  return shape;
}

/// Whether a column holds things such as prices or addresses, and its first cell is another.
bool has_one_shape(Rows rows, std::size_t column) {
  const std::string shape = shape_of(rows.front().cells[column]);
  const bool is_telling = shape.find('@') != std::string::npos ||
                          (shape.find('9') != std::string::npos &&
                           shape.find_first_not_of("9a_ ") != std::string::npos);
  return is_telling && rows.size() > 1 && column < rows[1].cells.size() &&
         shape_of(rows[1].cells[column]) == shape;
}

/// Whether a first row is like those below it. Years that count up or down are headings.
bool is_like_the_rest(Rows rows) {
  const Row& first = rows.front();
  std::vector<std::string_view> figures;
  for (std::size_t column = 0; column < first.cells.size(); ++column) {
    if (first.has_figure(column) || has_one_shape(rows, column)) {
      figures.emplace_back(first.cells[column]);
    } else if (!first.cells[column].empty() && has_figures_below(rows, column)) {
      return false;
    }
  }
  const auto is_year = [](std::string_view text) {
    return text.size() == 4 && std::ranges::all_of(text, base::is_digit) && text >= "1900" &&
           text < "2100";
  };
  const auto by_one = [](std::string_view a, std::string_view b) {
    return std::abs(std::stoi(std::string{a}) - std::stoi(std::string{b})) != 1;
  };
  const bool is_run_of_years = figures.size() > 1 && std::ranges::all_of(figures, is_year) &&
                               std::ranges::adjacent_find(figures, by_one) == figures.end();
  return !figures.empty() && !is_run_of_years;
}

TableStart::Header judge_header(Rows rows, const Dialect& dialect, const Expected& expected) {
  using enum TableStart::Header;
  if (dialect.has_header || !dialect.names.empty())
    return dialect.has_header.value_or(false) ? present : absent;
  if (count_known(rows.front(), expected) > 0) return present;
  if (!expected.columns.empty())
    return is_row_of(rows.front(), expected.columns) ? absent : present;
  return is_like_the_rest(rows) ? unclear : present;
}

}  // namespace

TableStart find_table_start(std::string_view sample, bool is_whole, std::string_view delimiters,
                            const Dialect& dialect, const Expected& expected) {
  const bool may_have_title =
      !dialect.skipped_lines && dialect.has_header.value_or(dialect.names.empty());
  TableStart best{delimiters.front()};
  std::tuple<std::size_t, bool, std::size_t, std::size_t> best_score;
  for (const char delimiter : delimiters) {
    const std::vector<Row> all =
        split_sample(sample, is_whole, {delimiter, dialect.format == Format::tsv});
    if (all.empty()) continue;
    const Rows rows = Rows{all}.subspan(may_have_title ? find_header(all, expected) : 0);
    const Row& first = rows.front();
    const TableStart start{
        delimiter,
        first.offset,
        judge_header(rows, dialect, expected),
        first.cells.size(),
        std::all_of(all.data(), &first, [](const Row& it) { return it.filled() <= 1; }),
        count_known(first, expected)};
    // Commas are also found inside values, so with no header they win only by splitting more
    // evenly.
    const bool is_split = start.width > 1 && !first.is_malformed;
    const std::size_t tie_break = first.is_labels() ? 2 * start.width + (delimiter != ',' ? 1 : 0)
                                                    : (delimiter != ',' ? SIZE_MAX : 0);
    const std::tuple score{start.known_names, is_split, is_split ? count_alike(rows) : 0,
                           is_split ? tie_break : 0};
    if (delimiter != delimiters.front() && score <= best_score) continue;
    best = start;
    best_score = score;
  }
  return best;
}

}  // namespace reliquary::exchange
