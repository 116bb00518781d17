#pragma once

#include "exchange/import.h"

namespace reliquary::exchange {

/// The import of one table, from one file or several. The request must outlive it.
class TableImport {
 public:
  /// `design` is what `create` makes; with none, the files decide.
  TableImport(const ImportRequest& request, std::string name, Dialect dialect,
              std::optional<table::Table> design = {})
      : request_{request},
        name_{std::move(name)},
        dialect_{std::move(dialect)},
        design_{std::move(design)} {}

  const std::string& name() const { return name_; }
  void add_file(base::Path file) { files_.push_back(std::move(file)); }
  /// A warning is given if the files have another number of records.
  void expect_records(std::uint64_t count) { expected_records_ = count; }

  /// Finds the table, or designs it. `view` is null if there is no database yet.
  void prepare(const table::View* view);
  /// Once it is prepared: the table, which has no id if it is new.
  const table::Table& table() const { return table_; }
  /// For `replace`: deletes the rows now, before those of their owners.
  void erase_early(table::Transaction& transaction);
  /// One statement. `mode` is for files of rejects.
  Imported load(table::Transaction& transaction, const table::Options& options, mode_t mode);
  Imported preview(const OpenResult& open_result);

 private:
  std::unique_ptr<RecordReader> open(const base::Path& file);
  void design_from_files();
  void finish_design();
  /// Runs `attempt`; and if the notation turns out to matter, surveys the files and runs it again.
  Imported settling(const std::function<Imported()>& attempt);
  void load_file(const base::Path& file, TableLoader& loader, const table::Options& options,
                 mode_t mode, Imported& counts);
  void preview_file(const base::Path& file, std::vector<std::pair<Shape, value::Columns>>& shown,
                    Imported& counts);
  void check_fields(const RecordReader& reader, const RowMaker& maker) const;
  /// Throws for the first flaw, unless flawed records are to be set aside.
  void judge_flaws(Records& records, Imported& counts) const;
  Listing list_guesses(const base::Path& file, const RecordReader& reader) const;

  const ImportRequest& request_;
  std::string name_;
  Dialect dialect_;
  std::optional<table::Table> design_;
  std::vector<base::Path> files_;
  std::optional<std::uint64_t> expected_records_;
  std::uint64_t records_read_ = 0;
  std::uint64_t erased_early_ = 0;
  table::Table table_;
  bool is_new_ = false;
  Expected expected_;
  Survey survey_{dialect_};
  std::shared_ptr<base::Input> input_;  ///< The file last opened, which for a pipe is the only one.
  std::vector<std::string> doubts_;
};

}  // namespace reliquary::exchange
