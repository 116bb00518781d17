#include "machine/wire/tokens.h"

#include <fmt/format.h>

#include "base/bytes.h"
#include "base/utf8.h"

namespace reliquary::machine::wire {
namespace {

using enum Token;
constexpr Role kLeaf = Role::leaf, kUnary = Role::unary, kBinary = Role::binary,
               kOther = Role::other, kCommand = Role::command;

constexpr auto kRules = std::to_array<Rule>({
    {tlend, "TLEND", kLeaf},
    {qlend, "QLEND", kLeaf},
    {attrall, "ATTRALL", kLeaf, "1"},
    {missing, "MISSING", kLeaf},
    {userid, "USERID", kLeaf, "", "userid"},
    {dba, "DBA", kLeaf, "", "dba"},
    {host, "HOST", kLeaf, "", "host"},
    {gettime, "GETTIME", kLeaf, "", "gettime"},
    {getdate, "GETDATE", kLeaf, "", "getdate"},
    {dbname, "DBNAME", kLeaf, "", "databasename"},
    {pattern, "PATTERN", kLeaf, "t"},
    {bcdflt, "BCDFLT", kLeaf, "b"},
    {pchar, "PCHAR", kLeaf, "t"},
    {binary, "BINARY", kLeaf, "b"},
    {bcd, "BCD", kLeaf, "b"},
    {characters, "CHAR", kLeaf, "t"},
    {var, "VAR", kLeaf, "1t"},
    {param, "PARAM", kLeaf, "t"},
    {attr, "ATTR", kLeaf, "t"},
    {text, "TEXT", kLeaf, "t"},
    {number, "NUMBER", kLeaf, "t"},
    {int1, "INT1", kLeaf, "1"},
    {int2, "INT2", kLeaf, "2"},
    {int4, "INT4", kLeaf, "4"},
    {flt4, "FLT4", kLeaf, "4"},
    {flt8, "FLT8", kLeaf, "8"},
    {int8, "INT8", kLeaf, "8"},

    {cnvti1, "CNVTI1", kUnary, "", "int1"},
    {cnvti2, "CNVTI2", kUnary, "", "int2"},
    {cnvti4, "CNVTI4", kUnary, "", "int4"},
    {relname, "RELNAME", kUnary, "", "rel_name"},
    {relid, "RELID", kUnary, "", "rel_id"},
    {Token::abs, "ABS", kUnary, "", "abs"},
    {cnvtbinary, "CNVTBINARY", kUnary, "", "binary"},
    {minus, "MINUS", kUnary},
    {negation, "NOT", kUnary},
    {function, "FUNCTION", kUnary, "t"},
    {type, "TYPE", kUnary, "t"},
    {unique, "UNIQUE", kUnary},
    {aopcnt, "AOPCNT", kUnary},
    {aopany, "AOPANY", kUnary},
    {aopsum, "AOPSUM", kUnary},
    {aopavg, "AOPAVG", kUnary},
    {aopmin, "AOPMIN", kUnary},
    {aopmax, "AOPMAX", kUnary},
    {aopone, "AOPONE", kUnary},

    {resdom, "RESDOM", kBinary},
    {eq, "EQ", kBinary},
    {ne, "NE", kBinary},
    {gt, "GT", kBinary},
    {ge, "GE", kBinary},
    {lt, "LT", kBinary},
    {le, "LE", kBinary},
    {conjunction, "AND", kBinary},
    {disjunction, "OR", kBinary},
    {add, "ADD", kBinary},
    {sub, "SUB", kBinary},
    {mul, "MUL", kBinary},
    {Token::div, "DIV", kBinary},
    {mod, "MOD", kBinary, "", "mod"},
    {concat, "CONCAT", kBinary, "", "concat"},
    {attname, "ATTNAME", kBinary, "", "att_name"},
    {byhead, "BYHEAD", kBinary},
    {aghead, "AGHEAD", kBinary},
    {orderdom, "ORDERDOM", kBinary},
    {qualdom, "QUALDOM", kBinary},
    {resattr, "RESATTR", kBinary, "t"},
    {with, "WITH", kBinary, "1"},
    {withname, "WITHNAME", kBinary, "t"},
    {root, "ROOT", kBinary, "11"},

    {longer, "LONG", kOther},
    {place, "PLACE", kOther, "4"},
    {options, "OPTIONS", kOther, "o"},
    {huname, "HUNAME", kOther, "t"},
    {password, "PASSWORD", kOther, "t"},
    {varname, "VARNAME", kOther, "1t"},
    {Token::wait, "WAIT", kOther, "4"},
    {ordera, "ORDERA", kOther, "1"},
    {orderd, "ORDERD", kOther, "1"},
    {endofcommand, "ENDOFCOMMAND", kOther},
    {range, "RANGE", kOther, "1t"},
    {plan, "PLAN", kOther, "111"},
    {xplan, "XPLAN", kOther, "1t"},

    {exitidm, "EXITIDM", kCommand},
    {Token::sync, "SYNC", kCommand},
    {retrieve, "RETRIEVE", kCommand},
    {retrieve_into, "RET_INTO", kCommand},
    {append, "APPEND", kCommand},
    {Token::remove, "DELETE", kCommand},
    {replace, "REPLACE", kCommand},
    {create, "CREATE", kCommand},
    {destroy, "DESTROY", kCommand},
    {indcreate, "INDCREATE", kCommand},
    {inddestroy, "INDDESTROY", kCommand},
    {Token::truncate, "TRUNCATE", kCommand},
    {dbcreate, "DBCREATE", kCommand, "t"},
    {dbdestroy, "DBDESTROY", kCommand},
    {permit, "PERMIT", kCommand},
    {deny, "DENY", kCommand},
    {view, "VIEW", kCommand},
    {abortxact, "ABORTXACT", kCommand},
    {beginxact, "BEGINXACT", kCommand},
    {endxact, "ENDXACT", kCommand},
    {dbclose, "DBCLOSE", kCommand},
    {extend, "EXTEND", kCommand, "t"},
    {reopen, "REOPEN", kCommand},
    {audit, "AUDIT", kCommand},
    {audit_into, "AUDIT_INTO", kCommand},
    {associate, "ASSOCIATE", kCommand},
    {configure, "CONFIGURE", kCommand},
    {filecreate, "FILECREATE", kCommand},
    {exec, "EXEC", kCommand, "t"},
    {define, "DEFINE", kCommand, "t"},
    {dbopen, "DBOPEN", kCommand, "t"},
    {dumpdb, "DUMPDB", kCommand, "t"},
    {loaddb, "LOADDB", kCommand, "t"},
    {newpassword, "NEWPASSWORD", kCommand, "t"},
    {loadxact, "LOADXACT", kCommand, "t"},
    {rollforward, "ROLLFORWARD", kCommand, "t"},
    {dumpxact, "DUMPXACT", kCommand, "t"},
    {copyin, "COPYIN", kCommand, "t"},
    {copyout, "COPYOUT", kCommand, "t"},
    {definep, "DEFINEP", kCommand, "t"},
    {fileopen, "FILEOPEN", kCommand, "1t"},
    {fileclose, "FILECLOSE", kCommand, "1"},
    {fileread, "FILEREAD", kCommand, "1"},
    {filewrite, "FILEWRITE", kCommand, "1"},
    {fileeof, "FILEEOF", kCommand, "1"},
    {execp, "EXECP", kCommand, "4"},
    {setdate, "SETDATE", kCommand, "4"},
    {settime, "SETTIME", kCommand, "4"},
    {help, "HELP", kCommand, "t"},

    {format, "FORMAT", kOther, "b"},
    {xformat, "XFORMAT", kOther, "b"},
    {warning, "WARNING", kOther, "t"},
    {report, "REPORT", kOther, "8t"},
    {xtuple, "XTUPLE", kOther},
    {error, "ERROR", kOther, "1"},
    {measure, "MEASURE", kOther, "1"},
    {tuple, "TUPLE", kOther},
    {done, "DONE", kOther, "224"},
});

constexpr auto kByCode = [] {
  std::array<const Rule*, 256> rules{};
  for (const Rule& rule : kRules) rules[static_cast<std::size_t>(rule.token)] = &rule;
  // The manual prints these two codes with a digit short. These are the gaps that they would fill.
  rules[0323] = rules[static_cast<std::size_t>(exitidm)];
  rules[0335] = rules[static_cast<std::size_t>(Token::sync)];
  return rules;
}();

}  // namespace

const Rule* find_rule(std::uint8_t code) { return kByCode[code]; }

const Rule* rule_for_function(std::string_view name, std::size_t arguments) {
  for (const Rule& rule : kRules) {
    if (!name.empty() && rule.function == name && static_cast<std::size_t>(rule.role) == arguments)
      return &rule;
  }
  return nullptr;
}

std::string Item::describe() const {
  const Rule& rule = rule_of(token);
  std::string said{rule.name};
  if (token == password || token == newpassword) return said + " ...";
  if (rule.is_counted())
    said += fmt::format(
        " {}", text.size() +
                   (rule.layout.size() > 1 ? static_cast<std::size_t>(rule.layout[0] - '0') : 0));
  for (std::size_t at = 0; const char field : rule.layout) {
    if (field <= '9') {
      said +=
          fmt::format(" {}", token == root ? static_cast<std::int64_t>(byte(at)) : numbers.at(at));
      ++at;
    } else if (field == 'o') {
      for (const char option : text) said += fmt::format(" {}", static_cast<int>(option));
    } else if (!text.empty()) {
      said += ' ' + (field == 't' ? base::printable(text) : base::to_hex(text));
    }
  }
  return said;
}

}  // namespace reliquary::machine::wire
