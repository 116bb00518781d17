#pragma once

#include "base/text_input.h"
#include "exchange/record_reader.h"

namespace reliquary::exchange {

/// A file, and the start of it that has been read already.
struct Opened {
  base::TextInput input;
  base::Bytes text;
};

/// What the readers of text have in common: a window on the file that moves a batch at a time.
class TextReader : public RecordReader {
 public:
  std::optional<Records> next() final;

 protected:
  explicit TextReader(Opened opened);

  /// Adds the record at `at_` to the batch, and moves past it. False at the end.
  virtual bool read_record() = 0;

  const std::string& name() const { return input_.name(); }
  /// Offsets are into this.
  std::string_view text() const { return view(batch_.text); }
  /// Reads more, since what follows `at_` is not a whole record. False at the end of the file.
  bool read_more();
  bool ended() const { return ended_; }
  base::Place place_at(std::size_t offset) const {
    return place_in(text(), offset, name(), batch_.before);
  }
  /// Lets go of what is before `at_` if that is much, and the batch has no record yet.
  void forget_blank_lines();

  std::size_t at_ = 0;
  Records batch_;

 private:
  Records take_batch();

  base::TextInput input_;
  bool ended_ = false;
};

std::unique_ptr<RecordReader> read_delimited(Opened opened, const Dialect& dialect,
                                             const Expected& expected);
std::unique_ptr<RecordReader> read_json(Opened opened);

}  // namespace reliquary::exchange
