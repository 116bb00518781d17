#include "store/lmdb_environment.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>

#include "store/fault.h"

namespace reliquary::store {
namespace {

using base::Error;
using base::Fault;

constexpr std::string_view kReaderTable = "lock.mdb";
constexpr unsigned kReaders = 1020;
constexpr off_t kReaderTableBytes = off_t{64} << 10U;
constexpr std::uint64_t kSmallestFile = 8192;  // LMDB's two meta pages.
constexpr std::uint64_t kRoomToGrow = std::uint64_t{512} << 30U;
constexpr std::uint64_t kLeastRoom = std::uint64_t{1} << 20U;
constexpr std::uint64_t kNearlyFull = std::uint64_t{4} << 20U;

std::atomic<const Environment*> last_used = nullptr;
std::atomic<bool> last_closed_was_overtaken = false;
thread_local int calls_into_lmdb = 0;

/// How far past the file the map should reach. It cannot grow inside a transaction.
std::uint64_t room_to_grow(std::uint64_t file_bytes) {
  rlimit limit{};
  if (::getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return kRoomToGrow;
  // Half of what is left stays free for the heap.
  const std::uint64_t left = limit.rlim_cur - std::min(limit.rlim_cur, file_bytes);
  return std::clamp(left / 2, kLeastRoom, kRoomToGrow);
}

std::size_t map_size(std::uint64_t file_bytes, std::uint64_t room) {
  return (file_bytes + room + kLeastRoom - 1) / kLeastRoom * kLeastRoom;
}

bool is_nearly_full(const base::Path& directory) {
  struct statvfs space {};
  return ::statvfs(directory.c_str(), &space) == 0 && space.f_bavail * space.f_frsize < kNearlyFull;
}

}  // namespace

const char* database_at_fault(int signal) noexcept {
  // Only a mapped file raises SIGBUS, so that one need not have come from inside LMDB.
  const Environment* environment = last_used;
  const bool blamed = environment != nullptr && (calls_into_lmdb > 0 || signal == SIGBUS);
  return blamed ? environment->directory().c_str() : nullptr;
}

bool reader_was_overtaken() noexcept {
  const Environment* environment = last_used;
  return environment != nullptr ? environment->was_overtaken() : last_closed_was_overtaken.load();
}

Environment::Inside::Inside(const Environment& environment) {
  last_used.store(&environment, std::memory_order_relaxed);
  ++calls_into_lmdb;
}

Environment::Inside::~Inside() { --calls_into_lmdb; }

void Environment::Abort::operator()(MDB_txn* txn) const {
  const Inside inside{*environment};
  ::mdb_txn_abort(txn);
  --environment->open_txns_;
}

Environment::Environment(base::Path directory, bool is_new)
    : directory_{std::move(directory)}, lock_file_{directory_} {
  struct stat data {};
  if (!is_new) {
    const base::Path path = directory_ / kDataFile;
    if (::stat(path.c_str(), &data) != 0) throw base::system_error("open", path.native(), errno);
    // LMDB would take an empty file for a new database.
    if (static_cast<std::uint64_t>(data.st_size) < kSmallestFile)
      throw damaged("data.mdb is cut short");
    locking_ = ::faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) == 0;
  }
  locking_ = locking_ && lock_file_.is_writable();
  if (locking_) prepare_reader_table();
  try {
    const Inside inside{*this};
    open(static_cast<std::uint64_t>(data.st_size));
    ::fcntl(descriptor(), F_SETFD, FD_CLOEXEC);  // LMDB leaves this one for children to inherit.
    check_length();
    if (locking_) check(::mdb_reader_check(env_.get(), nullptr));
    Txn first = begin(false);
    check(::mdb_dbi_open(first.get(), nullptr, 0, &dbi_));
    // A handle outlasts its transaction only if that commits.
    --open_txns_;
    check(::mdb_txn_commit(first.release()));
  } catch (...) {
    last_used = nullptr;
    throw;
  }
}

Environment::~Environment() {
  const Environment* self = this;
  if (last_used.compare_exchange_strong(self, nullptr)) last_closed_was_overtaken = was_overtaken();
}

/// LMDB maps this file without allocating it, which raises SIGBUS on a full disk.
void Environment::prepare_reader_table() {
  const auto table = base::File::try_open(directory_ / kReaderTable, O_RDWR | O_CREAT);
  if (!table && (errno == EACCES || errno == EROFS || errno == EPERM)) {
    locking_ = false;
    return;
  }
  if (!table) check(errno);
  if (table && table->status().st_blocks * 512 < kReaderTableBytes) {
    check(::posix_fallocate(table->descriptor(), 0, kReaderTableBytes));
  }
}

void Environment::open(std::uint64_t file_bytes) {
  const unsigned flags = MDB_NOTLS | (locking_ ? 0U : MDB_RDONLY | MDB_NOLOCK);
  for (std::uint64_t room = room_to_grow(file_bytes);; room /= 2) {
    MDB_env* env = nullptr;
    check(::mdb_env_create(&env));
    env_.reset(env);
    map_bytes_ = map_size(file_bytes, room);
    check(::mdb_env_set_mapsize(env, map_bytes_));
    check(::mdb_env_set_maxreaders(env, kReaders));
    const int status = ::mdb_env_open(env, directory_.c_str(), flags, 0666);
    if ((status != ENOMEM && status != EINVAL) || room <= kLeastRoom) return check(status);
  }
}

void Environment::check_length() const {
  // LMDB leaves pages that it took and freed again unwritten, so `commit` pads the file afterwards.
  // Only between the two can a whole file be short, and then it is as long as it ever was.
  const auto witness = lock_file_.witness();
  const std::uint64_t needed = bytes_in_use();
  const std::uint64_t present = file_bytes();
  if (present < needed && (!witness || present < witness->data_bytes)) {
    throw damaged(fmt::format("data.mdb is cut short, at {} of {} bytes", present, needed));
  }
}

int Environment::descriptor() const {
  int descriptor = -1;
  check(::mdb_env_get_fd(env_.get(), &descriptor));
  return descriptor;
}

std::uint64_t Environment::file_bytes() const {
  struct stat status {};
  if (::fstat(descriptor(), &status) != 0) check(errno);
  return static_cast<std::uint64_t>(status.st_size);
}

std::uint64_t Environment::bytes_in_use() const {
  MDB_envinfo info{};
  MDB_stat stat{};
  check(::mdb_env_info(env_.get(), &info));
  check(::mdb_env_stat(env_.get(), &stat));
  return (info.me_last_pgno + 1) * stat.ms_psize;
}

Environment::Txn Environment::begin(bool write) {
  if (write && !locking_) throw base::system_error("write to", directory_.native(), EACCES);
  const Inside inside{*this};
  {
    // It counts as open from here, so that no other thread moves the map meanwhile.
    const std::lock_guard lock{growth_};
    if (!env_) check(ENOMEM);
    ++open_txns_;
  }
  MDB_txn* txn = nullptr;
  const auto try_begin = [&] {
    return ::mdb_txn_begin(env_.get(), nullptr, write ? 0 : MDB_RDONLY, &txn);
  };
  try {
    // A reader that has died would keep pages from being used again.
    if (write) check(::mdb_reader_check(env_.get(), nullptr));
    int status = try_begin();
    if (status == MDB_MAP_RESIZED) follow_growth();
    if (status == MDB_READERS_FULL) check(::mdb_reader_check(env_.get(), nullptr));
    if (status == MDB_MAP_RESIZED || status == MDB_READERS_FULL) status = try_begin();
    check(status);
  } catch (...) {
    --open_txns_;
    throw;
  }
  if (!locking_) unlocked_snapshot_ = ::mdb_txn_id(txn);
  return Txn{txn, Abort{this}};
}

/// Another process has made the file longer than our map.
void Environment::follow_growth() {
  const std::lock_guard lock{growth_};
  if (open_txns_ > 1) {
    throw Error{Fault::busy, "{} has outgrown this process's view of it; try again",
                directory_.native()};
  }
  const std::uint64_t present = file_bytes();
  map_bytes_ = map_size(present, room_to_grow(present));
  const int status = ::mdb_env_set_mapsize(env_.get(), map_bytes_);
  if (status != MDB_SUCCESS) env_.reset();  // The old map is gone too.
  check(status);
}

std::uint64_t Environment::commit(Txn txn) {
  const Inside inside{*this};
  const int status = ::mdb_txn_commit(txn.release());
  --open_txns_;
  check(status);
  const std::uint64_t present = file_bytes();
  const std::uint64_t needed = bytes_in_use();
  // The commit stands even if the padding fails, and the witness counts only what is on disk.
  std::error_code ignored;
  if (present < needed) std::filesystem::resize_file(directory_ / kDataFile, needed, ignored);
  return std::min(present, needed);
}

bool Environment::was_overtaken() const noexcept {
  MDB_envinfo info{};
  return !locking_ && env_ && ::mdb_env_info(env_.get(), &info) == MDB_SUCCESS &&
         info.me_last_txnid != unlocked_snapshot_;
}

bool Environment::is_past(MDB_txn* txn) const {
  MDB_envinfo info{};
  const Inside inside{*this};
  check(::mdb_env_info(env_.get(), &info));
  return info.me_last_txnid > ::mdb_txn_id(txn);
}

Error Environment::damaged(std::string_view how) const {
  return {Fault::damaged, "{} is damaged: {}", directory_.native(), how};
}

void Environment::check(int status) const {
  if (status == MDB_SUCCESS) return;
  const std::string& name = directory_.native();
  if (status == MDB_MAP_FULL || status == ENOMEM) {
    throw Error{Fault::limit, "{} needs more memory or address space than this process may have",
                name}
        .advise("see ulimit -v");
  }
  if (status == MDB_READERS_FULL) throw Error{Fault::busy, "{} has too many readers", name};
  // LMDB locks the byte of its table that has the process's id.
  if (status == EAGAIN) {
    throw Error{Fault::busy, "{} is in use by another process with the id {}", name, ::getpid()}
        .advise("containers that use one database must share their process ids");
  }
  if (status == MDB_TXN_FULL) throw Error{Fault::limit, "the transaction is too big for {}", name};
  if (status == MDB_PANIC) throw base::system_error("write to", name, EIO);
  if (status < 0) throw damaged(::mdb_strerror(status));
  // LMDB reports a write that was cut short as EIO, whatever the reason.
  throw base::system_error("use", name,
                           status == EIO && is_nearly_full(directory_) ? ENOSPC : status);
}

}  // namespace reliquary::store
