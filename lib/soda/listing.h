#pragma once

#include "soda/checks.h"
#include "soda/local_data.h"

namespace reliquary::soda {

/// A line of the source, and how the listing is to set it out.
struct ListedLine {
  std::shared_ptr<const base::SourceLine> source;
  std::size_t indent = 0;
  bool starts_block = false;
  std::vector<std::pair<std::size_t, std::size_t>> tabs;  ///< An offset in it, and its column.
  std::string remark;
  std::vector<std::string> after;  ///< The fields of the record types that it names.
};

/// The text, edited, with each mistake under its line.
std::string list_text(const std::vector<ListedLine>& lines, const std::vector<Mistake>& mistakes,
                      bool has_fields);

enum class Order : std::uint8_t { alphabetical, numerical };
/// `language` picks the variables' other names.
std::string list_references(const LocalData& it, Order order, Word language);

}  // namespace reliquary::soda
