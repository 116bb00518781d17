#include "exchange/row_maker.h"

#include "base/utf8.h"
#include "value/text_form.h"

namespace reliquary::exchange {
namespace {

using base::Error;
using base::Fault;

/// Leaves each flawed record with the first of its flaws, in the order of the records.
void sort_flaws(std::vector<Flaw>& flaws) {
  std::ranges::stable_sort(flaws, {}, [](const Flaw& it) {
    return std::pair{it.record, it.place};
  });
  const auto repeated = std::ranges::unique(flaws, {}, &Flaw::record);
  flaws.erase(repeated.begin(), repeated.end());
}

}  // namespace

RowMaker::RowMaker(RecordReader& reader, const table::Table& table, const FieldChoice& choice,
                   const Survey& survey, bool reads_ahead)
    : reader_{reader},
      table_{table},
      choice_{choice},
      survey_{survey},
      sources_(table.columns.size(), MadeRows::kNoField) {
  if (!reader.adds_fields()) choice.check_all_exist(reader.fields());
  match_fields();
  ahead_.emplace([&reader] { return reader.next(); }, reads_ahead && !reader.adds_fields());
}

void RowMaker::match_fields() {
  const std::vector<FileField>& fields = reader_.fields();
  if (matched_ == fields.size()) return;
  const base::Names names = base::names_of(table_.columns);
  const NameFinder finder{names};
  const auto wanted = choice_.columns_for(fields);
  for (; matched_ < fields.size(); ++matched_) {
    if (!wanted[matched_]) continue;
    const FileField& field = fields[matched_];
    const auto column = finder.find(*wanted[matched_]);
    if (!column) {
      throw Error{Fault::not_found, "{} has no column {}{}", table_.name,
                  base::quote(*wanted[matched_]), base::suggest(names, *wanted[matched_])}
          .at(field.place)
          .advise(
              "send the field to a column with --map FIELD=COLUMN, or leave it out with --ignore "
              "FIELD")
          .advise(matched_ == 0 && !reader_.adds_fields() && !field.declared
                      ? "if this line is not the header, give --no-header or --skip LINES"
                      : "");
    }
    if (const std::size_t other = std::exchange(sources_[*column], matched_);
        other != MadeRows::kNoField) {
      throw Error{Fault::exists, "{} and {} would go to the same column",
                  base::quote(fields[other].name), base::quote(field.name)}
          .at(field.place);
    }
  }
}

/// Spreadsheets add columns with no name and nothing in them. One that holds something is data.
void RowMaker::check_unnamed(const Records& records) const {
  if (std::ranges::count(choice_.ignored, "") > 0) return;
  for (std::size_t at = 0; at < records.cells.size(); ++at) {
    if (!reader_.fields()[at].name.empty() || std::ranges::count(sources_, at) > 0) continue;
    const Cell* filled = std::ranges::find_if(records.cells[at], [&](const Cell& cell) {
      return !base::trim(records.value(cell)).empty();
    });
    if (filled == records.cells[at].end()) continue;
    Error error{Fault::bad_value, "the header gives this field no name"};
    records.locate(error, filled->place);
    throw error.advise("give it a column with --map =COLUMN, or leave it out with --ignore ''")
        .advise("if the first line is a title, give --skip LINES");
  }
}

std::optional<Records> RowMaker::read() {
  std::optional<Records> records = ahead_->next();
  match_fields();
  if (records) check_unnamed(*records);
  if (!records && !reader_.fields().empty()) choice_.check_all_exist(reader_.fields());
  return records;
}

void RowMaker::survey_all(Survey& survey) {
  while (const auto records = read()) {
    for (std::size_t at = 0; at < sources_.size(); ++at) {
      if (sources_[at] != MadeRows::kNoField)
        survey.add(*records, sources_[at], table_.columns[at].name, table_.columns[at].type);
    }
  }
}

value::Column RowMaker::parse(std::size_t column, MadeRows& made, bool is_utf8) const {
  Records& records = made.records;
  const std::size_t source = made.sources[column];
  static const Notation kDeclared{{'.', true}};
  const std::string& name = table_.columns[column].name;
  const value::Type& type = table_.columns[column].type;
  const Notation notation = survey_.notation_of(name, reader_.delimiter());
  const bool takes_points = notation.numbers.mark == '.' &&
                            (notation.numbers.is_settled || !notation.numbers.doubts_points);
  const bool is_scaled = type.is_scaled_word();
  const bool is_checked_text = is_utf8 && type.kind == value::Kind::text;
  value::Column out{type.layout()};
  out.reserve(records.size());
  while (source == MadeRows::kNoField && out.size() < records.size()) out.push_missing();
  while (out.size() < records.size()) {
    const Cell& cell = records.cells[source][out.size()];
    const std::string_view text = records.value(cell);
    const bool may_be_plain =
        is_scaled && (takes_points || text.find('.') == std::string_view::npos);
    try {
      if (!cell.has_value()) {
        out.push_missing();
      } else if (const auto word = may_be_plain ? value::parse_scaled(text, type) : std::nullopt) {
        out.push(*word);
      } else if (is_checked_text) {
        value::push_string(out, text, type);
      } else {
        push_written(out, text, type,
                     cell.kind == Cell::Kind::number && type.is_number() ? kDeclared : notation);
      }
    } catch (Unsettled& error) {
      records.locate(error.within(name), cell.place);
      throw;
    } catch (Error& error) {
      records.flaws.push_back({out.size(), cell.place, error.within(name)});
      out.push_missing();
    }
  }
  return out;
}

bool RowMaker::take_records(MadeRows& made) {
  std::optional<Records> records = read();
  if (records) made = {std::move(*records), {}, {}, sources_};
  return records.has_value();
}

void RowMaker::make_rows(MadeRows& made) const {
  Records& records = made.records;
  const bool is_utf8 =
      base::find_invalid_utf8(view(records.text).substr(0, records.extents.back().second)) ==
      std::string_view::npos;
  for (std::size_t column = 0; column < made.sources.size(); ++column)
    made.rows.push_back(parse(column, made, is_utf8));
  for (auto& [field, flaw] : records.bad_cells) {
    if (std::ranges::count(made.sources, field) > 0) records.flaws.push_back(std::move(flaw));
  }
  sort_flaws(records.flaws);
  auto flaw = records.flaws.begin();
  for (std::uint32_t record = 0; record < records.size(); ++record) {
    flaw != records.flaws.end() && flaw->record == record ? void(++flaw)
                                                          : made.origins.push_back(record);
  }
  if (!records.flaws.empty()) made.rows = value::pick(made.rows, made.origins);
}

}  // namespace reliquary::exchange
