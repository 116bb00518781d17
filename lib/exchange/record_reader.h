#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/error.h"
#include "base/text_input.h"
#include "exchange/format.h"
#include "value/column.h"

namespace reliquary::exchange {

/// How to read a file. What is not set is worked out from the file.
struct Dialect {
  std::optional<Format> format;
  std::optional<char> delimiter;
  std::string encoding;
};

/// One field of a file.
struct FileField {
  std::string name;
  base::Place place;  ///< Where it is first named.
  value::Column text{
      value::Layout::strings};  ///< For the current records; missing for JSON's null.
  bool has_strings = false;     ///< Whether JSON has given it a string, in any record so far.
  bool has_numbers = false;
};

/// A file, and the start of it that has been read already.
struct Opened {
  base::TextInput input;
  base::Bytes text;
};

/// Reads a file's records as text, a batch at a time.
class RecordReader {
 public:
  static constexpr std::size_t kMostFields = 16384;
  static constexpr std::size_t kLongestRecord = std::size_t{64} << 20U;

  static std::unique_ptr<RecordReader> open(base::File file, const Dialect& dialect);
  RecordReader(const RecordReader&) = delete;
  RecordReader& operator=(const RecordReader&) = delete;
  virtual ~RecordReader() = default;

  const std::string& name() const { return input_.name(); }
  const base::TextInput& input() const { return input_; }
  /// Reads the next records into `fields`. False at the end.
  bool next();
  std::size_t records() const { return starts_.size(); }
  /// A header names them all from the start; in JSON any record can add more.
  const std::vector<FileField>& fields() const { return fields_; }
  virtual bool has_header() const = 0;
  /// Where a field of one of the current records is.
  base::Place place(std::size_t record, std::size_t field) const {
    return place_at(offset_of(starts_[record], field));
  }

 protected:
  explicit RecordReader(Opened opened)
      : input_{std::move(opened.input)}, text_{std::move(opened.text)} {}

  /// Adds a value to every field from the record at `at_`, moves past it, and returns where it
  /// started; or returns nothing at the end.
  virtual std::optional<std::size_t> read_record() = 0;
  virtual std::size_t offset_of(std::size_t record_start, std::size_t field) const = 0;

  /// The text from the start of the current batch's first line. Offsets are into this.
  std::string_view text() const { return view(text_); }
  /// Reads more, since what follows `at_` is not a whole record. False at the end of the file.
  bool read_more();
  bool ended() const { return ended_; }
  base::Place place_at(std::size_t offset) const;

  std::size_t at_ = 0;
  std::vector<FileField> fields_;

 private:
  void forget_batch();

  base::TextInput input_;
  base::Bytes text_;
  bool ended_ = false;
  std::size_t lines_forgotten_ = 0;
  std::vector<std::size_t> starts_;
};

std::unique_ptr<RecordReader> read_delimited(Opened opened, const Dialect& dialect);
std::unique_ptr<RecordReader> read_json(Opened opened);

}  // namespace reliquary::exchange
