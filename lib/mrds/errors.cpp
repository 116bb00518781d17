#include "mrds/errors.h"

#include <algorithm>
#include <array>

namespace reliquary::mrds {
namespace {

using base::Fault;

struct Named {
  mrds_code code;
  std::string_view name;
};

#define MRDS_NAMED(name) Named{mrds_error_##name, "mrds_error_$" #name},
#define DM_NAMED(name) Named{dm_error_##name, "dm_error_$" #name},
#define TABLE_NAMED(name) Named{error_table_##name, "error_table_$" #name},
constexpr auto kNames = std::to_array(
    {MRDS_ERROR_NAMES(MRDS_NAMED) DM_ERROR_NAMES(DM_NAMED) ERROR_TABLE_NAMES(TABLE_NAMED)});

mrds_code code_for(Fault fault) {
  switch (fault) {
    case Fault::usage: return error_table_bad_arg;
    case Fault::syntax: return mrds_error_parse_error;
    case Fault::not_found: return error_table_noentry;
    case Fault::exists: return error_table_namedup;
    case Fault::wrong_type: return mrds_error_inv_comparison;
    case Fault::bad_value: return mrds_error_conversion_condition;
    case Fault::duplicate_key: return mrds_error_dup_store;
    case Fault::refused: return error_table_insufficient_access;
    case Fault::limit: return mrds_error_rst_model_limit;
    case Fault::busy: return mrds_error_db_busy;
    case Fault::damaged: return mrds_error_incons_db;
    default: return error_table_io_error;
  }
}

}  // namespace

std::string_view name_of(int code) {
  const auto* found =
      std::ranges::find_if(kNames, [&](const Named& it) { return it.code == code; });
  return found != kNames.end() ? found->name : "";
}

base::Error failure(mrds_code code, const std::string& message) {
  constexpr std::array kBusy{mrds_error_db_busy,         mrds_error_db_conflict_dead_process,
                             mrds_error_quiesced_db,     mrds_error_quiesced_dead_db,
                             mrds_error_quiesce_pending, mrds_error_trouble_lock};
  return base::Error{std::ranges::count(kBusy, code) > 0 ? Fault::busy : Fault::refused, "{}",
                     message}
      .named(name_of(code));
}

mrds_code classify(base::Error& error) {
  error.named(name_of(code_for(error.fault())));
  const auto* found = std::ranges::find(kNames, error.name(), &Named::name);
  return found != kNames.end() ? found->code : mrds_error_internal_error;
}

}  // namespace reliquary::mrds
