#include "table/client.h"

namespace reliquary::table {

Client::~Client() {
  reading_.reset();
  transaction_.reset();
  database_.checkpoint();
}

bool Client::look() {
  has_looked_ = true;
  if (reading_ && (is_in_transaction() || reading_->resume())) return false;
  reading_.reset();
  ++readings_;
  transaction_ ? reading_.emplace(transaction_->view()) : reading_.emplace(database_.snapshot());
  return true;
}

void Client::confirm() const {
  if (reading_) reading_->view().store->confirm();
}

void Client::begin(bool updates) {
  if (updates) {
    reading_.reset();
    transaction_ = std::make_unique<Transaction>(database_);
  } else {
    holds_snapshot_ = true;
  }
}

void Client::end(bool commits) {
  has_looked_ = true;
  // A snapshot's pages may serve the next one too.
  if (std::exchange(holds_snapshot_, false)) return;
  reading_.reset();
  const std::unique_ptr<Transaction> transaction = std::move(transaction_);
  if (commits) transaction->commit();
}

void Client::change(const std::function<void()>& work, bool is_sure) {
  reading_.reset();
  is_sure ? transaction_->statement_or_ruin(work)
          : void(transaction_->statement([&](const View&) { work(); }));
}

}  // namespace reliquary::table
