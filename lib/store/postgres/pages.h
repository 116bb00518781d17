#pragma once

#include <unordered_map>

#include "base/file.h"
#include "store/postgres/connection.h"

namespace reliquary::store::postgres {

/// The values that one transaction has fetched. Each miss also fetches those that follow it: more
/// of them, the more of the last lot have been used.
class Pages {
 public:
  /// If it `looks_ahead`, nothing else may use the connection until `pause`.
  explicit Pages(bool looks_ahead) : looks_ahead_{looks_ahead} {}

  /// The value lasts until `clear`.
  std::optional<std::string_view> get(Connection& connection, const std::string& table,
                                      std::string_view key);
  void pause() { has_asked_ = false; }
  void forget(const std::string& key) { known_.erase(key); }
  void clear() { *this = Pages{looks_ahead_}; }
  /// Whether values are now being kept in a file, and not in memory.
  bool is_large() const { return file_.has_value(); }

 private:
  struct Known {
    std::string_view value;
    bool is_used = false;
  };

  std::string_view keep(std::string_view value);
  void take(const Rows& rows);

  bool looks_ahead_;
  bool has_asked_ = false;
  std::unordered_map<std::string, Known> known_;
  std::size_t used_ = 0;  ///< Since the last miss.
  /// The first is memory, and the others are of the file.
  std::vector<std::shared_ptr<char>> maps_;
  std::optional<base::File> file_;
  std::uint64_t map_start_ = 0;  ///< Of the last of those, in the file.
  std::uint64_t map_end_ = 0;
  std::uint64_t written_ = 0;
};

}  // namespace reliquary::store::postgres
