#include "machine/wire/tuples.h"

#include <bit>

#include "base/utf8.h"
#include "value/text_form.h"

namespace reliquary::machine::wire {
namespace {

using base::Error;
using base::Fault;
using value::Kind;
using value::Type;

constexpr std::size_t kLongest = UINT8_MAX;
constexpr std::size_t kFlushAt = std::size_t{32} << 10U;
constexpr std::size_t kMostAttributes = 10'000;
constexpr std::int64_t kMissing = -1;

std::size_t width_of(Token token) {
  return static_cast<std::size_t>(rule_of(token).layout.front() - '0');
}

Cell cell_of(const Type& type, bool exact) {
  const Cell as_text{Token::characters, kLongest};
  const auto bcd = [&](Token token, int digits) {
    return digits <= kMostBcdDigits ? Cell{token, static_cast<std::size_t>(digits / 2 + 2)}
                                    : as_text;
  };
  if (type.complex) return as_text;
  switch (type.kind) {
    case Kind::integer:
      if (type.size > 31) return exact ? Cell{Token::int8} : bcd(Token::bcd, type.digits());
      return {type.size > 15 ? Token::int4 : (type.size > 7 ? Token::int2 : Token::int1)};
    case Kind::real: return {type.size == sizeof(float) ? Token::flt4 : Token::flt8};
    case Kind::decimal: return bcd(type.scale == 0 ? Token::bcd : Token::bcdflt, type.size);
    case Kind::decimal_float: return bcd(Token::bcdflt, type.size);
    case Kind::text:
      return {Token::characters, std::min(static_cast<std::size_t>(type.size), kLongest)};
    case Kind::bytes:
      return {Token::binary, std::min(static_cast<std::size_t>(type.size), kLongest)};
    default: return as_text;
  }
}

Type type_of(const Cell& cell) {
  const auto most = static_cast<int>(cell.most);
  const int digits = std::clamp(2 * most - 3, 1, kMostBcdDigits);
  switch (cell.token) {
    case Token::flt4:
    case Token::flt8: return Type::real(static_cast<int>(width_of(cell.token)));
    case Token::bcd: return Type::decimal(digits, 0);
    case Token::bcdflt: return Type::decimal_float(digits);
    case Token::characters: return Type::text(most);
    case Token::binary: return Type::bytes(most, value::Tail::dropped);
    default: return Type::integer(8 * static_cast<int>(width_of(cell.token)) - 1);
  }
}

void add_cells(std::string_view bytes, std::vector<Cell>& cells) {
  using enum Token;
  static constexpr std::array kFormats{int1, int2, int4,   int8,       flt4,
                                       flt8, bcd,  bcdflt, characters, binary};
  for (std::size_t at = 0; at < bytes.size();) {
    Cell cell{static_cast<Token>(bytes[at++])};
    if (std::ranges::count(kFormats, cell.token) == 0)
      throw bad_tokens("{:04o} is not a format", static_cast<int>(cell.token));
    if (rule_of(cell.token).is_counted()) {
      cell.most = at < bytes.size() ? static_cast<std::uint8_t>(bytes[at++]) : 0;
      if (cell.most == 0)
        throw bad_tokens("the format {} needs a length", rule_of(cell.token).name);
    }
    cells.push_back(cell);
  }
}

void read_cell(TokenReader& in, const Cell& cell, const Type& type, value::Column& column) {
  switch (cell.token) {
    case Token::flt4:
      return value::push_real(column,
                              std::bit_cast<float>(static_cast<std::int32_t>(in.integer(4))), type);
    case Token::flt8: return value::push_real(column, std::bit_cast<double>(in.integer(8)), type);
    case Token::bcd:
    case Token::bcdflt:
      return value::push_number(column, from_bcd(in.bytes(in.length())), type,
                                value::Excess::refuse);
    case Token::characters:
      return value::push_parsed(column, in.text(in.length()), type, value::Excess::refuse);
    case Token::binary: return value::push_string(column, in.bytes(in.length()), type);
    default: break;
  }
  const value::Word word = in.integer(width_of(cell.token));
  if (!value::in_range(word, type))
    throw Error{Fault::bad_value, "{} does not fit {}", word, type.name()};
  column.push(word);
}

void read_exactly(TokenReader& in, const Type& type, value::Column& column) {
  const std::int64_t length = in.integer(4);
  if (length == kMissing) return column.push_missing();
  value::push_parsed(column, in.text(static_cast<std::size_t>(length)), type,
                     value::Excess::refuse);
}

/// Leaves `item` as the token after the heading.
std::vector<value::Field> read_heading(TokenReader& in, bool needs_names, Item& item,
                                       std::vector<Cell>& cells) {
  std::vector<value::Field> fields;
  for (; item.token == Token::characters && fields.size() < kMostAttributes; item = in.next())
    fields.push_back({name_of(item).text});
  for (; item.token == Token::format && cells.size() < kMostAttributes; item = in.next())
    add_cells(item.text, cells);
  if (cells.size() != fields.size() && (needs_names || !fields.empty()))
    throw Error{Fault::wrong_type, "bad format in copyin: there are {} names and {} formats",
                fields.size(), cells.size()};
  fields.resize(cells.size());
  std::ranges::transform(cells, fields, fields.begin(),
                         [](const Cell& cell, const value::Field& field) {
                           return value::Field{field.name, type_of(cell)};
                         });
  if (item.token != Token::xformat) return fields;
  base::ByteReader types{item.text};
  for (std::size_t at = 0; at < cells.size(); ++at) {
    fields[at].type = Type::decode(types);
    if (cell_of(fields[at].type, true).token != cells[at].token)
      throw bad_tokens("XFORMAT does not agree with FORMAT");
  }
  item = in.next();
  return fields;
}

}  // namespace

TupleWriter::TupleWriter(TokenWriter& out, std::vector<value::Field> fields, Wanted wanted,
                         std::function<void()> flush)
    : out_{out}, fields_{std::move(fields)}, is_exact_{wanted.exact}, flush_{std::move(flush)} {
  std::vector<std::string> formats(1);
  std::string shown = "FORMAT";
  base::Bytes types;
  base::ByteWriter exact{types};
  bool is_plain = true;
  for (const auto& [name, type] : fields_) {
    const Cell& cell = cells_.emplace_back(cell_of(type, is_exact_));
    if (wanted.names) out_.put(Token::characters, name);
    if (formats.back().size() + 2 > kLongest) formats.emplace_back();
    formats.back() += static_cast<char>(cell.token);
    if (cell.most > 0) formats.back() += static_cast<char>(cell.most);
    shown += fmt::format(" {}{}", rule_of(cell.token).name,
                         cell.most > 0 ? fmt::format(" {}", cell.most) : "");
    type.encode(exact);
    is_plain &= type == type_of(cell);
  }
  if (!wanted.format) return;
  const TokenWriter::Write trace = out_.trace();
  out_.trace_to({});
  for (const std::string& format : formats) out_.put(Token::format, format);
  out_.trace_to(trace);
  if (trace) trace(shown.insert(shown.find(' '), fmt::format(" {}", formats.front().size())));
  if (is_exact_ && !is_plain) out_.put(Token::xformat, view(types));
}

/// False if the cell cannot carry the value.
bool TupleWriter::put(const value::Column& column, std::size_t row, std::size_t at) {
  const auto [token, most] = cells_[at];
  const Type& type = fields_[at].type;
  if (column.is_missing(row) && is_exact_) return false;
  if (most == 0) {
    const double real = value::word_to_real(column.word(row));
    const value::Word bits = token == Token::flt4
                                 ? std::bit_cast<std::int32_t>(static_cast<float>(real))
                                 : std::bit_cast<value::Word>(real);
    out_.integer(type.kind == Kind::real ? bits : column.word(row), width_of(token));
    return true;
  }
  text_.clear();
  if (token == Token::characters) {
    value::append_text(text_, column, row, type);
  } else if (token == Token::binary) {
    text_ += column.string(row);
  } else if (!column.is_missing(row)) {
    const value::Decimal number = value::number_at(column, row, type);
    if (std::abs(number.magnitude()) >= value::kMaxExponent - 1) return false;
    text_ += to_bcd(number);
  }
  if (text_.size() > most) return false;
  out_.bytes += static_cast<char>(text_.size());
  token == Token::characters ? out_.text(view(text_)) : void(out_.bytes += view(text_));
  return true;
}

void TupleWriter::put_exactly(const value::ColumnRefs& columns, std::size_t row) {
  out_.bytes += static_cast<char>(Token::xtuple);
  for (std::size_t at = 0; at < columns.size(); ++at) {
    const std::string text = value::to_text(*columns[at], row, fields_[at].type);
    out_.integer(columns[at]->is_missing(row) ? kMissing : std::ssize(text), 4);
    out_.text(text);
  }
}

void TupleWriter::write(const value::ColumnRefs& columns) {
  for (std::size_t row = 0; row < columns.front()->size(); ++row) {
    const std::size_t start = out_.bytes.size();
    out_.bytes += static_cast<char>(Token::tuple);
    std::size_t at = 0;
    while (at < columns.size() && put(*columns[at], row, at)) ++at;
    if (at < columns.size()) {
      out_.bytes.resize(start);
      if (!is_exact_)
        throw Error{Fault::limit,
                    "a value of {} does not fit its format; ask for exact results, with option 61",
                    fields_[at].name};
      put_exactly(columns, row);
    }
    if (out_.trace()) {
      std::string shown{rule_of(static_cast<Token>(out_.bytes[start])).name};
      for (at = 0; at < columns.size(); ++at) {
        const std::string text =
            base::printable(value::to_text(*columns[at], row, fields_[at].type));
        shown += columns[at]->is_missing(row)
                     ? " MISSING"
                     : (cells_[at].token == Token::characters ? " \"" + text + '"' : ' ' + text);
      }
      out_.trace()(shown);
    }
    if (out_.bytes.size() >= kFlushAt) flush_();
  }
}

Item read_tuples(TokenReader& in, bool needs_names, const exchange::OpenResult& open) {
  Item item = in.next();
  std::vector<Cell> cells;
  const std::vector<value::Field> fields = read_heading(in, needs_names, item, cells);
  if (fields.empty()) return item;
  const auto writer = open({fields});
  value::Columns batch;
  for (const value::Field& field : fields) batch.emplace_back(field.type.layout());
  const auto pass_on = [&] {
    if (writer && !batch.front().empty()) writer->write(value::refs_to(batch));
    for (value::Column& column : batch) column.reset(column.layout());
  };
  for (std::uint64_t since = in.position();
       item.token == Token::tuple || item.token == Token::xtuple; item = in.next()) {
    for (std::size_t at = 0; at < fields.size(); ++at)
      item.token == Token::tuple ? read_cell(in, cells[at], fields[at].type, batch[at])
                                 : read_exactly(in, fields[at].type, batch[at]);
    if (batch.front().size() < value::kBatchRows && in.position() - since < kMostMessageBytes)
      continue;
    pass_on();
    since = in.position();
  }
  pass_on();
  if (writer && item.token != Token::error) writer->finish();
  return item;
}

}  // namespace reliquary::machine::wire
