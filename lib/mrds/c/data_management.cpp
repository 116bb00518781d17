// transaction_manager_ and before_journal_manager_.

#include <algorithm>

#include "mrds/c/library.h"

using namespace reliquary;
using namespace reliquary::mrds;

namespace {

/// Calls `change` for the current transaction, which `id` may name.
int on_current(std::uint64_t id, bool may_be_suspended, void (Transactions::*change)()) {
  return serve([&](Library& library) {
    library.session.transactions().require(id, may_be_suspended);
    (library.session.transactions().*change)();
  });
}

base::Path journal_path(const char* directory, const char* name) {
  return Journal::locate(base::Path{required(directory)} / required(name));
}

}  // namespace

int transaction_manager_begin_txn(int mode, int bj_opening_id, uint64_t* txn_id) {
  return serve([&](Library& library) {
    if (mode != TM_NORMAL_MODE)
      throw failure(dm_error_invalid_mode, "the only mode is TM_NORMAL_MODE");
    const OpenJournals journals = library.session.journals();
    const std::uint64_t id = library.session.transactions().begin(Journal::read(
        bj_opening_id != 0 ? journals.path_of(bj_opening_id) : journals.default_path()));
    if (txn_id != nullptr) *txn_id = id;
  });
}

int transaction_manager_commit_txn(uint64_t txn_id) {
  return on_current(txn_id, false, &Transactions::commit);
}
int transaction_manager_abort_txn(uint64_t txn_id) {
  return on_current(txn_id, true, &Transactions::abandon);
}
int transaction_manager_abandon_txn(uint64_t txn_id) {
  return on_current(txn_id, false, &Transactions::abandon);
}
int transaction_manager_kill_txn(uint64_t txn_id) {
  return on_current(txn_id, false, &Transactions::abandon);
}

int transaction_manager_rollback_txn(uint64_t txn_id, int checkpoint_number) {
  if (checkpoint_number == 0) return on_current(txn_id, false, &Transactions::roll_back);
  return serve([](Library&) { throw failure(error_table_bad_arg, "the checkpoint must be 0"); });
}

int transaction_manager_suspend_txn() {
  return serve([](Library& library) { library.session.transactions().set_suspended(true); });
}

int transaction_manager_resume_txn() {
  return serve([](Library& library) { library.session.transactions().set_suspended(false); });
}

int transaction_manager_get_current_txn_id(uint64_t* txn_id) {
  return serve([&](Library& library) {
    const TransactionStatus* current = library.session.transactions().current();
    *required(txn_id) = current != nullptr ? current->id : 0;
    library.session.transactions().require(0);
  });
}

int transaction_manager_get_txn_info(uint64_t txn_id, txn_info* info) {
  return serve([&](Library& library) {
    const Transactions& ours = library.session.transactions();
    const std::vector<TransactionStatus> all = TransactionStatus::all();
    const auto it = std::ranges::find(all, txn_id != 0 ? txn_id : ours.require(0, true).id,
                                      &TransactionStatus::id);
    if (it == all.end())
      throw failure(dm_error_transaction_not_found, "you have no transaction {}", txn_id);
    *required(info) = {.txn_id = it->id,
                       .txn_index = static_cast<int>(it - all.begin()) + 1,
                       .mode = TM_NORMAL_MODE,
                       .rollback_count = static_cast<int>(it->rollbacks),
                       .owner_process_id = it->process.id,
                       .date_time_created = it->begun().time_since_epoch().count(),
                       .dead_process_sw = !it->process.is_alive(),
                       .suspended_sw = it->is_suspended,
                       .n_bytes_written = ours.current() != nullptr && ours.current()->id == it->id
                                              ? ours.logged_bytes()
                                              : 0};
    copy_text(base::user_name(), info->owner_name);
    copy_text(it->journal.native(), info->bj_path);
  });
}

int before_journal_manager_create_bj(const char* dir_name, const char* entry_name,
                                     int n_control_intervals, int control_interval_size) {
  return serve([&](Library&) {
    if (n_control_intervals < 1 || control_interval_size != Journal::kIntervalBytes)
      throw failure(error_table_bad_arg, "a journal has at least one control interval, of {} bytes",
                    Journal::kIntervalBytes);
    Journal{journal_path(dir_name, entry_name), static_cast<std::uint64_t>(n_control_intervals)}
        .create();
  });
}

int before_journal_manager_open_bj(const char* dir_name, const char* entry_name,
                                   int* bj_opening_id) {
  return serve([&](Library& library) {
    int& id = *required(bj_opening_id);
    id = library.session.journals().open(journal_path(dir_name, entry_name));
  });
}

int before_journal_manager_close_bj(int bj_opening_id) {
  return serve([&](Library& library) {
    const TransactionStatus* current = library.session.transactions().current();
    if (current != nullptr && current->journal == library.session.journals().path_of(bj_opening_id))
      throw failure(dm_error_transaction_in_progress, "the current transaction uses that journal");
    library.session.journals().close(bj_opening_id);
  });
}

int before_journal_manager_get_default_bj(int* bj_opening_id) {
  return serve([&](Library& library) {
    OpenJournals journals = library.session.journals();
    int& out = *required(bj_opening_id);
    const auto id = journals.id_of(journals.default_path());
    out = id ? *id : journals.open(journals.default_path());
  });
}

int before_journal_manager_set_default_bj(int bj_opening_id) {
  return serve([&](Library& library) { library.session.journals().set_default(bj_opening_id); });
}

int before_journal_manager_set_transaction_storage_limit(const char* dir_name,
                                                         const char* entry_name,
                                                         int64_t storage_limit) {
  return serve([&](Library&) {
    if (storage_limit < 0) throw failure(error_table_bad_arg, "a limit cannot be negative");
    Journal journal = Journal::read(journal_path(dir_name, entry_name));
    journal.storage_limit = static_cast<std::uint64_t>(storage_limit);
    journal.save();
  });
}
