// A local database's claims: a file, whose first byte is locked while it is used.

#include <fcntl.h>
#include <unistd.h>

#include "base/error.h"
#include "store/claims_keeper.h"
#include "store/lmdb_environment.h"
#include "store/lock_file.h"

namespace reliquary::store {
namespace {

using base::Error;

void lock(const base::File& file, base::Lock how, std::int64_t byte = 0) {
  if (!base::lock_byte(file, byte, how, base::deadline_in(kClaimsLockWait)))
    throw Error{base::Fault::busy, "{} has been locked for too long", file.name()};
}

Claims read_from(const base::File& file) {
  std::string bytes(static_cast<std::size_t>(file.status().st_size), '\0');
  bytes.resize(file.read_at(0, bytes));
  if (bytes.empty()) return {};
  std::string_view sealed;
  try {
    sealed = base::ByteReader{bytes}.string();
  } catch (const Error&) {
    // With no seal, it is reported as any other damage is.
  }
  Claims claims = decode_claims(sealed, file.name());
  drop_lapsed(claims);
  return claims;
}

/// The length comes first, so that one write is enough however long the file was.
void write_to(base::File& file, const base::Bytes& sealed) {
  base::Bytes bytes;
  base::ByteWriter{bytes}.string(view(sealed));
  file.write_at(0, view(bytes));
}

class FileKeeper final : public ClaimsKeeper {
 public:
  explicit FileKeeper(const base::Path& directory) : path_{directory / "reliquary.claims"} {}

  Claims read() const override {
    const auto file = open_to_read();
    return file ? read_from(*file) : Claims{};
  }

  bool is_writable() const override {
    const auto allows = [](const base::Path& path) {
      return ::faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) == 0;
    };
    return allows(path_) || (errno == ENOENT && allows(path_.parent_path()));
  }

  bool can_lose_claims() const override { return false; }

  void change(const std::function<void(Claims&)>& edit) const override {
    base::File file = open_to_write();
    const Claims before = read_from(file);
    Claims after = before;
    edit(after);
    const base::Bytes sealed = encode_claims(after);
    if (view(sealed) != view(encode_claims(before))) write_to(file, sealed);
    // A power cut ends every holder, but must not end a lock-out.
    if (after.is_in_trouble != before.is_in_trouble || after.quiescer != before.quiescer ||
        after.locked_by != before.locked_by)
      file.sync();
  }

  void reset() const override {
    base::File file = open_to_write();
    write_to(file, encode_claims({}));
    file.sync();
  }

  std::optional<base::File> hold(std::function<void(const Claims&)> check) const override {
    auto file = open_to_read();
    if (!file) {
      auto stand_in = lock_stand_in(base::Lock::shared);
      if (file = open_to_read(); !file) return stand_in;
    }
    check(read_from(*file));
    return file;
  }

 private:
  std::optional<base::File> lock_stand_in(base::Lock how) const {
    auto file = base::File::try_open(path_.parent_path() / LockFile::kName,
                                     how == base::Lock::shared ? O_RDONLY : O_RDWR);
    if (file) lock(*file, how, LockFile::kClaimsByte);
    return file;
  }

  std::optional<base::File> open_to_read() const {
    auto file = base::File::try_open(path_, O_RDONLY);
    if (!file && errno != ENOENT) throw base::system_error("open", path_.native(), errno);
    if (file) lock(*file, base::Lock::shared);
    return file;
  }

  base::File make() const {
    const auto no_commits = lock_stand_in(base::Lock::exclusive);
    // Whoever may write the data may claim it, whatever the umask of the first to do so.
    struct stat data {};
    if (const auto made = base::File::try_open(path_, O_RDWR | O_CREAT | O_EXCL);
        made && ::stat((path_.parent_path() / Environment::kDataFile).c_str(), &data) == 0)
      made->share_like(data, data.st_mode & 0666U);
    return base::File::open(path_, O_RDWR | O_CREAT);
  }

  base::File open_to_write() const {
    auto found = base::File::try_open(path_, O_RDWR);
    base::File file = found ? std::move(*found) : make();
    lock(file, base::Lock::exclusive);
    return file;
  }

  base::Path path_;
};

}  // namespace

std::unique_ptr<ClaimsKeeper> claims_in_file(const base::Path& directory) {
  return std::make_unique<FileKeeper>(directory);
}

}  // namespace reliquary::store
