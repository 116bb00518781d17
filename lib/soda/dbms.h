#pragma once

#include <deque>

#include "soda/data_base.h"
#include "soda/scan.h"
#include "soda/transfer.h"
#include "table/client.h"

namespace reliquary::soda {

/// An error that has a result value of its own.
class Failure : public base::Error {
 public:
  template <class... Args>
  Failure(int result, fmt::format_string<Args...> format, Args&&... args)
      : Error{base::Fault::refused, format, std::forward<Args>(args)...}, result_{result} {}
  int result() const { return result_; }

 private:
  int result_;
};

/// For any error of ours or of the layers below.
int result_for(const base::Error& error);

/// One program's use of its sets: section 5 of the manual. If it is destroyed in a transaction,
/// that is rolled back. One thread uses it.
class Dbms {
 public:
  using Log = std::function<void(const soda_event&)>;

  /// Both must outlive it.
  Dbms(const Program& program, char* variables);

  /// Runs SODA_GET or the like, and returns its result. One that fails changes no data.
  int perform(int operation, Word set, Word record_type = 0);
  /// These throw.
  void begin();
  void end(bool commits);

  bool is_in_transaction() const { return is_in_transaction_; }
  Variables& variables() { return variables_; }
  Word recno() const { return recno_; }
  /// For the last result that was above 1.
  const base::Error& error() const { return error_.value(); }
  /// Without any record.
  soda_event event(int operation, Word set) const;
  void on_log(Log log) { log_ = std::move(log); }

 private:
  struct Base {
    explicit Base(table::Database database) : client{std::move(database)} {}

    table::Client client;
    std::shared_ptr<const table::Catalog> catalog;
    /// Any that some of its sets point into, while others have failed to be bound.
    std::vector<std::shared_ptr<const table::Catalog>> retired;
  };

  struct State {
    const Set* set = nullptr;
    Base* base = nullptr;
    std::vector<const table::Table*> tables;  ///< By member.
    bool is_open = false;
    bool is_at_start = false;  ///< Whether NEXT is still to look for the mother.
    Scan scan;

    int record_state = SODA_EMPTY;
    std::size_t member = 0;  ///< This and the rest are of the current record.
    Word id = 0;
    base::Bytes key;  ///< Its key in a master file, or its entry in its chain.
    bool is_removed = false;
    value::Columns row;  ///< As it is to be written.

    const table::Table& table() const { return *tables[member]; }
  };

  struct Found {
    const table::Table* table = nullptr;
    Word id = 0;
  };

  // dbms.cpp
  int dispatch(int operation, State& it, Word record_type);
  table::Reading& look(Base& base);
  static void bind(State& it, const table::View& view);
  static void require_usage(const State& it, int operation);
  static void require_open(const State& it);
  void log(const State& it, int operation, bool is_before, const Record* record = nullptr) {
    if (((is_before ? it.set->log_before : it.set->log_after) & bit(operation)) != 0 && log_)
      call_log(it, operation, is_before, record);
  }
  void call_log(const State& it, int operation, bool is_before, const Record* record);
  void note_recno(const State& it);
  static bool share_file(const State& a, const State& b);
  int close_file(const State& it);

  // dbms_read.cpp
  table::Position given_position(const State& it, std::string& key) const;
  static Found find_key(table::Reading& reading, const std::vector<table::ObjectId>& tables,
                        std::string_view key);
  static Found find_mother(const State& it, table::Reading& reading);
  int get(State& it, int operation);
  int next(State& it);
  int arrive(State& it, int operation, const Record& record);
  int newset(State& it);

  // dbms_write.cpp
  void write(const State& it, const std::function<void(table::Reading&)>& work);
  static value::Columns read_current(State& it, table::Reading& reading);
  int create(State& it, Word record_type);
  int put(State& it);
  void update(State& it);
  void insert(State& it);
  static std::string connect(State& it, table::Reading& reading);
  int erase(State& it);

  Variables variables_;
  std::deque<Base> bases_;
  std::vector<State> states_;  ///< By the set's number.
  const Variable* result_variable_ = nullptr;
  const Variable* recno_variable_ = nullptr;
  Log log_;
  value::Columns cells_;
  bool is_in_transaction_ = false;
  Word recno_ = 0;
  std::optional<base::Error> error_;
};

/// As in "get". The manual's numbers are their positions.
inline const base::Names kOperations{"",       "get",  "put",    "delete", "create",
                                     "newset", "next", "lookup", "insert", "close_file"};

}  // namespace reliquary::soda
