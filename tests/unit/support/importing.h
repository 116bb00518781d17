#pragma once

#include "exchange/export.h"
#include "exchange/import.h"
#include "support/idl.h"
#include "table/rights.h"

namespace reliquary::testing {

/// A new database, to import to and export from.
struct Importing : NewIdl {
  exchange::Imported import(exchange::ImportRequest request, std::string_view content) {
    request.database = *this / "test.db";
    request.file = write("input", content);
    return exchange::import_files(request, options());
  }

  exchange::Imported import(const std::string& table, std::string_view content, bool create = false,
                            exchange::Dialect dialect = {}) {
    return import({.table = table, .dialect = std::move(dialect), .create = create}, content);
  }

  /// Each column of the table that --create makes, as "name type".
  Texts inferred(std::string_view content) {
    import("new", content, true);
    Texts columns;
    const table::Snapshot now = database().snapshot();
    for (const auto& [name, type] : table::find_table(now.view(), "new").fields())
      columns.push_back(name + ' ' + type.name());
    return columns;
  }

  std::string exported(exchange::ExportRequest request) {
    request.output = *this / "output";
    exchange::export_tables(database(), request);
    return read("output");
  }

  std::string exported(const std::string& name, exchange::Format format) {
    return exported({.table = name, .dialect = {format}});
  }

  table::Options options() {
    return {.command = "test", .warn = [this](std::string_view text) { warnings += text; }};
  }
  table::Database database() { return table::Database::open(*this / "test.db", options()); }

  std::string warnings;
};

}  // namespace reliquary::testing
