#include "machine/wire/results.h"

#include "base/utf8.h"

namespace reliquary::machine::wire {
namespace {

using base::Error;
using base::Fault;

/// By their numbers, from 1. Only the 6 is the manual's.
constexpr std::array kFaults{
    Fault::syntax,    Fault::usage,     Fault::refused,       Fault::exists,     Fault::wrong_type,
    Fault::not_found, Fault::bad_value, Fault::duplicate_key, Fault::limit,      Fault::busy,
    Fault::damaged,   Fault::io,        Fault::interrupted,   Fault::closed_pipe};

/// The name that a message says there is not, if it quotes one.
std::string_view name_in(std::string_view message) {
  const std::size_t open = message.find('"');
  const std::size_t close = message.find('"', open + 1);
  return close == std::string_view::npos ? message : message.substr(open + 1, close - open - 1);
}

void add_error(Reply& reply, const Item& head, const Item& message,
               const std::vector<base::Place>& places) {
  Error error{
      head.byte() >= 1 && head.byte() <= kFaults.size() ? kFaults.at(head.byte() - 1) : Fault::io,
      "{}", message.text};
  if (message.place && message.place.line->number < places.size())
    error.at(places[message.place.line->number]);
  reply.error = reply.error ? reply.error->add(error) : error;
}

}  // namespace

int error_number(Fault fault) {
  return static_cast<int>(std::ranges::find(kFaults, fault) - kFaults.begin()) + 1;
}

class ResultWriter::Counter final : public exchange::RowWriter {
 public:
  Counter(ResultWriter& owner, const exchange::Shape& shape, Wanted wanted)
      : tuples_{owner.out_, shape.fields, wanted, owner.flush_}, count_{owner.tuples_.emplace(0)} {}

  void write(const value::ColumnRefs& columns) override {
    tuples_.write(columns);
    count_ += static_cast<std::int64_t>(columns.front()->size());
  }
  void finish() override {}

 private:
  TupleWriter tuples_;
  std::int64_t& count_;
};

void ResultWriter::start(const Settings& options) {
  options_ = options;
  tuples_.reset();
  start_ = std::chrono::steady_clock::now();
}

std::unique_ptr<exchange::RowWriter> ResultWriter::open(const exchange::Shape& shape) {
  if (tuples_) out_.put({Token::done, {kContinue, 0, *tuples_}});
  return std::make_unique<Counter>(
      *this, shape,
      Wanted{options_.has(Settings::kFormat), options_.has(Settings::kNames),
             options_.has(Settings::kExact)});
}

void ResultWriter::put_warnings() {
  for (const std::string& text : std::exchange(warnings_, {})) {
    if (options_.has(Settings::kExact)) out_.put(Token::warning, text);
  }
}

void ResultWriter::finish(const Done& done, std::uint16_t status) {
  const auto count = static_cast<std::int64_t>(done.count);
  put_warnings();
  for (const auto& [option, figure, line] : done.measures) {
    out_.put(Token::measure, option);
    line.empty() ? out_.put(Token::int4, std::min<std::int64_t>(figure, INT32_MAX))
                 : out_.put(Token::characters, line);
  }
  if (options_.has(Settings::kExact) && !done.verb.empty())
    out_.put({Token::report, {static_cast<std::int64_t>(done.duplicates)}, done.verb});
  if (done.duplicates > 0) status |= kDuplicates;
  std::int64_t value = done.value;
  if (options_.has(Settings::kTiming) && value == 0) {
    status |= kTimer;
    value = std::min<std::int64_t>(
        (std::chrono::steady_clock::now() - start_) * 60 / std::chrono::seconds{1}, INT16_MAX);
  }
  out_.put({Token::done, {status, value, std::min<std::int64_t>(count, UINT32_MAX)}});
  out_.bytes += done.data;
  flush_();
}

void ResultWriter::fail(const Error& error, std::uint16_t status) {
  const bool is_exact = options_.has(Settings::kExact);
  for (const base::Diagnostic& it : error.diagnostics()) {
    out_.put(Token::error, error_number(error.fault()));
    if (!is_exact) {
      const std::string_view text =
          (error.fault() == Fault::not_found ? name_in(it.message) : std::string_view{it.message})
              .substr(0, UINT8_MAX);
      out_.put(Token::characters, text.substr(0, base::find_invalid_utf8(text)));
      break;
    }
    if (it.place && it.place.line->file.empty())
      out_.put(Token::place, static_cast<std::int64_t>(it.place.line->number));
    out_.put(Token::characters,
             base::printable(it.name.empty() ? it.message
                                             : fmt::format("{} ({})", it.message, it.name)));
  }
  put_warnings();
  out_.put({Token::done, {status | kError}});
  flush_();
}

Reply read_reply(TokenReader& in, const exchange::OpenResult& open,
                 const std::vector<base::Place>& places) {
  Reply reply;
  for (Item item = read_tuples(in, false, open);; item = in.next()) {
    switch (item.token) {
      case Token::done:
        reply.status = static_cast<std::uint16_t>(item.numbers[0]);
        reply.done.value = (reply.status & kTimer) != 0 ? 0 : item.numbers[1];
        reply.done.count = static_cast<std::uint32_t>(item.numbers[2]);
        return reply;
      case Token::error: add_error(reply, item, in.next(), places); break;
      case Token::warning: reply.warnings.push_back(item.text); break;
      case Token::report:
        reply.done.verb = item.text;
        reply.done.duplicates = static_cast<std::uint64_t>(item.numbers[0]);
        break;
      case Token::measure: {
        const Item value = in.next();
        reply.done.measures.push_back(
            {static_cast<int>(item.byte()), value.numbers[0], value.text});
        break;
      }
      default: throw bad_tokens("{} is not part of a result", rule_of(item.token).name);
    }
  }
}

}  // namespace reliquary::machine::wire
