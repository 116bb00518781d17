#pragma once

#include "base/text_output.h"
#include "exchange/record_reader.h"

namespace reliquary::exchange {

/// A file of the records that could not be imported, each with its reason.
class Rejects {
 public:
  /// `reader` must outlive this.
  Rejects(const base::Path& path, mode_t mode, const RecordReader& reader);

  /// Its flaws must be in the order of their records.
  void add(const Records& records);
  void commit() { file_.commit(); }

 private:
  base::TextOutput file_;
  const RecordReader& reader_;
};

}  // namespace reliquary::exchange
