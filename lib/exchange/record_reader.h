#pragma once

#include "base/input.h"
#include "exchange/dialect.h"
#include "exchange/records.h"
#include "value/form.h"

namespace reliquary::exchange {

inline constexpr std::size_t kMostFields = 16384;
inline constexpr std::size_t kLongestRecord = std::size_t{64} << 20U;
/// The field in which a file of rejected records gives the reasons.
inline constexpr std::string_view kReasonField = "_reason";

/// One field of a file.
struct FileField {
  std::string name;
  base::Place place;  ///< Where it is first named.
  std::optional<value::Type> declared;
};

/// What a file is being read for, which helps to find its header.
struct Expected {
  std::vector<value::Field> columns;  ///< None if they are to be made from the file.
  std::vector<std::string> names;     ///< All that a field is likely to be called.
  std::vector<value::Form> forms;     ///< Of the columns, if they have any.
};

/// Reads a file's records as text, a batch at a time.
class RecordReader {
 public:
  static std::unique_ptr<RecordReader> open(std::shared_ptr<base::Input> input,
                                            const Dialect& dialect, const Expected& expected);
  RecordReader() = default;
  RecordReader(const RecordReader&) = delete;
  RecordReader& operator=(const RecordReader&) = delete;
  virtual ~RecordReader() = default;

  /// Nothing at the end. It throws only where it cannot go on: see Records::flaws.
  virtual std::optional<Records> next() = 0;

  const std::vector<FileField>& fields() const { return fields_; }
  /// Whether any record can add fields, as in JSON.
  virtual bool adds_fields() const { return false; }
  /// A comma where there is none.
  virtual char delimiter() const { return ','; }
  const std::vector<Guess>& guesses() const { return guesses_; }

  // A file of rejected records is like the one that they came from, with one more field. These may
  // be called while another thread is in `next`.
  virtual std::string rejects_header() const = 0;
  virtual std::string rejected(std::string_view reason, std::string_view record) const = 0;

 protected:
  /// Whether a batch that has taken `bytes` of the file should end.
  bool is_full(const Records& batch, std::size_t bytes) const;

  /// A line of CSV, for a record that is not text.
  static std::string rejected_as_hex(std::string_view reason, std::string_view record);

  std::vector<FileField> fields_;
  std::vector<Guess> guesses_;
};

std::unique_ptr<RecordReader> read_entries(std::shared_ptr<base::Input> input, std::size_t length);
std::unique_ptr<RecordReader> read_fixed(std::shared_ptr<base::Input> input,
                                         const Dialect& dialect);

}  // namespace reliquary::exchange
