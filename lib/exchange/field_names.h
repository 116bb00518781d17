#pragma once

#include <unordered_map>

#include "base/names.h"
#include "exchange/record_reader.h"

namespace reliquary::exchange {

/// Finds a name as base::find_name does, or failing that by its letters and digits alone, in any
/// case: `Order No.` is `orderno`. The names must outlive it.
class NameFinder {
 public:
  explicit NameFinder(base::Names names);

  std::optional<std::size_t> find(std::string_view wanted) const;

 private:
  base::Names names_;
  std::unordered_multimap<std::string, std::size_t> by_letters_;
};

/// Which fields go to columns of other names, and which are left out. One with no name goes
/// nowhere, unless it is renamed.
struct FieldChoice {
  std::vector<std::pair<std::string, std::string>> renames;  ///< A field, and its column.
  std::vector<std::string> ignored;

  /// The name of the column that each of `fields` is meant for, if any.
  std::vector<std::optional<std::string>> columns_for(const std::vector<FileField>& fields) const;
  /// Throws `not_found` unless all that it names are among `fields`.
  void check_all_exist(const std::vector<FileField>& fields) const;
};

/// For text that is not UTF-8: how it reads in the likeliest code pages, and the option to give.
std::string encoding_advice(std::string_view text);

}  // namespace reliquary::exchange
