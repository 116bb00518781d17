#include "base/byte_input.h"
#include "base/bytes.h"
#include "exchange/record_reader.h"
#include "table/spelling.h"

namespace reliquary::exchange {
namespace {

/// The records of a table that keeps them, end to end. Its one field is the whole record.
class EntryReader final : public RecordReader {
 public:
  EntryReader(std::shared_ptr<base::Input> input, std::size_t length)
      : input_{std::move(input)}, length_{length} {
    fields_.push_back({std::string{table::kRecordField}});
    guesses_.push_back({"format", "entries", "--format"});
  }

  std::optional<Records> next() override {
    while (unread_.size() - at_ < length_) {
      unread_.erase(0, std::exchange(at_, 0));
      if (input_.read(unread_)) continue;
      if (unread_.empty()) return std::nullopt;
      throw base::Error{base::Fault::bad_value,
                        "{} ends with {}, after {} of {} bytes",
                        input_.name(),
                        base::count_of(unread_.size(), "byte"),
                        base::count_of(records_, "record"),
                        length_};
    }
    Records batch{.file = input_.name(),
                  .before = records_,
                  .binary_length = length_,
                  .position = input_.position()};
    batch.cells.resize(1);
    for (; unread_.size() - at_ >= length_ && !is_full(batch, batch.text.size());
         at_ += length_, ++records_) {
      const std::string_view record = view(unread_).substr(at_, length_);
      const std::size_t start = batch.text.size();
      batch.text += record;
      batch.decoded += base::to_hex(record);
      batch.cells[0].push_back(batch.decoded_cell(start, 2 * start, Cell::Kind::string));
      batch.end_record(start, batch.text.size());
    }
    return batch;
  }

  std::string rejects_header() const override {
    return fmt::format("{},{}\n", kReasonField, table::kRecordField);
  }

  std::string rejected(std::string_view reason, std::string_view record) const override {
    return rejected_as_hex(reason, record);
  }

 private:
  base::ByteInput input_;
  std::size_t length_;
  base::Bytes unread_;
  std::size_t at_ = 0;
  std::size_t records_ = 0;
};

}  // namespace

std::unique_ptr<RecordReader> read_entries(std::shared_ptr<base::Input> input, std::size_t length) {
  return std::make_unique<EntryReader>(std::move(input), length);
}

}  // namespace reliquary::exchange
