#include "store/lmdb_store.h"

#include <map>
#include <mutex>
#include <thread>

#include "base/bytes.h"
#include "base/hash.h"
#include "store/lmdb_environment.h"
#include "store/shared.h"

namespace reliquary::store {
namespace {

using namespace std::string_view_literals;
using base::Error;
using base::Fault;
using Inside = Environment::Inside;

/// Holds a Count, sealed. LMDB's own is no use: a copy may reset it.
constexpr std::string_view kHeaderKey = "\0reliquary"sv;
/// LMDB keeps a transaction's changed pages on the heap.
constexpr std::size_t kStageBytes = std::size_t{8} << 20U;

struct Count {
  std::uint64_t commits = 0;
  std::uint64_t epoch = 0;  ///< What `commits` was after the last that was not just a stage.
};

MDB_val to_val(std::string_view bytes) { return {bytes.size(), const_cast<char*>(bytes.data())}; }
std::string_view to_view(const MDB_val& val) {
  return {static_cast<const char*>(val.mv_data), val.mv_size};
}

/// What readers and writers have in common. `Base` is Reader or Writer.
template <class Base>
class Transaction : public Base {
 public:
  explicit Transaction(std::shared_ptr<Environment> environment)
      : environment_{std::move(environment)} {}

  std::optional<std::string_view> get(std::string_view key) const override {
    const Inside inside{*environment_};
    MDB_val key_val = to_val(key);
    MDB_val value{};
    const int status = ::mdb_get(txn(), environment_->dbi(), &key_val, &value);
    if (status == MDB_NOTFOUND) return std::nullopt;
    environment_->check(status);
    if (value.mv_size > environment_->map_bytes()) throw environment_->damaged("a length is wrong");
    return to_view(value);
  }

  JournalTail journal() const override { return journal_; }

  void confirm() const override {
    if (!environment_->was_overtaken()) return;
    throw Error{Fault::busy, "{} changed while it was being read",
                environment_->directory().native()}
        .advise("without permission to write there it cannot be locked; try again");
  }

 protected:
  /// Begins, and checks that LMDB chose the newest snapshot and that the journal is all there.
  /// False if a commit may have emptied the journal while it was being read.
  bool begin_checked(bool write) {
    witness_ = environment_->lock_file().witness().value_or(Witness{});
    txn_.reset();
    txn_ = environment_->begin(write);
    const auto header = base::unseal(get(kHeaderKey).value_or(""), 0);
    if (!header) throw environment_->damaged("data.mdb has no Reliquary header");
    count_ = base::ByteReader{*header}.fixed<Count>();
    journal_ = environment_->journal().read(count_.epoch, witnessed());
    const bool is_sound = count_.commits >= witness_.commits && end_of(journal_) >= witnessed();
    if (count_.commits >= witness_.commits && environment_->is_past(txn())) return false;
    if (is_sound) return true;
    throw environment_
        ->damaged(fmt::format("{} has lost its latest commit", count_.commits < witness_.commits
                                                                   ? Environment::kDataFile
                                                                   : Journal::kName))
        .advise(fmt::format("to accept it as it is, remove {} there", LockFile::kName));
  }

  /// How much of the journal is known to have been synced.
  std::uint64_t witnessed() const {
    return witness_.commits == count_.commits ? witness_.journal_bytes : 0;
  }

  MDB_txn* txn() const {
    if (!txn_) throw Error{Fault::io, "the transaction has already ended"};
    return txn_.get();
  }

  std::shared_ptr<Environment> environment_;
  Environment::Txn txn_;
  Witness witness_;
  Count count_;
  JournalTail journal_;
};

class LmdbReader final : public Transaction<Reader> {
 public:
  explicit LmdbReader(std::shared_ptr<Environment> environment)
      : Transaction{std::move(environment)} {
    for (std::uint64_t last = 0; !begin_checked(false);) {
      // Twice behind at one commit: it has not been reported, and the journal is untouched.
      if (std::exchange(last, count_.commits) != count_.commits) continue;
      if (finish_dead_commit()) begin_checked(false);
      break;
    }
    snapshot_ = ::mdb_txn_id(txn());
  }

  void rest() override {
    if (!std::exchange(is_resting_, true)) ::mdb_txn_reset(txn());
  }

  bool resume() override {
    const Inside inside{*environment_};
    if (is_resting_ && ::mdb_txn_renew(txn()) != MDB_SUCCESS) return false;
    is_resting_ = false;
    // A commit to the journal shows only in the witness.
    return ::mdb_txn_id(txn()) == snapshot_ && !environment_->is_past(txn()) && is_latest();
  }

  bool is_latest() const override { return environment_->lock_file().still_bears(witness_); }

 private:
  /// If a writer dies as it commits, LMDB shows that commit only once another writer has begun.
  bool finish_dead_commit() {
    try {
      const LockFile::Turn turn = environment_->lock_file().take_turn({}, "a reader");
      environment_->begin(true);
      return true;
    } catch (const Error&) {
      return false;  // The writer is alive, or we may not write.
    }
  }

  std::size_t snapshot_ = 0;
  bool is_resting_ = false;
};

class LmdbWriter final : public Transaction<Writer> {
 public:
  LmdbWriter(std::shared_ptr<Environment> environment, LockFile::Turn turn, bool is_first)
      : Transaction{std::move(environment)}, turn_{std::move(turn)} {
    if (is_first) {
      txn_ = environment_->begin(true);
    } else {
      begin_checked(true);
    }
  }
  ~LmdbWriter() override { txn_.reset(); }  // Before the turn is given up.

  void put(std::string_view key, std::string_view value) override {
    const Inside inside{*environment_};
    MDB_val key_val = to_val(key);
    MDB_val value_val = to_val(value);
    environment_->check(::mdb_put(txn(), environment_->dbi(), &key_val, &value_val, 0));
    unstaged_bytes_ += key.size() + value.size();
  }

  void erase(std::string_view key) override {
    const Inside inside{*environment_};
    MDB_val key_val = to_val(key);
    const int status = ::mdb_del(txn(), environment_->dbi(), &key_val, nullptr);
    if (status != MDB_NOTFOUND) environment_->check(status);
  }

  void erase_range(std::string_view first, std::string_view end) override {
    const Inside inside{*environment_};
    MDB_cursor* opened = nullptr;
    environment_->check(::mdb_cursor_open(txn(), environment_->dbi(), &opened));
    const std::unique_ptr<MDB_cursor, void (*)(MDB_cursor*)> cursor{opened, ::mdb_cursor_close};
    for (;;) {
      MDB_val key = to_val(first);
      const int status = ::mdb_cursor_get(cursor.get(), &key, nullptr, MDB_SET_RANGE);
      if (status == MDB_NOTFOUND) return;
      environment_->check(status);
      if (to_view(key) < first) throw environment_->damaged("its keys are out of order");
      if (to_view(key) >= end) return;
      environment_->check(::mdb_cursor_del(cursor.get(), 0));
    }
  }

  void stage() override {
    if (unstaged_bytes_ < kStageBytes) return;
    commit_keeping_turn();
    txn_ = environment_->begin(true);
  }

  void commit() override {
    count_.epoch = count_.commits + 1;
    journal_.reset();
    try {
      commit_keeping_turn();
    } catch (Error& error) {
      error.advise(
          is_in_doubt_ ? "the transaction may have been committed: look before you repeat it" : "");
      throw;
    }
    turn_.reset();
  }

  bool commit_to_journal(std::string_view entry) override {
    // Nothing may depend on an entry whose sync could have failed. Nor can one be taken back, as
    // others may have read it. In both cases a full commit settles the matter.
    if (end_of(journal_) != witnessed()) return false;
    JournalTail added;
    try {
      added = environment_->journal().append(count_.epoch, journal_, std::string{entry});
    } catch (const Error&) {
      is_in_doubt_ = true;
    }
    if (!added) return false;
    journal_ = std::move(added);
    txn_.reset();
    environment_->lock_file().bear_witness({count_.commits, witness_.data_bytes, journal_->end});
    turn_.reset();
    return true;
  }

 private:
  void commit_keeping_turn() {
    base::Bytes header;
    ++count_.commits;
    base::ByteWriter{header}.fixed(count_);
    base::seal(header, 0);
    put(kHeaderKey, view(header));
    witness_.data_bytes = environment_->commit(std::move(txn_));
    unstaged_bytes_ = 0;
    environment_->lock_file().bear_witness({count_.commits, witness_.data_bytes, end_of(journal_)});
  }

  std::optional<LockFile::Turn> turn_;
  std::size_t unstaged_bytes_ = 0;
  bool is_in_doubt_ = false;
};

class LmdbStore final : public Store {
 public:
  explicit LmdbStore(std::shared_ptr<Environment> environment)
      : environment_{std::move(environment)} {}

  std::unique_ptr<Reader> read() override { return std::make_unique<LmdbReader>(environment_); }

  std::unique_ptr<Writer> write(std::chrono::milliseconds wait, std::string_view command) override {
    // LMDB's own lock has no time-out, so ours comes first.
    return std::make_unique<LmdbWriter>(environment_,
                                        environment_->lock_file().take_turn(wait, command), false);
  }

  std::vector<User> other_users() const override { return environment_->lock_file().other_users(); }
  void exclude_others(std::chrono::milliseconds wait) override {
    environment_->lock_file().exclude_others(wait);
  }

 private:
  std::shared_ptr<Environment> environment_;
};

/// LMDB's locks are lost if a process opens the same environment twice.
std::shared_ptr<Environment> shared_environment(const base::Path& directory, bool is_new) {
  static auto& mutex = *new std::mutex;
  static auto& environments = *new std::map<std::pair<dev_t, ino_t>, Shared<Environment>>;
  struct stat status {};
  if (::stat(directory.c_str(), &status) != 0) {
    throw base::system_error("open", directory.native(), errno);
  }
  const std::pair key{status.st_dev, status.st_ino};
  std::unique_lock lock{mutex};
  while (!is_new && environments.contains(key)) {
    if (auto environment = environments[key].lock(directory.native())) return environment;
    lock.unlock();  // Another thread is closing it.
    std::this_thread::yield();
    lock.lock();
  }
  std::shared_ptr<Environment> environment{new Environment{directory, is_new},
                                           [key](Environment* it) {
                                             delete it;
                                             const std::lock_guard held{mutex};
                                             if (environments[key].opened.expired())
                                               environments.erase(key);
                                           }};
  environments[key] = {environment};
  return environment;
}

}  // namespace

std::shared_ptr<Store> open_lmdb(const base::Path& directory) {
  return std::make_shared<LmdbStore>(shared_environment(directory, false));
}

std::shared_ptr<Store> create_lmdb(const base::Path& directory) {
  Journal::create(directory);
  auto environment = shared_environment(directory, true);
  LmdbWriter{environment, environment->lock_file().take_turn({}, "a new database"), true}.commit();
  return std::make_shared<LmdbStore>(std::move(environment));
}

}  // namespace reliquary::store
