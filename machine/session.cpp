#include "machine/session.h"

#include "base/error.h"
#include "machine/definitions.h"
#include "machine/retrieval.h"
#include "machine/updates.h"

namespace reliquary::machine {

using base::Error;
using base::Fault;

void Session::open(const base::Path& directory) {
  database_ = table::Database::open(directory, options_);
}

const table::Database& Session::database() const {
  if (!database_)
    throw Error{Fault::refused,
                "no database is open; name one on the command line, or say: open NAME"};
  return *database_;
}

void Session::require_transaction() const {
  if (!transaction_) throw Error{Fault::refused, "no transaction has been begun"};
}

void Session::forbid_transaction() const {
  if (transaction_)
    throw Error{
        Fault::refused,
        "a transaction may only retrieve, append, replace and delete; end or abort it first"};
}

Done Session::write(
    std::string_view verb,
    const std::function<std::uint64_t(table::Transaction&, const table::View&)>& work) {
  std::optional<table::Transaction> own;
  table::Transaction& transaction = transaction_ ? *transaction_ : own.emplace(database());
  Done done{verb};
  done.duplicates = transaction.statement(
      [&](const table::View& before) { done.count = work(transaction, before); });
  if (own) own->commit();
  return done;
}

template <class Update>
Done Session::update(const Update& command, std::string_view verb) {
  return write(verb, [&](table::Transaction& transaction, const table::View& before) {
    return perform(command, transaction, before);
  });
}

template <class Definition>
Done Session::run(const Definition& command) {
  forbid_transaction();
  return write({}, [&](table::Transaction& transaction, const table::View&) {
    define(command, transaction);
    return 0;
  });
}

Done Session::run(const Retrieve& command) {
  if (const auto& into = command.into) {
    forbid_transaction();
    return write("retrieved", [&](table::Transaction& transaction, const table::View& before) {
      return retrieve_into(command, *into, transaction, before);
    });
  }
  if (transaction_) return {"retrieved", retrieve(command, transaction_->view(), open_result_)};
  return {"retrieved", retrieve(command, database().snapshot().view(), open_result_)};
}

Done Session::run(const CreateDatabase& command) {
  forbid_transaction();
  create_database(command, options_);
  return {};
}

Done Session::run(const Open& command) {
  forbid_transaction();
  // If it fails, later commands must not go to the database that was open before.
  database_.reset();
  base::at_place(command.name.place, [&] { open(store::locate(command.name.text)); });
  return {};
}

Done Session::run(const Close& /*command*/) {
  forbid_transaction();
  database();
  database_.reset();
  return {};
}

Done Session::run(const BeginTransaction& /*command*/) {
  if (!transaction_) {
    transaction_ = std::make_unique<table::Transaction>(database());
    depth_ = 0;
  }
  ++depth_;
  return {};
}

Done Session::run(const EndTransaction& /*command*/) {
  require_transaction();
  if (--depth_ == 0) std::exchange(transaction_, nullptr)->commit();
  return {};
}

Done Session::run(const AbortTransaction& /*command*/) {
  require_transaction();
  transaction_.reset();
  return {};
}

Done Session::execute(const Command& command) {
  if (!transaction_) begun_at_ = command.place;
  return base::at_place(command.place, [&] {
    return std::visit([this](const auto& it) { return run(it); }, command.form);
  });
}

void Session::finish() {
  if (!std::exchange(transaction_, nullptr)) return;
  throw Error{Fault::refused, "this transaction was never ended, and has been rolled back"}.at(
      begun_at_);
}

}  // namespace reliquary::machine
