#include "base/byte_input.h"
#include "base/bytes.h"
#include "exchange/cobol_codec.h"
#include "exchange/record_reader.h"

namespace reliquary::exchange {
namespace {

using base::Error;
using base::Fault;
using Usage = CobolItem::Usage;

/// The records of a copybook: end to end, or a line each.
class FixedReader final : public RecordReader {
 public:
  FixedReader(std::shared_ptr<base::Input> input, const Dialect& dialect)
      : input_{std::move(input)},
        book_{Copybook::read(dialect.cobol.value())},
        codec_{dialect, book_} {
    for (const CobolItem& item : book_.items)
      fields_.push_back({item.name, item.place, item.type()});
    const bool is_all_text = std::ranges::all_of(
        book_.items, [](const CobolItem& it) { return it.usage <= Usage::display; });
    fill(book_.length + 8);
    if (is_all_text && rest().starts_with("\xEF\xBB\xBF")) at_ = 3;
    doubts_line_ends_ = is_all_text && !dialect.cobol.value().has_lines;
    if (!dialect.cobol.value().has_lines && starts_with_descriptor()) {
      throw Error{Fault::bad_value, "each record of {} seems to start with a descriptor of 4 bytes",
                  input_.name()}
          .advise("put FILLER PIC X(4) first in the copybook, and give --records fixed");
    }
    has_lines_ =
        dialect.cobol.value().has_lines.value_or(is_all_text && line_end() < book_.length + 2);
    guesses_ = book_.guesses;
    guesses_.push_back(
        {"encoding", dialect.encoding.empty() ? "UTF-8" : dialect.encoding, "--encoding"});
    guesses_.push_back({"record length", std::to_string(book_.length), "--record-length"});
    guesses_.push_back({"records", has_lines_ ? "lines" : "fixed", "--records"});
    const auto binary = std::ranges::find(book_.items, Usage::binary, &CobolItem::usage);
    if (binary != book_.items.end())
      guesses_.push_back(
          {"byte order", codec_.is_little_endian(*binary) ? "little" : "big", "--byte-order"});
  }

  std::optional<Records> next() override {
    Records batch{.file = input_.name(), .before = records_, .binary_length = book_.length};
    batch.cells.resize(fields_.size());
    for (; !is_full(batch, batch.text.size()) &&
           (has_lines_ ? take_line(batch.text) : take_record(batch.text));
         ++records_)
      decode(batch);
    batch.position = input_.position();
    return batch.size() > 0 ? std::optional{std::move(batch)} : std::nullopt;
  }

  std::string rejects_header() const override { return fmt::format("{},record\n", kReasonField); }

  std::string rejected(std::string_view reason, std::string_view record) const override {
    return rejected_as_hex(reason, record);
  }

 private:
  std::string_view rest() const { return view(unread_).substr(at_); }
  std::size_t line_end() const {
    return rest().substr(0, book_.length + 2).find_first_of(codec_.line_ends());
  }

  /// A mainframe's variable records start with their length, and two zero bytes.
  bool starts_with_descriptor() const {
    const std::size_t length = book_.length + 4;
    const std::string descriptor{static_cast<char>(length >> 8U), static_cast<char>(length), '\0',
                                 '\0'};
    return rest().starts_with(descriptor) && rest().size() >= length &&
           (rest().size() == length || rest().substr(length).starts_with(descriptor));
  }

  void fill(std::size_t wanted) {
    if (rest().size() >= wanted) return;
    unread_.erase(0, std::exchange(at_, 0));
    while (unread_.size() < wanted && input_.read(unread_)) {
    }
  }

  bool take_record(base::Bytes& out) {
    fill(book_.length);
    if (rest().empty()) return false;
    if (rest().size() < book_.length) {
      throw Error{Fault::bad_value,
                  "{} ends with {}, after {} of {} bytes",
                  input_.name(),
                  base::count_of(rest().size(), "byte"),
                  base::count_of(records_, "record"),
                  book_.length}
          .advise(
              "if it is not cut short, check the copybook, --binary-size, --record-length and "
              "--records");
    }
    if (doubts_line_ends_ &&
        rest().substr(0, book_.length).find_first_of(std::string{codec_.line_ends()} + '\r') !=
            std::string_view::npos) {
      throw Error{Fault::bad_value,
                  "{}: record {} has a line end in it, so may not be where it seems", input_.name(),
                  records_ + 1}
          .advise(
              "check the copybook and --record-length; if the line end is data, give --records "
              "fixed");
    }
    out += rest().substr(0, book_.length);
    at_ += book_.length;
    return true;
  }

  /// A line may have lost its trailing blanks.
  bool take_line(base::Bytes& out) {
    fill(book_.length + 2);
    if (rest().empty() || rest() == "\x1A") return false;
    std::string_view line = rest().substr(0, std::min(line_end(), book_.length + 2));
    const std::size_t taken = std::min(line.size() + 1, rest().size());
    if (line.ends_with('\r')) line.remove_suffix(1);
    if (line.size() > book_.length) {
      throw Error{Fault::bad_value, "{}: line {} is longer than a record, which has {} bytes",
                  input_.name(), records_ + 1, book_.length}
          .advise("check the copybook, --record-length and --records");
    }
    out += line;
    out.fill_to(out.size() + book_.length - line.size(), codec_.blank());
    at_ += taken;
    return true;
  }

  void decode(Records& batch) {
    const std::size_t record = batch.text.size() - book_.length;
    for (std::size_t at = 0; at < book_.items.size(); ++at) {
      const CobolItem& item = book_.items[at];
      const std::size_t start = batch.decoded.size();
      try {
        const bool has_value = codec_.decode(
            item, view(batch.text).substr(record + item.offset, item.size), batch.decoded);
        const Cell::Kind kind = item.usage == Usage::text ? Cell::Kind::string : Cell::Kind::number;
        batch.cells[at].push_back(batch.decoded_cell(record + item.offset, start,
                                                     has_value ? kind : Cell::Kind::missing));
      } catch (Error& error) {
        batch.cells[at].push_back(
            batch.decoded_cell(record + item.offset, batch.decoded.size(), Cell::Kind::absent));
        batch.bad_cells.emplace_back(
            at, Flaw{batch.size(), record + item.offset, error.within(item.name)});
      }
    }
    batch.end_record(record, batch.text.size());
  }

  base::ByteInput input_;
  Copybook book_;
  CobolCodec codec_;
  bool has_lines_ = false;
  bool doubts_line_ends_ = false;
  base::Bytes unread_;
  std::size_t at_ = 0;
  std::size_t records_ = 0;
};

}  // namespace

std::unique_ptr<RecordReader> read_fixed(std::shared_ptr<base::Input> input,
                                         const Dialect& dialect) {
  return std::make_unique<FixedReader>(std::move(input), dialect);
}

}  // namespace reliquary::exchange
