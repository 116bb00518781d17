#include "exchange/sql_script.h"

#include <cmath>

#include "base/bytes.h"
#include "base/names.h"
#include "base/utf8.h"
#include "value/number.h"
#include "value/text_form.h"

namespace reliquary::exchange {
namespace {

using value::Kind;
using value::Type;

constexpr std::size_t kRowsInStatement = 500;
constexpr std::size_t kStatementBytes = std::size_t{256} << 10U;
constexpr std::size_t kLongestPostgresqlName = 63;

bool is_control(char c) { return static_cast<unsigned char>(c) < ' '; }

/// SQLite would turn other decimals into floats, so they are kept as text.
bool is_sqlite_integer(const Type& type) { return type.is_scaled_word() && type.scale == 0; }

std::string sqlite_type(const Type& type) {
  if (is_sqlite_integer(type)) return "INTEGER";
  if (type.kind == Kind::real && !type.complex) return "REAL";
  return type.kind == Kind::bytes ? "BLOB" : "TEXT";
}

std::string postgresql_type(const Type& type) {
  if (type.complex) return "text";
  switch (type.kind) {
    case Kind::integer:
      return type.size < 16 ? "smallint" : (type.size < 32 ? "integer" : "bigint");
    case Kind::real: return type.size == 4 ? "real" : "double precision";
    case Kind::decimal:
      return fmt::format("numeric({},{})",
                         std::max(type.size, type.scale) - std::min(type.scale, 0),
                         std::max(type.scale, 0));
    case Kind::decimal_float:
    case Kind::binary_fixed: return "numeric";
    case Kind::text:
      return type.size == value::kMaxLength ? "text" : fmt::format("varchar({})", type.size);
    case Kind::bytes: return "bytea";
    case Kind::bits:
      return fmt::format("bit{}({})", type.tail == value::Tail::filled ? "" : " varying",
                         type.size);
    default: return type.name();
  }
}

/// Before version 3.43 SQLite rounds a literal twice. Where that could go wrong, the float is
/// written as a whole number times powers of two, which are exact.
std::string sqlite_real(double real) {
  const value::Decimal shortest = value::Decimal::from_real(real);
  if (const int scale = std::max(-shortest.exponent(), 0); scale <= value::kMaxWordDigits) {
    const auto units = shortest.to_scaled(scale);
    if (units &&
        static_cast<double>(static_cast<long double>(*units) /
                            static_cast<long double>(value::power_of_ten(scale))) == real &&
        shortest.digits().size() <= std::numeric_limits<double>::digits10)
      return shortest.to_fixed(0);
  }
  int exponent = 0;
  const double fraction = std::frexp(real, &exponent);
  std::string text =
      fmt::format("CAST({} AS REAL)", static_cast<std::int64_t>(std::ldexp(fraction, 53)));
  for (int left = exponent - 53; left != 0;) {
    const int step = std::min(std::abs(left), 62);
    text += fmt::format("{}{}", left < 0 ? '/' : '*', std::int64_t{1} << step);
    left += left < 0 ? step : -step;
  }
  return text;
}

void append_sqlite(base::Bytes& out, const value::Column& column, std::size_t row,
                   const Type& type) {
  if (is_sqlite_integer(type)) return value::append_text(out, column, row, type);
  if (type.kind == Kind::real && !type.complex)
    return void(out += sqlite_real(value::word_to_real(column.word(row))));
  const std::string text = value::to_text(column, row, type);
  if (type.kind == Kind::bytes) return void(out += fmt::format("X'{}'", text));
  // The shell reads by lines, and would drop a carriage return or stop at a zero byte.
  if (text.find_first_of(std::string_view{"\0\r\x1A", 3}) != std::string::npos)
    return void(out += fmt::format("CAST(X'{}' AS TEXT)", base::to_hex(text)));
  append_quoted(out, text, '\'');
}

void append_postgresql(base::Bytes& out, const value::Column& column, std::size_t row,
                       const Type& type) {
  if (type.is_number() && type.kind != Kind::real)
    return value::append_text(out, column, row, type);
  std::string text = value::to_text(column, row, type);
  if (type.kind == Kind::bytes) text.insert(0, "\\x");
  if (type.is_temporal() && text.starts_with("0000-")) text.replace(0, 4, "0001").append(" BC");
  if (text.find('\0') != std::string::npos)
    throw base::Error{base::Fault::bad_value, "PostgreSQL cannot hold the zero byte in {}",
                      base::quote(text)};
  std::string escaped;
  for (const char c : text)
    escaped +=
        c == '\\' || is_control(c) ? fmt::format("\\{:03o}", static_cast<int>(c)) : std::string{c};
  if (escaped != text) out += 'E';
  append_quoted(out, escaped, '\'');
}

class Inserts final : public BufferedWriter {
 public:
  Inserts(Sql system, const table::Table& table, std::string quoted_name, Write out)
      : BufferedWriter{std::move(out)},
        system_{system},
        table_{table.name},
        fields_{table.fields()},
        quoted_name_{std::move(quoted_name)} {}

  void write(const value::ColumnRefs& columns) override {
    for (std::size_t row = 0; row < columns.front()->size();) {
      const std::size_t start = text_.size();
      text_ += fmt::format("INSERT INTO {} VALUES", quoted_name_);
      for (const std::size_t first = row;
           row < std::min(first + kRowsInStatement, columns.front()->size()) &&
           text_.size() - start < kStatementBytes;
           ++row) {
        text_ += row == first ? "\n(" : ",\n(";
        append_row(columns, row);
        text_ += ')';
      }
      text_ += ";\n";
      end_row();
    }
  }

 private:
  void append_row(const value::ColumnRefs& columns, std::size_t row) {
    ++rows_;
    for (std::size_t at = 0; at < columns.size(); ++at) {
      if (at > 0) text_ += ',';
      try {
        columns[at]->is_missing(row) ? void(text_ += "NULL")
                                     : (system_ == Sql::sqlite ? append_sqlite : append_postgresql)(
                                           text_, *columns[at], row, fields_[at].type);
      } catch (base::Error& error) {
        error.within(fmt::format("{}, row {}: {}", table_, rows_, fields_[at].name));
        throw;
      }
    }
  }

  Sql system_;
  std::string table_;
  std::vector<value::Field> fields_;
  std::string quoted_name_;
  std::uint64_t rows_ = 0;
};

}  // namespace

SqlScript::SqlScript(Sql system, Write out, base::Warn warn)
    : system_{system}, out_{std::move(out)}, warn_{std::move(warn)} {
  out_(system == Sql::sqlite ? "BEGIN;\n" : "SET client_encoding = 'UTF8';\nBEGIN;\n");
}

std::string SqlScript::claim_name(const std::string& wanted, std::set<std::string>& used,
                                  bool warns) const {
  const bool is_sqlite = system_ == Sql::sqlite;
  std::string stem = wanted;
  std::ranges::replace(stem, '\r', ' ');
  if (base::lower_case(stem).starts_with(is_sqlite ? "sqlite_" : "pg_") && &used == &names_)
    stem.insert(0, "_");
  std::string name;
  for (int number = 1;
       name.empty() || !used.insert(is_sqlite ? base::lower_case(name) : name).second; ++number) {
    const std::string suffix = number == 1 ? "" : fmt::format("_{}", number);
    while (!is_sqlite && stem.size() + suffix.size() > kLongestPostgresqlName)
      stem = std::string{base::first_characters(stem, base::count_characters(stem) - 1)};
    name = stem + suffix;
  }
  if (warns && name != wanted)
    warn_(fmt::format("{} cannot take the name {}, so it is {}",
                      is_sqlite ? "SQLite" : "PostgreSQL", base::quote(wanted), name));
  base::Bytes quoted;
  append_quoted(quoted, name, '"');
  return std::string{view(quoted)};
}

std::unique_ptr<RowWriter> SqlScript::add_table(const table::Table& table) {
  const std::string name = claim_name(table.name, names_, true);
  std::set<std::string> used;
  if (system_ == Sql::postgresql) used = {"tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"};
  std::vector<std::string> columns;
  std::vector<std::string> lines;
  for (const table::Column& column : table.columns) {
    lines.push_back(
        fmt::format("{} {}{}", columns.emplace_back(claim_name(column.name, used, true)),
                    (system_ == Sql::sqlite ? sqlite_type : postgresql_type)(column.type),
                    column.required ? " NOT NULL" : ""));
  }
  const auto add_rule = [&](const std::string& rule) {
    system_ == Sql::sqlite ? lines.push_back(rule)
                           : void(keys_ += fmt::format("ALTER TABLE {} ADD {};\n", name, rule));
  };
  for (const table::Index& index : table.indexes) {
    base::Names keys;
    for (const std::size_t at : index.columns) keys.emplace_back(columns[at]);
    const std::string list = fmt::format("({})", fmt::join(keys, ", "));
    if (index.primary) owners_[table.id] = fmt::format("{} {}", name, list);
    if (index.link && !index.is_search() && index.link->owners().size() == 1 &&
        owners_.contains(index.link->owner))
      add_rule(fmt::format("FOREIGN KEY ({}) REFERENCES {}",
                           fmt::join(std::span{keys}.first(index.owner_width()), ", "),
                           owners_[index.link->owner]));
    if (!index.primary) {
      indexes_.push_back({table.name, index.unique == table::Index::Unique::key,
                          fmt::format("{} {}", name, list)});
    } else {
      add_rule("PRIMARY KEY " + list);
    }
  }
  out_(fmt::format("CREATE TABLE {} (\n  {}\n);\n", name, fmt::join(lines, ",\n  ")));
  return std::make_unique<Inserts>(system_, table, name, out_);
}

void SqlScript::finish() {
  for (const auto& [table, is_unique, target] : indexes_)
    out_(fmt::format("CREATE {}INDEX {} ON {};\n", is_unique ? "UNIQUE " : "",
                     claim_name(table + "_index", names_, false), target));
  out_(keys_ + "COMMIT;\n");
}

}  // namespace reliquary::exchange
