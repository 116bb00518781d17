#include "store/lock_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <thread>
#include <tuple>

#include "base/bytes.h"
#include "base/error.h"
#include "base/hash.h"
#include "base/process.h"

namespace reliquary::store {
namespace {

using base::Error;
using base::Fault;
using base::File;
using Clock = std::chrono::steady_clock;

// The bytes that are locked. A writer holds the queue while it waits for the turn, so that one who
// commits in a tight loop cannot keep taking the turn straight back.
constexpr off_t kOpenByte = 0;
constexpr off_t kTurnByte = 1;
constexpr off_t kQueueByte = 2;

constexpr std::size_t kHolderOffset = 64;
constexpr std::size_t kHolderBytes = 192;
constexpr std::chrono::microseconds kFirstPause{20};
constexpr std::chrono::microseconds kLongestPause{2000};
constexpr std::chrono::seconds kReplacementWait{30};

bool try_lock(const File& file, off_t byte, short type) {
  struct flock lock {};
  lock.l_type = type;
  lock.l_whence = SEEK_SET;
  lock.l_start = byte;
  lock.l_len = 1;
  if (::fcntl(file.descriptor(), F_OFD_SETLK, &lock) == 0) return true;
  if (errno == EAGAIN || errno == EACCES) return false;
  throw base::system_error("lock", file.name(), errno);
}

bool lock_by(const File& file, off_t byte, short type, Clock::time_point deadline) {
  for (auto pause = kFirstPause; !try_lock(file, byte, type);
       pause = std::min(pause + pause / 2, kLongestPause)) {
    if (Clock::now() >= deadline) return false;
    std::this_thread::sleep_for(pause);
  }
  return true;
}

}  // namespace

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
    if (file_ && !lock_by(*file_, kOpenByte, F_RDLCK, Clock::now() + kReplacementWait)) {
      throw Error{Fault::busy, "{} is being replaced", directory_.native()};
    }
  } while (file_ && !base::is_same_file(*file_, path));
}

File LockFile::exclude_users(const base::Path& directory) {
  File file = File::open(directory / kName, O_RDWR | O_CREAT);
  if (!try_lock(file, kOpenByte, F_WRLCK)) {
    throw Error{Fault::busy, "{} is in use; stop what has it open and try again",
                directory.native()};
  }
  return file;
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
  const auto deadline = Clock::now() + wait;
  if (!lock_by(*file, kQueueByte, F_WRLCK, deadline) ||
      !lock_by(*file, kTurnByte, F_WRLCK, deadline)) {
    throw Error{Fault::busy, "{} is busy: {} is writing to it", directory_.native(), holder()}
        .advise(fmt::format("gave up after {:g} s; --wait sets how long to wait",
                            std::chrono::duration<double>{wait}.count()));
  }
  try_lock(*file, kQueueByte, F_UNLCK);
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

void LockFile::bear_witness(const Witness& witness) {
  base::Bytes sealed;
  base::ByteWriter{sealed}.fixed(witness);
  base::seal(sealed, 0);
  // The commit stands whatever happens here, and a witness that lags does no harm.
  if (file_) std::ignore = ::pwrite(file_->descriptor(), sealed.data(), sealed.size(), 0);
}

}  // namespace reliquary::store
