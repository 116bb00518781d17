#pragma once

#include <variant>

#include "prime/status.h"
#include "prime/subschema.h"

// The DML, with its names looked up.

namespace reliquary::prime {

/// What has a current record. For the run-unit, `at` is of no account.
struct Indicator {
  enum class Kind : std::uint8_t { run_unit, record, area, set };
  Kind kind = Kind::run_unit;
  std::size_t at = 0;
};

/// The currencies that are to stay as they are.
struct Suppression {
  bool record = false;
  bool area = false;
  bool all_sets = false;
  Positions sets;
};

enum class Step : std::uint8_t { first, last, next, prior, nth };

namespace dml {

struct Invoke {
  bool is_test = false;
};
struct Exit {
  bool aborts = false;
};
struct Open {
  enum class Sharing : std::uint8_t { shared, protect, exclusive };
  Positions areas;
  bool updates = false;
  Sharing sharing = Sharing::shared;
};
struct Close {
  Positions areas;  ///< None for all that are open.
};
struct Start {
  bool updates = true;
};
struct End {
  bool aborts = false;
};

// The seven formats of FIND, in the report's order.
struct FindKey {};
struct FindCurrent {
  Indicator of;
  std::optional<std::size_t> owner_in;
};
struct FindStep {
  Step step = Step::first;
  Indicator of;
};
struct FindOwner {
  std::size_t set = 0;
};
struct FindCalc {
  bool is_duplicate = false;
};
struct FindVia {
  std::size_t set = 0;
  bool is_current = false;
  Positions items;
};
struct FindDuplicate {
  std::size_t set = 0;
  Positions items;
};

struct Get {
  Positions items;  ///< None for all.
};
struct Store {};
struct Modify {
  Positions items;
  bool has_items = true;
  Positions sets;  ///< Those in which it is to move to the owner that they select.
};
struct Delete {
  Act act = Act::erase;
};
/// With no sets, these two are for all in which they can be done.
struct Insert {
  Positions sets;
};
struct Remove {
  Positions sets;
};

struct IfEmpty {
  std::size_t set = 0;
  bool is_negated = false;
};
struct IfTenant {
  bool as_owner = true;
  bool as_member = true;
  std::optional<std::size_t> set;
  bool is_negated = false;
};
struct Move {
  enum class What : std::uint8_t { key, area_name, record_name };
  What what = What::key;
  std::optional<Indicator> of;  ///< With none, it is of the key that is the operand.
};
struct Suppress {};
struct GiveKey {};
struct ClearError {};

}  // namespace dml

/// A literal, or a variable of the host's as it is written.
struct Operand {
  std::vector<Token> tokens;
  bool is_text = false;

  bool is_literal() const { return !tokens.front().is_name(); }
};

/// An ON ERROR clause.
struct Trap {
  enum class Action : std::uint8_t { go_to, call, perform, go_on };
  std::vector<int> statuses;  ///< Whole, or only their reasons. None for any.
  Action action = Action::go_on;
  Token target;
};

struct Statement {
  std::variant<dml::Invoke, dml::Exit, dml::Open, dml::Close, dml::Start, dml::End, dml::FindKey,
               dml::FindCurrent, dml::FindStep, dml::FindOwner, dml::FindCalc, dml::FindVia,
               dml::FindDuplicate, dml::Get, dml::Store, dml::Modify, dml::Delete, dml::Insert,
               dml::Remove, dml::IfEmpty, dml::IfTenant, dml::Move, dml::Suppress, dml::GiveKey,
               dml::ClearError>
      action;
  Verb verb = Verb::other;
  base::Place place;
  std::optional<std::size_t> record;
  Suppression suppressed;
  std::optional<Operand> input;
  std::optional<Operand> output;
  std::vector<Trap> traps;
  std::optional<Token> absent;  ///< A name in it that the schema has, and the subschema lacks.

  bool updates() const {
    return verb == Verb::store || verb == Verb::modify || verb == Verb::erase ||
           verb == Verb::insert || verb == Verb::remove;
  }
  /// Whether it may follow an update that has failed.
  bool clears_error() const;
  /// The first that takes a status, or null.
  const Trap* trap_for(int status) const;
};

/// Whether the next words start a statement, rather than one of the host's that has the same verb.
/// `subschema` tells them apart for OPEN, CLOSE and DELETE; with null, those are always ours.
bool is_statement_next(Words& words, const Subschema* subschema);
/// It stops where its syntax does, and takes no period.
Statement read_statement(Words& words, const Schema& schema, const Subschema& subschema);
/// A name, a number or a string, as where to go or what to call.
Token read_label(Words& words);
Operand read_operand(Words& words, bool is_text = false);
/// Finds an item, as NAME or NAME OF RECORD. Nothing if no record has it; throws if several do.
std::optional<ItemId> find_field(const Subschema& subschema, const Token& name,
                                 std::optional<std::size_t> record);

}  // namespace reliquary::prime
