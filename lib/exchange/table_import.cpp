#include "exchange/table_import.h"

#include <set>

#include "base/read_ahead.h"
#include "base/whole_number.h"
#include "exchange/eloquence.h"
#include "exchange/rejects.h"
#include "table/rights.h"
#include "table/sets.h"
#include "table/spelling.h"

namespace reliquary::exchange {
namespace {

using base::Error;
using base::Fault;
using Mode = ImportRequest::Mode;

constexpr std::size_t kRowsShown = 10;

void check_new_columns(const table::Table& design, const base::Place& header) {
  try {
    table::check_definition(design);
  } catch (Error& error) {
    error.at(header).advise(error.fault() == Fault::exists
                                ? "--header --columns NAME,NAME... gives the fields other names"
                                : "");
    throw;
  }
}

std::string describe_doubt(const std::string& file, const Guess& guess) {
  return fmt::format("{}: {}: {}; if not, give {}", file, guess.what, guess.value, guess.option);
}

}  // namespace

std::unique_ptr<RecordReader> TableImport::open(const base::Path& file) {
  if (!input_ || files_.size() > 1) input_ = base::Input::open(file);
  if (is_new_ && !design_) input_->keep();
  return RecordReader::open(input_, dialect_, expected_);
}

void TableImport::design_from_files() {
  table::Table design{.name = name_};
  std::vector<std::optional<value::Type>> types;
  char delimiter = ',';
  for (const base::Path& file : files_) {
    const auto reader = open(file);
    const std::vector<FileField>& fields = reader->fields();
    const auto earlier = static_cast<std::ptrdiff_t>(design.columns.size());
    std::vector<std::optional<std::size_t>> positions;
    const auto add_columns = [&] {
      if (positions.size() == fields.size()) return;
      const std::vector<table::Column> known{design.columns.begin(),
                                             design.columns.begin() + earlier};
      const NameFinder finder{base::names_of(known)};
      const auto wanted = request_.fields.columns_for(fields);
      for (std::size_t at = positions.size(); at < fields.size(); ++at) {
        if (positions.emplace_back(wanted[at] ? finder.find(*wanted[at]) : std::nullopt) ||
            !wanted[at])
          continue;
        positions.back() = design.columns.size();
        design.columns.push_back({*wanted[at]});
        types.push_back(fields[at].declared);
      }
      if (!design.columns.empty()) check_new_columns(design, fields.front().place);
      const NameFinder columns{base::names_of(design.columns)};
      for (const auto& [name, type] : request_.types) {
        if (const auto at = columns.find(name)) types[*at] = type;
      }
    };
    add_columns();
    delimiter = reader->delimiter();
    base::ReadAhead<Records> batches{[&] { return reader->next(); }, !reader->adds_fields()};
    while (const auto records = batches.next()) {
      add_columns();
      for (std::size_t field = 0; field < positions.size(); ++field) {
        if (const auto at = positions[field])
          survey_.add(*records, field, design.columns[*at].name, types[*at]);
      }
    }
  }
  if (design.columns.empty())
    throw Error{Fault::bad_value, "{} has no fields to make columns of", input_->name()};
  survey_.conclude(delimiter);
  for (std::size_t at = 0; at < types.size(); ++at)
    design.columns[at].type = types[at].value_or(survey_.type_of(design.columns[at].name));
  design_ = std::move(design);
}

void TableImport::finish_design() {
  const NameFinder columns{base::names_of(table_.columns)};
  const auto position_of = [&](const std::string& name) {
    return columns.find(name) ? *columns.find(name) : table_.column(name);
  };
  for (const auto& [name, type] : request_.types) table_.columns[position_of(name)].type = type;
  if (request_.key.empty()) return;
  table::Index& key =
      table_.indexes.emplace_back(table::Index{.unique = table::Index::Unique::key});
  for (const std::string& name : request_.key) key.columns.push_back(position_of(name));
}

void TableImport::prepare(const table::View* view) {
  const bool is_of_records = dialect_.is_eloquence || dialect_.is_entries;
  if (is_of_records && request_.create)
    throw Error{Fault::usage,
                "such files have no schema; make the database with dbschema and dbutil, and "
                "leave out --create"};
  if (const auto number = base::parse_whole_number<std::size_t>(name_);
      number && dialect_.is_eloquence) {
    if (*number - 1 >= view->catalog->tables.size())
      throw Error{Fault::not_found, "{} is for set {}, which the database lacks",
                  files_.front().native(), *number};
    name_ = view->catalog->tables[*number - 1].name;
  }
  const table::Table* found = view != nullptr ? table::find_object(*view, name_) : nullptr;
  is_new_ = request_.create && found == nullptr;
  if (request_.create && !is_new_ && request_.mode != Mode::replace &&
      request_.mode != Mode::upsert)
    throw Error{Fault::exists, "{} already exists; leave out --create to add rows to it",
                found->name};
  if (!is_new_ || design_) table_ = is_new_ ? *design_ : table::find_table(*view, name_);
  if (is_of_records) require_records(table_);
  expected_.columns = table_.fields();
  expected_.forms = table_.forms;
  table_ = table::with_positions(table::with_record(table_));
  std::set<std::string> names{request_.fields.ignored.begin(), request_.fields.ignored.end()};
  for (const table::Column& column : table_.columns) names.insert(column.name);
  for (const auto& [field, column] : request_.fields.renames) names.insert(field);
  for (const auto& [column, type] : request_.types) names.insert(column);
  expected_.names = {names.begin(), names.end()};
  for (const auto& [column, type] : request_.types) {
    if (is_new_ || table_.columns[table_.column(column)].type == type) continue;
    throw Error{Fault::exists, "{} already exists, and --type cannot change its column {}",
                table_.name, column};
  }
  if (!is_new_) return;
  if (!design_) design_from_files();
  table_ = *design_;
  finish_design();
}

Imported TableImport::settling(const std::function<Imported()>& attempt) {
  try {
    return attempt();
  } catch (const Unsettled&) {
    if (survey_.is_concluded() || !input_->keep()) throw;
  }
  char delimiter = ',';
  for (const base::Path& file : files_) {
    const auto reader = open(file);
    delimiter = reader->delimiter();
    RowMaker{*reader, table_, request_.fields, survey_}.survey_all(survey_);
  }
  survey_.conclude(delimiter);
  return attempt();
}

void TableImport::check_fields(const RecordReader& reader, const RowMaker& maker) const {
  if (reader.adds_fields() || reader.fields().empty()) return;
  if (!table_.forms.empty() && maker.sources().back() != MadeRows::kNoField) return;
  const bool upserts = request_.mode == Mode::upsert;
  const table::ColumnList key =
      upserts ? key_of(table_, request_.key).columns : table::ColumnList{};
  for (const std::size_t at : table_.all_columns()) {
    const bool is_needed = upserts ? std::ranges::count(key, at) > 0 : table_.columns[at].required;
    if (!is_needed || maker.sources()[at] != MadeRows::kNoField) continue;
    throw Error{Fault::not_found, "the file has no field for {}, which {} requires",
                table_.columns[at].name, upserts ? "--upsert" : table_.name}
        .at(reader.fields().front().place);
  }
}

void TableImport::judge_flaws(Records& records, Imported& counts) const {
  std::ranges::stable_sort(records.flaws, {}, &Flaw::record);
  counts.rejected += records.flaws.size();
  if (records.flaws.empty() || request_.rejects) return;
  Error& error = records.flaws.front().error;
  records.locate(error, records.flaws.front().place);
  throw error.advise(
      "nothing was imported; --rejects FILE sets bad rows aside and imports the rest");
}

void TableImport::load_file(const base::Path& file, TableLoader& loader,
                            const table::Options& options, mode_t mode, Imported& counts) {
  const auto reader = open(file);
  for (const Guess& guess : reader->guesses()) {
    if (guess.is_doubtful) doubts_.push_back(describe_doubt(input_->name(), guess));
  }
  if (dialect_.cobol && !table_.forms.empty()) doubts_.emplace_back(kCopybookDoubt);
  const std::uint64_t size = input_->size();
  RowMaker maker{*reader, table_, request_.fields, survey_, !input_->is_pipe()};
  check_fields(*reader, maker);
  std::optional<Rejects> rejects;
  if (const auto& path = request_.rejects)
    rejects.emplace(file == request_.file ? *path : *path / file.filename(), mode, *reader);
  while (MadeRows* made = maker.next()) {
    options.progress("importing", made->records.position, size);
    loader.add(*made);
    judge_flaws(made->records, counts);
    if (rejects) rejects->add(made->records);
    if (expected_records_) records_read_ += made->records.size();
  }
  // That is what a failed export leaves, and no reason to empty a table.
  if (reader->fields().empty() && !expected_records_) {
    if (request_.mode == Mode::replace)
      throw Error{Fault::bad_value, "{} has no rows, so nothing was replaced", input_->name()};
    doubts_.push_back(input_->name() + " has no rows");
  }
  if (rejects) rejects->commit();
}

void TableImport::erase_early(table::Transaction& transaction) {
  transaction.statement(
      [&](const table::View& before) { erased_early_ = transaction.erase_all(before, table_.id); });
}

Imported TableImport::load(table::Transaction& transaction, const table::Options& options,
                           mode_t mode) {
  const table::Table planned = table_;
  const Imported imported = settling([&] {
    Imported counts;
    doubts_.clear();
    records_read_ = 0;
    counts.duplicates = transaction.statement([&](const table::View& before) {
      table_ = is_new_
                   ? transaction.create_table(planned)
                   : table::with_positions(table::with_record(table::find_table(before, name_)));
      if (!is_new_ && request_.mode == Mode::replace)
        counts.deleted = erased_early_ + transaction.erase_all(before, table_.id);
      TableLoader loader{transaction, table_,
                         request_.mode == Mode::upsert ? &key_of(table_, request_.key) : nullptr,
                         request_.mode == Mode::skip_duplicates, counts};
      for (const base::Path& file : files_) load_file(file, loader, options, mode, counts);
      if (counts.deleted > 0 && counts.rows == 0 && counts.rejected > 0)
        throw Error{Fault::bad_value, "every row for {} is bad, so nothing was replaced; see {}",
                    name_, request_.rejects.value().native()};
    });
    return counts;
  });
  for (const Guess& guess : survey_.guesses()) {
    if (guess.is_doubtful) doubts_.push_back(describe_doubt(input_->name(), guess));
    const std::string advice = fmt::format("to import the rejects once they are mended, give {} {}",
                                           guess.option, guess.value);
    if (imported.rejected > 0 && !guess.what.starts_with("type") &&
        std::ranges::count(doubts_, advice) == 0)
      doubts_.push_back(advice);
  }
  if (expected_records_.value_or(0) != records_read_) {
    doubts_.push_back(fmt::format("{} has {}, and was exported with {}", input_->name(),
                                  base::count_of(records_read_, "row"),
                                  expected_records_.value_or(0)));
  }
  std::ranges::for_each(doubts_, options.warn);
  return imported;
}

Listing TableImport::list_guesses(const base::Path& file, const RecordReader& reader) const {
  Listing listing{"what", "taken as", "option"};
  listing.add("file", file.native(), "");
  listing.add(is_new_ ? "new table" : "table", table_.name, "");
  for (const auto* guesses : {&reader.guesses(), &survey_.guesses()}) {
    for (const Guess& guess : *guesses) listing.add(guess.what, guess.value, guess.option);
  }
  return listing;
}

Imported TableImport::preview(const OpenResult& open_result) {
  // It is shown even if the file then turns out to be bad, since a wrong guess may be why.
  std::vector<std::pair<Shape, value::Columns>> shown;
  const auto show = [&] {
    for (const auto& [shape, columns] : shown) {
      const auto out = open_result(shape);
      out->write(value::refs_to(columns));
      out->finish();
    }
  };
  const auto attempt = [&] {
    Imported counts;
    shown.clear();
    for (const base::Path& file : files_) preview_file(file, shown, counts);
    return counts;
  };
  try {
    const Imported counts = settling(attempt);
    show();
    return counts;
  } catch (const Error&) {
    show();
    throw;
  }
}

void TableImport::preview_file(const base::Path& file,
                               std::vector<std::pair<Shape, value::Columns>>& shown,
                               Imported& counts) {
  const auto reader = open(file);
  const Listing guesses = list_guesses(file, *reader);
  shown.emplace_back(guesses.shape(), guesses.columns());
  RowMaker maker{*reader, table_, request_.fields, survey_};
  check_fields(*reader, maker);
  MadeRows* made = maker.next();
  Listing columns{"column", "type", "field"};
  for (const std::size_t at : table_.all_columns()) {
    const std::size_t source = maker.sources()[at];
    columns.add(table_.columns[at].name, table_.columns[at].type.name(),
                source != MadeRows::kNoField ? reader->fields()[source].name : "");
  }
  shown.emplace_back(columns.shape(), columns.columns());
  if (made != nullptr) {
    value::Selection first;
    value::select_all(first, std::min(made->origins.size(), kRowsShown));
    value::Columns rows = value::pick(made->rows, first);
    if (!table_.forms.empty())
      table::spell(table_, table_.all_columns(), true, rows, [](const base::RowError&) {});
    shown.emplace_back(Shape{table_.fields()}, std::move(rows));
  }
  for (; made != nullptr; made = maker.next()) {
    judge_flaws(made->records, counts);
    counts.rows += made->origins.size();
  }
}

}  // namespace reliquary::exchange
