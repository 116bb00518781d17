#include "store/lock_file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <cstring>
#include <tuple>

#include "base/byte_lock.h"
#include "base/bytes.h"
#include "base/error.h"
#include "base/hash.h"
#include "base/process.h"

namespace reliquary::store {
namespace {

using base::Error;
using base::Fault;
using base::File;
using base::Lock;
using base::lock_byte;

// The bytes that are locked. A writer holds the queue while it waits for the turn, so that one who
// commits in a tight loop cannot keep taking the turn straight back.
constexpr off_t kOpenByte = 0;
constexpr off_t kTurnByte = 1;
constexpr off_t kQueueByte = 2;

constexpr std::size_t kHolderOffset = 64;
constexpr std::size_t kHolderBytes = 192;
constexpr std::chrono::seconds kReplacementWait{30};

/// Each user also locks the byte this far past its process id, to be listed by.
constexpr std::int64_t kFirstUserByte = 4096;

Error in_use(const base::Path& directory) {
  return {Fault::busy, "{} is in use; stop what has it open and try again", directory.native()};
}

}  // namespace

std::string gave_up_after(std::chrono::milliseconds wait) {
  return fmt::format("gave up after {:g} s; --wait sets how long, or in a program RELIQUARY_WAIT",
                     std::chrono::duration<double>{wait}.count());
}

LockFile::LockFile(base::Path directory) : directory_{std::move(directory)} {
  const base::Path path = directory_ / kName;
  // If the database is replaced while we wait, the file that we locked is no longer the one.
  do {
    file_ = File::try_open(path, O_RDWR | O_CREAT);
    writable_ = file_.has_value();
    if (!file_ && errno != EACCES && errno != EROFS && errno != EPERM) {
      throw base::system_error("open", path.native(), errno);
    }
    if (!file_) file_ = File::try_open(path, O_RDONLY);
    if (file_ && !lock_byte(*file_, kOpenByte, Lock::shared, base::deadline_in(kReplacementWait))) {
      throw Error{Fault::busy, "{} is being replaced", directory_.native()};
    }
  } while (file_ && !base::is_same_file(*file_, path));
  if (file_) lock_byte(*file_, kFirstUserByte + ::getpid(), Lock::shared);
}

File LockFile::exclude_users(const base::Path& directory) {
  File file = File::open(directory / kName, O_RDWR | O_CREAT);
  if (!lock_byte(file, kOpenByte, Lock::exclusive)) throw in_use(directory);
  return file;
}

void LockFile::exclude_others(std::chrono::milliseconds wait) {
  if (!file_ || !writable_) throw base::system_error("write to", directory_.native(), EACCES);
  if (!lock_byte(*file_, kOpenByte, Lock::exclusive, base::deadline_in(wait)))
    throw in_use(directory_);
}

std::vector<User> LockFile::other_users() const {
  std::vector<User> users;
  if (!file_) return users;
  const bool has_writer = !base::locked_bytes(*file_, kTurnByte, kTurnByte + 1).empty();
  for (const std::int64_t byte : base::locked_bytes(*file_, kFirstUserByte, INT32_MAX)) {
    const auto process = static_cast<pid_t>(byte - kFirstUserByte);
    users.push_back({process, has_writer && holder().find(fmt::format("(process {},", process)) !=
                                                std::string::npos});
  }
  return users;
}

LockFile::Turn LockFile::take_turn(std::chrono::milliseconds wait, std::string_view command) {
  // A lock belongs to an opening of the file, so with one of its own a turn also excludes the other
  // writers in this process.
  if (!file_) throw base::system_error("write to", directory_.native(), EACCES);
  auto file = File::try_open(directory_ / kName, O_RDWR);
  if (!file || !base::is_same_file(*file_, file->name())) {
    throw Error{Fault::refused, "{} has been moved or removed since it was opened",
                directory_.native()};
  }
  const auto deadline = base::deadline_in(wait);
  if (!lock_byte(*file, kQueueByte, Lock::exclusive, deadline) ||
      !lock_byte(*file, kTurnByte, Lock::exclusive, deadline)) {
    throw Error{Fault::busy, "{} is busy: {} is writing to it", directory_.native(), holder()}
        .advise(gave_up_after(wait));
  }
  lock_byte(*file, kQueueByte, Lock::none);
  std::string note =
      fmt::format("{} (process {}, user {})", command, ::getpid(), base::user_name());
  note.resize(kHolderBytes, '\0');
  file->write_at(kHolderOffset, note);
  return Turn{std::move(*file)};
}

std::string LockFile::holder() const {
  std::array<char, kHolderBytes + 1> note{};
  if (file_) file_->read_at(kHolderOffset, std::span{note}.first(kHolderBytes));
  return note.front() != '\0' ? note.data() : "another process";
}

std::optional<Witness> LockFile::witness() const {
  std::array<char, sizeof(Witness) + sizeof(std::uint64_t)> sealed{};
  if (file_) file_->read_at(0, sealed);
  const auto bytes = base::unseal({sealed.data(), sealed.size()}, 0);
  return bytes ? std::optional{base::load<Witness>(bytes->data())} : std::nullopt;
}

void LockFile::map_witness() {
  std::call_once(mapping_, [&] {
    if (!file_ || file_->status().st_size == 0) return;
    void* map = ::mmap(nullptr, sizeof(Witness), PROT_READ, MAP_SHARED, file_->descriptor(), 0);
    if (map != MAP_FAILED)
      mapped_witness_.reset(map, [](void* it) { ::munmap(it, sizeof(Witness)); });
  });
  has_mapped_.store(true, std::memory_order_release);
}

bool LockFile::still_bears(const Witness& witness) {
  if (!has_mapped_.load(std::memory_order_acquire)) map_witness();
  std::atomic_thread_fence(std::memory_order_acquire);
  return mapped_witness_ && std::memcmp(mapped_witness_.get(), &witness, sizeof witness) == 0;
}

void LockFile::bear_witness(const Witness& witness) {
  base::Bytes sealed;
  base::ByteWriter{sealed}.fixed(witness);
  base::seal(sealed, 0);
  // The commit stands whatever happens here, and a witness that lags does no harm.
  if (file_) std::ignore = ::pwrite(file_->descriptor(), sealed.data(), sealed.size(), 0);
}

}  // namespace reliquary::store
