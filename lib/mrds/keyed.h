#pragma once

#include <optional>
#include <vector>

#include "mrds/binder.h"
#include "table/reading.h"

namespace reliquary::mrds {

/// The quick way to a selection that gives the whole key of one relation, and nothing else. It
/// needs no plan, and belongs to one catalog.
class KeyedSelection {
 public:
  /// Nothing if the selection is of another shape. It must outlive the result.
  static std::optional<KeyedSelection> of(const Selection& selection, const table::View& view);

  const table::Table& relation() const { return *relation_; }
  const std::vector<value::Field>& fields() const { return fields_; }

  /// The id of the tuple, or 0 if there is none; or nothing, if these values need a query after
  /// all.
  std::optional<value::Word> find(table::Reading& reading, Values values);
  /// Makes `out` the selected attributes of a tuple that has been found.
  void read(table::Reading& reading, value::Word id, value::Columns& out) const;

 private:
  const table::Table* relation_ = nullptr;
  const table::Index* key_ = nullptr;
  std::vector<const Operand*> key_values_;
  table::ColumnList stored_;
  std::vector<value::Field> fields_;
  base::Bytes scratch_;
};

}  // namespace reliquary::mrds
