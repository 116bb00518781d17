#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mrds/context.h"
#include "table/database.h"

namespace reliquary::mrds {

/// A before journal. Before images always go to the log of the data base that is changed, so
/// NAME.bj stands for the log of NAME.db; and a file of that name holds only a journal's settings.
struct Journal {
  static constexpr std::uint64_t kIntervalBytes = 4096;

  base::Path path;
  std::uint64_t intervals = 64;
  std::uint64_t storage_limit = 0;  ///< The most bytes that one transaction may log, if not 0.

  /// What transactions use when no other journal is open.
  static const base::Path& system_default();
  static base::Path locate(const std::string& given);
  /// Throws `noentry` unless there is such a file, or such a data base.
  static Journal read(const base::Path& path);

  void create() const;
  void save() const;
  /// The data base of the same name, if there is one.
  std::optional<base::Path> data_base() const;
};

/// The journals that a context has open, which have ids from 1.
class OpenJournals {
 public:
  explicit OpenJournals(Context& context) : context_{context} {}

  int open(const base::Path& path);
  void close(int id);
  /// Nothing if it is not open.
  std::optional<int> id_of(const base::Path& path) const;
  /// Throws `bj_not_open`.
  base::Path path_of(int id) const;
  std::vector<base::Path> all() const;

  void set_default(int id) { context_.set("journal", {path_of(id)}); }
  /// The one that was set, or else the last that was opened, or else the system's.
  base::Path default_path() const;

 private:
  Context& context_;
};

}  // namespace reliquary::mrds
