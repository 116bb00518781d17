#pragma once

#include <string>
#include <vector>

#include "table/transaction.h"

namespace reliquary::mrds {

// What the displays call these, as the last releases on Multics did.
inline constexpr int kModelVersion = 4;
inline constexpr int kSubmodelVersion = 5;
inline constexpr int kControlVersion = 5;

/// A path in which Multics' `>` and `<` may stand for `/` and `../`.
base::Path host_path(const std::string& given);
/// The same with `suffix` added, unless it has that or names a file as it is.
base::Path source_path(const std::string& given, std::string_view suffix);
/// Absolute and tidy, whether or not it is there.
base::Path full_path(const base::Path& path);

/// A data base, or else a submodel, whose suffix may be left off.
base::Path locate(const std::string& given);

/// These take paths as users give them, and are not bound by others' scopes.
table::Database open_view(const std::string& given, table::Options options);
table::Database open_model(const std::string& given, table::Options options);
table::Database open_submodel(const std::string& given, table::Options options);

/// The path that it was opened by.
base::Path view_path(const table::Database& database);

/// `action` is as in "quiesce".
void require_dba(const table::Database& database, std::string_view action);
/// Whether names in the model, and its keys, are to be kept from this user.
bool hides_model(const table::Database& database, const table::Catalog& catalog);

/// Throws `unknown_relation_name`.
const table::Table& find_relation(const table::Catalog& catalog, std::string_view name);

/// How a data base's relations were asked to be kept. All are in fact kept alike.
struct FileType {
  bool is_managed = false;
  bool protection = false;
  bool concurrency = false;
  bool rollback = false;

  /// `modes` is as in "protection,^rollback". Throws `usage`.
  static FileType managed(std::string_view modes);
  std::string modes() const;
};

/// Who made a data base or a submodel, and when.
struct Origin {
  std::string creator;
  base::Time created;
  FileType type;

  static Origin of_model(const table::Database& database, const table::Catalog& catalog);
  /// That of the submodel, if it was opened through one.
  static Origin of_view(const table::Database& database, const table::Catalog& catalog);
  void save(table::Transaction& transaction) const;
};

/// One change that restructuring made.
struct Event {
  base::Time time;
  std::string user;
  std::string request;
};

/// Oldest first.
std::vector<Event> read_history(const table::Catalog& catalog);
void add_to_history(table::Transaction& transaction, const std::string& request);

/// As in `02/24/81 1406.9 mst Tue`.
std::string multics_time(base::Time time);

/// `text`, such that it neither ends a comment nor starts one.
std::string in_comment(const std::string& text);

/// Runs `work` as one statement of one transaction.
void transact(const table::Database& database,
              const std::function<void(table::Transaction&, const table::View& before)>& work);

void set_secured(const table::Database& database, bool is_secured);

}  // namespace reliquary::mrds
