#include "store/claims.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

#include <map>
#include "base/byte_lock.h"
#include "base/bytes.h"
#include "base/error.h"
#include "base/foreign_process.h"
#include "base/hash.h"
#include "store/postgres/holders.h"

namespace reliquary::store {
namespace {

using base::Error;
using base::Fault;

constexpr std::string_view kName = "reliquary.claims";
constexpr std::chrono::seconds kLockWait{30};
constexpr std::string_view kAdjust = "its administrator can clear that with adjust_mrds_db";

void encode(base::ByteWriter& out, const base::Process& process) {
  out.number(static_cast<std::uint64_t>(process.id));
  out.number(process.birth);
}

base::Process decode_process(base::ByteReader& in) {
  return {static_cast<pid_t>(in.number_up_to(INT32_MAX)), in.number()};
}

void encode(base::ByteWriter& out, const Holder& holder) {
  out.string(holder.context);
  encode(out, holder.process);
  out.string(holder.user);
  out.flag(holder.is_context);
  out.flag(holder.lapses);
}

Holder decode_holder(base::ByteReader& in) {
  return {std::string{in.string()}, decode_process(in), std::string{in.string()}, in.flag(),
          in.flag()};
}

base::Bytes encode(const Claims& it) {
  base::Bytes bytes;
  base::ByteWriter out{bytes};
  out.flag(it.is_in_trouble);
  for (const auto* holder : {&it.quiescer, &it.next_quiescer}) {
    out.flag(holder->has_value());
    if (*holder) encode(out, **holder);
  }
  out.number(it.claimants.size());
  for (const auto& [holder, opening, claims, waiter, detail] : it.claimants) {
    encode(out, holder);
    out.number(opening);
    out.number(claims.size());
    for (const auto& [table, permits, prevents] : claims) {
      out.number(table);
      out.number(permits);
      out.number(prevents);
    }
    out.flag(waiter.has_value());
    if (waiter) encode(out, *waiter);
    out.string(detail);
  }
  out.string(it.locked_by);
  base::seal(bytes, 0);
  return bytes;
}

Claims decode(base::ByteReader in) {
  Claims it{in.flag()};
  for (auto* holder : {&it.quiescer, &it.next_quiescer}) {
    if (in.flag()) *holder = decode_holder(in);
  }
  const auto operations = [&] { return static_cast<Operations>(in.number_up_to(kAllOperations)); };
  for (auto left = in.count(); left > 0; --left) {
    Claimant& added = it.claimants.emplace_back(Claimant{decode_holder(in), in.number()});
    for (auto claims = in.count(); claims > 0; --claims)
      added.claims.push_back({in.number(), operations(), operations()});
    if (in.flag()) added.waiter = decode_process(in);
    added.detail = in.string();
  }
  it.locked_by = in.string();
  return it;
}

void drop_lapsed(Claims& it) {
  const auto has_lapsed = [](const Holder& holder) {
    return holder.lapses && !holder.process.is_alive();
  };
  for (auto* holder : {&it.quiescer, &it.next_quiescer}) {
    if (*holder && has_lapsed(**holder)) holder->reset();
  }
  std::erase_if(it.claimants, [&](const Claimant& each) { return has_lapsed(each.holder); });
  for (Claimant& each : it.claimants) {
    if (!each.waiter || each.waiter->is_alive()) continue;
    each.waiter.reset();
    each.claims.clear();
  }
}

Claims read_from(const base::File& file) {
  std::string bytes(static_cast<std::size_t>(file.status().st_size), '\0');
  bytes.resize(file.read_at(0, bytes));
  if (bytes.empty()) return {};
  try {
    const auto sound = base::unseal(base::ByteReader{bytes}.string(), 0);
    Claims claims = decode(base::ByteReader{sound.value_or("")});
    drop_lapsed(claims);
    return claims;
  } catch (const Error&) {
    throw Error{Fault::damaged, "{} is damaged", file.name()}.advise(
        fmt::format("{} -reset", kAdjust));
  }
}

Claims read_from(std::string_view sealed, postgres::Connection& connection) {
  if (sealed.empty()) return {};
  const auto sound = base::unseal(sealed, 0);
  if (!sound)
    throw Error{Fault::damaged, "the claims in the store are damaged"}.advise(
        fmt::format("{} -reset", kAdjust));
  Claims claims = decode(base::ByteReader{*sound});
  postgres::bring_home(claims, connection);
  drop_lapsed(claims);
  return claims;
}

/// The length comes first, so that one write is enough however long the file was.
void write_to(base::File& file, const base::Bytes& sealed) {
  base::Bytes bytes;
  base::ByteWriter{bytes}.string(view(sealed));
  file.write_at(0, view(bytes));
}

void lock(const base::File& file, base::Lock how) {
  if (!base::lock_byte(file, 0, how, base::deadline_in(kLockWait)))
    throw Error{Fault::busy, "{} has been locked for too long", file.name()};
}

bool is_ours(const Holder& holder) {
  if (!holder.is_context) return holder.process == base::Process::self();
  return holder.context == Holder::this_context() && holder.process.is_alive();
}

void check_not_locked_out(const Claims& it, const std::string& database) {
  if (it.is_in_trouble) {
    throw Error{Fault::busy, "{} is locked: its trouble switch is on", database}.advise(
        fmt::format("{} -trouble_switch off", kAdjust));
  }
  check_unlocked(it, database);
  if (!it.quiescer) return;
  const bool is_alive = it.quiescer->process.is_alive();
  if (is_alive && it.quiescer->context == Holder::this_context()) return;
  throw Error{Fault::busy, "{} has been quiesced by {}", database, it.quiescer->name()}.advise(
      is_alive ? "" : "that process is dead; quiesce_mrds_db -free frees it");
}

void check_admitted(const Claims& claims, const base::Path& directory,
                    std::span<const Claim> wanted,
                    const std::function<std::string(std::uint64_t)>& name_of) {
  check_not_locked_out(claims, directory);
  for (const Claimant& other : claims.claimants) {
    for (const Claim& claim : wanted) {
      if (!conflict({&claim, 1}, other.claims) || is_ours(other.holder) || !other.binds()) continue;
      throw Error{Fault::busy,
                  "{} is busy: {} has {} that prevents this use of {}",
                  directory.native(),
                  other.holder.name(),
                  other.detail.empty() ? "set a scope" : "an open mode or a lock",
                  name_of(claim.table)}
          .advise(other.is_stuck() ? fmt::format("that process is dead; {} -dead_procs", kAdjust)
                                   : "");
    }
  }
}

/// There is no file to keep locked until a commit, so the commit looks again.
void admit_to(postgres::Home& home, const base::Path& directory, std::span<const Claim> wanted,
              const std::function<std::string(std::uint64_t)>& name_of) {
  std::map<std::uint64_t, std::string> names;
  for (const Claim& claim : wanted) names[claim.table] = name_of(claim.table);
  const auto check = [&home, directory, names, wanted = std::vector(wanted.begin(), wanted.end())](
                         postgres::Connection& connection) {
    check_admitted(read_from(home.read(postgres::kClaims, connection), connection), directory,
                   wanted, [&](std::uint64_t table) { return names.at(table); });
  };
  home.ask(check);
  home.check_at_commit(check);
}

}  // namespace

bool conflict(std::span<const Claim> a, std::span<const Claim> b) {
  return std::ranges::find_first_of(a, b, [](const Claim& x, const Claim& y) {
           return x.table == y.table && ((x.permits & y.prevents) | (y.permits & x.prevents)) != 0;
         }) != a.end();
}

void check_unlocked(const Claims& claims, const std::string& database) {
  if (claims.locked_by.empty()) return;
  throw Error{Fault::busy, "{} has been locked by {}", database, claims.locked_by}.advise(
      "UNLOCK SCHEMA in dbacp frees it");
}

Holder Holder::this_process(bool lapses) {
  return {this_context(), base::Process::self(), base::user_name(), false, lapses};
}

const std::string& Holder::this_context() {
  // It is never destroyed, since claims are given up as a program exits.
  static const std::string& context = *new std::string{[] {
    const char* name = std::getenv("MRDS_CONTEXT");
    if (name != nullptr && *name != '\0') return fmt::format("{} named {}", ::geteuid(), name);
    const base::Process leader = base::Process::session_leader();
    return fmt::format("{} led by {} {}", ::geteuid(), leader.id, leader.birth);
  }()};
  return context;
}

std::string Holder::name() const {
  return fmt::format("user {}, process {}{}", user, process.id,
                     base::host_of(process) != 0 ? " of another host" : "");
}

bool Claimant::is_stuck() const {
  const auto writes = [](const Claim& claim) { return (claim.permits & kWriting) != 0; };
  return !waiter && std::ranges::any_of(claims, writes) && !holder.process.is_alive();
}

std::optional<base::File> ClaimsFile::open_to_read() const {
  auto file = base::File::try_open(directory_ / kName, O_RDONLY);
  if (!file && errno != ENOENT)
    throw base::system_error("open", (directory_ / kName).native(), errno);
  if (file) lock(*file, base::Lock::shared);
  return file;
}

base::File ClaimsFile::open_to_write() const {
  const base::Path path = directory_ / kName;
  // Whoever may write the data may claim it, whatever the umask of the first to do so.
  struct stat data {};
  if (const auto made = base::File::try_open(path, O_RDWR | O_CREAT | O_EXCL);
      made && ::stat((directory_ / "data.mdb").c_str(), &data) == 0) {
    ::fchmod(made->descriptor(), data.st_mode & 0666U);
    if (::fchown(made->descriptor(), data.st_uid, data.st_gid) != 0)
      std::ignore = ::fchown(made->descriptor(), static_cast<uid_t>(-1), data.st_gid);
  }
  base::File file = base::File::open(path, O_RDWR | O_CREAT);
  lock(file, base::Lock::exclusive);
  return file;
}

Claims ClaimsFile::read() const {
  if (const auto home = postgres::Home::of(directory_)) {
    Claims claims;
    home->ask([&](postgres::Connection& it) {
      claims = read_from(home->read(postgres::kClaims, it), it);
    });
    return claims;
  }
  const auto file = open_to_read();
  return file ? read_from(*file) : Claims{};
}

bool ClaimsFile::is_writable() const {
  if (Location::of(directory_)) return true;
  const auto allows = [](const base::Path& path) {
    return ::faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) == 0;
  };
  return allows(directory_ / kName) || (errno == ENOENT && allows(directory_));
}

void ClaimsFile::change(const std::function<void(Claims&)>& edit) const {
  if (const auto home = postgres::Home::of(directory_)) {
    return home->edit(postgres::kClaims, kLockWait,
                      [&](std::string& sealed, postgres::Connection& connection) {
                        Claims claims = read_from(sealed, connection);
                        edit(claims);
                        postgres::send_abroad(claims, *home, connection);
                        sealed = view(encode(claims));
                      });
  }
  base::File file = open_to_write();
  const Claims before = read_from(file);
  Claims after = before;
  edit(after);
  const base::Bytes sealed = encode(after);
  if (view(sealed) != view(encode(before))) write_to(file, sealed);
  // A power cut ends every holder, but must not end a lock-out.
  if (after.is_in_trouble != before.is_in_trouble || after.quiescer != before.quiescer ||
      after.locked_by != before.locked_by)
    file.sync();
}

void ClaimsFile::reset() const {
  if (const auto home = postgres::Home::of(directory_))
    return home->edit(postgres::kClaims, kLockWait,
                      [](std::string& sealed, postgres::Connection&) { sealed.clear(); });
  base::File file = open_to_write();
  write_to(file, encode(Claims{}));
  file.sync();
}

std::optional<base::File> ClaimsFile::admit(
    std::span<const Claim> wanted, const std::function<std::string(std::uint64_t)>& name_of) const {
  auto file = open_to_read();
  if (const auto home = file ? nullptr : postgres::Home::of(directory_))
    admit_to(*home, directory_, wanted, name_of);
  if (!file) return file;
  const Claims claims = read_from(*file);
  check_admitted(claims, directory_, wanted, name_of);
  return file;
}

}  // namespace reliquary::store
