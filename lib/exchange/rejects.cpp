#include "exchange/rejects.h"

namespace reliquary::exchange {

Rejects::Rejects(const base::Path& path, mode_t mode, const RecordReader& reader)
    : file_{path, mode}, reader_{reader} {
  file_.write(reader.rejects_header());
}

void Rejects::add(const Records& records) {
  std::string text;
  std::size_t counted = 0;
  std::size_t line = records.before + 1;
  for (const auto& [record, place, error] : records.flaws) {
    const std::size_t start = records.extents[record].first;
    line += count_lines(view(records.text).substr(counted, start - counted));
    counted = start;
    const std::string reason =
        records.binary_length == 0
            ? fmt::format("line {}: {}", line, error.what())
            : fmt::format("record {}: {}", records.before + record + 1, error.what());
    text += reader_.rejected(reason, records.raw(record));
  }
  file_.write(text);
}

}  // namespace reliquary::exchange
