#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "base/place.h"

// The tokens that commands and results are made of: see idm-tokens(5).

namespace reliquary::machine::wire {

enum class Token : std::uint8_t {
  // Leaves.
  tlend = 0001,
  qlend = 0002,
  attrall = 0003,
  missing = 0004,
  userid = 0010,
  dba = 0011,
  host = 0012,
  gettime = 0013,
  getdate = 0014,
  dbname = 0015,
  pattern = 0042,
  bcdflt = 0043,
  pchar = 0044,
  binary = 0045,
  bcd = 0046,
  characters = 0047,
  var = 0050,
  param = 0052,
  attr = 0053,
  text = 0056,
  number = 0057,
  int1 = 0060,
  int2 = 0064,
  int4 = 0070,
  flt4 = 0073,
  flt8 = 0076,
  int8 = 0077,
  // Nodes with one child.
  cnvti1 = 0100,
  cnvti2 = 0101,
  cnvti4 = 0102,
  relname = 0103,
  relid = 0104,
  abs = 0105,
  cnvtbinary = 0106,
  minus = 0107,
  negation = 0110,
  function = 0111,
  type = 0112,
  unique = 0113,
  aopcnt = 0120,
  aopany = 0121,
  aopsum = 0122,
  aopavg = 0123,
  aopmin = 0124,
  aopmax = 0125,
  aopone = 0126,
  // Nodes with two.
  resdom = 0200,
  eq = 0201,
  ne = 0202,
  gt = 0203,
  ge = 0204,
  lt = 0205,
  le = 0206,
  conjunction = 0210,
  disjunction = 0211,
  add = 0212,
  sub = 0213,
  mul = 0214,
  div = 0215,
  mod = 0216,
  concat = 0217,
  attname = 0220,
  byhead = 0221,
  aghead = 0222,
  orderdom = 0223,
  qualdom = 0224,
  resattr = 0240,
  with = 0260,
  withname = 0261,
  root = 0264,
  // What goes round a tree.
  longer = 0040,
  place = 0041,
  options = 0051,
  huname = 0054,
  password = 0055,
  varname = 0061,
  wait = 0062,
  ordera = 0130,
  orderd = 0131,
  endofcommand = 0320,
  range = 0343,
  plan = 0373,
  xplan = 0376,
  // Commands.
  exitidm = 0023,
  sync = 0033,
  retrieve = 0301,
  retrieve_into = 0302,
  append = 0303,
  remove = 0304,
  replace = 0305,
  create = 0306,
  destroy = 0307,
  indcreate = 0310,
  inddestroy = 0311,
  truncate = 0312,
  dbcreate = 0313,
  dbdestroy = 0314,
  permit = 0315,
  deny = 0316,
  view = 0317,
  abortxact = 0322,
  beginxact = 0324,
  endxact = 0325,
  dbclose = 0326,
  extend = 0327,
  reopen = 0330,
  audit = 0331,
  audit_into = 0332,
  associate = 0333,
  configure = 0334,
  filecreate = 0336,
  exec = 0340,
  define = 0341,
  dbopen = 0342,
  dumpdb = 0344,
  loaddb = 0345,
  newpassword = 0346,
  loadxact = 0351,
  rollforward = 0352,
  dumpxact = 0353,
  copyin = 0354,
  copyout = 0355,
  definep = 0356,
  fileopen = 0357,
  fileclose = 0360,
  fileread = 0361,
  filewrite = 0362,
  fileeof = 0363,
  execp = 0370,
  setdate = 0371,
  settime = 0372,
  help = 0374,
  // Results.
  format = 0241,
  xformat = 0242,
  warning = 0243,
  report = 0244,
  xtuple = 0245,
  error = 0252,
  measure = 0253,
  tuple = 0321,
  done = 0375,
};

enum class Role : std::uint8_t { leaf, unary, binary, other, command };

struct Rule {
  Token token;
  std::string_view name;
  Role role;
  /// What follows the token. A digit is an integer of so many bytes. After those may come `t` for
  /// text, `b` for bytes or `o` for options; a length then precedes it all.
  std::string_view layout;
  std::string_view function;  ///< The one of IDL's that it calls, if any.

  bool is_counted() const { return !layout.empty() && layout.back() > '9'; }
};

/// Null if there is no such token.
const Rule* find_rule(std::uint8_t code);
inline const Rule& rule_of(Token token) { return *find_rule(static_cast<std::uint8_t>(token)); }
/// Null if FUNCTION must name it.
const Rule* rule_for_function(std::string_view name, std::size_t arguments);

/// A token with what follows it, in no host's representation.
struct Item {
  Token token = Token::tlend;
  std::array<std::int64_t, 3> numbers{};
  std::string text;
  base::Place place;
  base::Place outer_place;  ///< Of a command as a whole, where `place` is that of its name.

  /// One of `numbers` that is a byte without a sign.
  std::size_t byte(std::size_t at = 0) const { return static_cast<std::uint8_t>(numbers.at(at)); }
  /// As `idm-run --trace` shows it.
  std::string describe() const;
};

/// Within OPTIONS, this is followed by 28 bytes: four numbers and two names.
inline constexpr char kTapeOption = 13;
inline constexpr std::size_t kTapeNameBytes = 12;
inline constexpr std::size_t kTapeOptionBytes = 4 + 2 * kTapeNameBytes;

/// The with-node-options, by their numbers.
inline constexpr std::array<std::string_view, 15> kWithOptions{
    "", "quota",      "",     "disk", "logging",  "demand", "file",  "delete_dups",
    "", "fillfactor", "skip", "log",  "recreate", "ascii",  "ebcdic"};

}  // namespace reliquary::machine::wire
