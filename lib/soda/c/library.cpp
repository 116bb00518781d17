// The one local data description that a program has open.

#include <reliquary/soda.h>

#include <thread>

#include "base/resident.h"
#include "soda/dbms.h"
#include "table/program_options.h"

namespace reliquary::soda {
namespace {

using base::Error;
using base::Fault;

struct Procedure {
  soda_procedure* call = nullptr;
  void* context = nullptr;
};

// These are kept outside the library's lock, so that a procedure can ask for them.
thread_local std::string message;
[[gnu::tls_model("initial-exec")]] thread_local std::int32_t last_recno = 0;
[[gnu::tls_model("initial-exec")]] thread_local bool is_in_log_procedure = false;

class Library {
 public:
  static Error error_after_fork() {
    return {Fault::refused, "a process cannot use SODA if it was forked from one that had"};
  }

  /// Another thread's transaction can only be left to end with the process.
  void leave() {
    if (dbms_ && dbms_->is_in_transaction() && thread_ != std::this_thread::get_id()) return;
    dbms_.reset();
    program_.reset();
  }

  int open(const char* database, const char* name, int number, int version, std::uint64_t stamp,
           std::span<char> variables) {
    if (dbms_) throw Error{Fault::refused, "{} is open already", program_->local_data.name};
    if (database == nullptr || name == nullptr || variables.data() == nullptr)
      throw Error{Fault::usage, "soda_open was given a null pointer"};
    const Program& it =
        program_.emplace(Program::open(store::locate(database), name, table::program_options()));
    const bool is_same = stamp == it.local_data.stamp && variables.size() == it.local_data.size &&
                         (version == 0 || version == it.source.version);
    const int result = (is_same ? 0 : SODA_WRONG_VERSION) +
                       (number == it.local_data.number ? 0 : SODA_WRONG_NUMBER);
    if (result != 0) {
      message =
          fmt::format("{}/{} is now at version {}, and has changed since this program was built",
                      it.local_data.number, name, it.source.version);
      return result;
    }
    variables_ = variables.data();
    dbms_.emplace(it, variables_).on_log([this](const soda_event& event) {
      if (log.call == nullptr) return;
      is_in_log_procedure = true;
      log.call(&event, log.context);
      is_in_log_procedure = false;
    });
    return 0;
  }

  void close() {
    const bool loses_changes = dbms().is_in_transaction();
    leave();
    if (loses_changes)
      throw Failure{SODA_TRANSACTION,
                    "the transaction was never committed, and has been rolled back"};
  }

  Dbms& dbms() {
    if (!dbms_) throw Failure{SODA_NOT_OPEN, "no local data description is open"};
    if (dbms_->is_in_transaction() && thread_ != std::this_thread::get_id())
      throw Failure{SODA_TRANSACTION, "another thread has begun a transaction"};
    return *dbms_;
  }

  void begin() {
    dbms().begin();
    thread_ = std::this_thread::get_id();
  }

  bool is_in_spectrum(const char* address) {
    const Variables& variables = dbms().variables();
    for (const Variable& it : program_.value().local_data.variables) {
      const auto offset = static_cast<std::size_t>(address - (variables_ + it.offset));
      if (offset < it.stride * it.type.count())
        return variables.is_in_spectrum(it, offset / it.stride);
    }
    return false;
  }

  Procedure log;
  Procedure error;

 private:
  std::optional<Program> program_;
  std::optional<Dbms> dbms_;
  char* variables_ = nullptr;
  std::thread::id thread_;
};

/// Returns what `work` does, or else the result for what it throws.
template <class Work>
int call(Work work) noexcept {
  try {
    if (is_in_log_procedure) throw Error{Fault::refused, "a log procedure cannot call the DBMS"};
    return work(*base::Resident<Library>{});
  } catch (const Error& error) {
    message = error.what();
    return result_for(error);
  } catch (const std::exception& error) {
    message = error.what();
    return SODA_FAILED;
  }
}

/// For work that has no result of its own.
template <class Work>
int attempt(Work work) noexcept {
  return call([&](Library& library) {
    work(library);
    return SODA_OK;
  });
}

/// The error procedure may call the library, or jump out, so nothing is held while it runs.
int perform(int operation, int set, int record_type = 0) {
  Procedure procedure;
  std::optional<soda_event> event;
  const int result = call([&](Library& library) {
    procedure = library.error;
    Dbms& dbms = library.dbms();
    const int outcome = dbms.perform(operation, set, record_type);
    last_recno = static_cast<std::int32_t>(dbms.recno());
    if (outcome == SODA_OK) return outcome;
    message = outcome == SODA_NO_RECORD ? "there is no such record" : dbms.error().what();
    event = dbms.event(operation, set);
    return outcome;
  });
  if (procedure.call == nullptr || result == SODA_OK ||
      (result == SODA_NO_RECORD && operation != SODA_GET))
    return result;
  if (!event) event = {.set = set, .operation = operation, .file = ""};
  event->result = result;
  procedure.call(&*event, procedure.context);
  return result;
}

}  // namespace
}  // namespace reliquary::soda

using namespace reliquary::soda;

extern "C" {

int soda_open(const char* database, const char* name, int number, int version, uint64_t stamp,
              void* variables, size_t size) {
  int result = SODA_NO_DESCRIPTION;
  attempt([&](Library& it) {
    result = it.open(database, name, number, version, stamp, {static_cast<char*>(variables), size});
  });
  return result;
}

int soda_close() {
  return attempt([](Library& it) { it.close(); });
}

int soda_get(int set) { return perform(SODA_GET, set); }
int soda_next(int set) { return perform(SODA_NEXT, set); }
int soda_lookup(int set) { return perform(SODA_LOOKUP, set); }
int soda_put(int set) { return perform(SODA_PUT, set); }
int soda_create(int set, int record_type) { return perform(SODA_CREATE, set, record_type); }
int soda_delete(int set) { return perform(SODA_DELETE, set); }
int soda_newset(int set) { return perform(SODA_NEWSET, set); }
int soda_close_file(int set) { return perform(SODA_CLOSE_FILE, set); }

int soda_begin() {
  return attempt([](Library& it) { it.begin(); });
}
int soda_commit() {
  return attempt([](Library& it) { it.dbms().end(true); });
}
int soda_abort() {
  return attempt([](Library& it) { it.dbms().end(false); });
}

int32_t soda_recno() { return last_recno; }
const char* soda_message() { return message.c_str(); }

int soda_in_spectrum(const void* variable) {
  bool is_in = false;
  attempt([&](Library& it) { is_in = it.is_in_spectrum(static_cast<const char*>(variable)); });
  return is_in ? 1 : 0;
}

void soda_on_log(soda_procedure* procedure, void* context) {
  attempt([&](Library& it) { it.log = {procedure, context}; });
}

void soda_on_error(soda_procedure* procedure, void* context) {
  attempt([&](Library& it) { it.error = {procedure, context}; });
}

}  // extern "C"
