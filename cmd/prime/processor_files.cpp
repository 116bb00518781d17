// The part of Processor that changes a schema's files.

#include "cmd/prime/processor.h"
#include "prime/tables.h"
#include "table/pack.h"

namespace reliquary::prime {

using base::Error;
using base::Fault;

bool Processor::has_files() {
  return !find_tables(schema(), *database().snapshot().view().catalog).empty();
}

void Processor::require_files() {
  if (!has_files())
    throw Error{Fault::refused, "the files of {} have not been allocated", subject().name};
}

void Processor::confirm_loss() {
  if (dialogue_.confirm("DO YOU WISH TO VERIFY?", false)) {
    require_key(Act::display);
    if (is_of("SCHEMA")) verify_schema();
    if (!is_of("FILES")) verify_subschemas();
    if (!request_.form->object.starts_with("SUB")) verify_constructs();
  }
  if (!dialogue_.confirm(
          fmt::format("DO YOU WISH TO {} THE {}?", request_.form->verb, request_.form->object),
          true))
    throw Error{Fault::interrupted, "cancelled"};
}

Construct Processor::construct() {
  using Kind = Construct::Kind;
  if (is_of("AREA")) return {Kind::area, named(base::names_of(schema().areas), "area")};
  if (is_of("SET")) return {Kind::set, named(base::names_of(schema().sets), "set")};
  const std::size_t record = named(base::names_of(schema().records), "record");
  if (schema().records[record].calc.empty())
    throw Error{Fault::not_found, "{} is not located by CALC", schema().records[record].name};
  return {Kind::calc, record};
}

void Processor::allocate() {
  change_state(database(), [&](State& state, table::Transaction& transaction) {
    if (!find_tables(schema(), *transaction.view().catalog).empty())
      throw Error{Fault::exists, "the files of {} have been allocated already", subject().name};
    allocate_files(transaction, schema());
    state.allocated = Origin::now();
  });
  if (dialogue_.is_at_terminal()) verify_files();
}

void Processor::clear_files() {
  require_files();
  confirm_loss();
  exclude_run_units(false);
  change_state(database(), [&](State& state, table::Transaction& transaction) {
    delete_files(transaction);
    if (is("CLEAR")) allocate_files(transaction, schema());
    state.allocated = is("CLEAR") ? Origin::now() : Origin{};
    state.unloaded.clear();
  });
  clear_log();
}

/// All the files are one here, which grows by itself. So EXPAND, too, can only lay it out afresh.
void Processor::pack() {
  require_files();
  if (is("PACK")) construct();
  const base::Path directory = database().directory();
  const bool was_locked = !store::ClaimsFile{directory}.read().locked_by.empty();
  const std::uint64_t before = store::size_of(directory);
  const table::Options options = database().options();
  exclude_run_units(true);
  try {
    database().exclude_others();
  } catch (const Error&) {
    if (!was_locked) set_lock(false);
    throw;
  }
  clear_log();
  subject_.reset();
  table::pack(directory, options);
  dialogue_.say("PACKED FROM {} TO {} BYTES; THE LOG IS CLEARED", before,
                store::size_of(directory));
  dialogue_.say("SCHEMA {} IS LOCKED UNTIL UNLOCK", name_of_schema(directory));
}

void Processor::load_or_unload() {
  require_files();
  const Construct it = construct();
  if (is("UNLOAD")) tape();
  exclude_run_units(false);
  const std::uint64_t count = is("LOAD") ? load(database(), schema(), it, tape_ ? &*tape_ : nullptr)
                                         : unload(database(), schema(), it, tape());
  dialogue_.say(
      "{} {}ED{}", it.name(schema()), request_.form->verb,
      is_of("AREA") ? fmt::format(": {}", base::upper_case(base::count_of(count, "record"))) : "");
}

}  // namespace reliquary::prime
