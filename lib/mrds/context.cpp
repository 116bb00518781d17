#include "mrds/context.h"

#include <fcntl.h>
#include <unistd.h>

#include "base/byte_lock.h"
#include "base/bytes.h"
#include "base/error.h"
#include "base/hash.h"
#include "store/directory.h"

namespace reliquary::mrds {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kStateFile = "state";
constexpr std::size_t kNameBytes = 12;

struct State {
  base::Process leader;
  Context::Entries entries;
};

std::optional<State> read_state(const base::Path& directory) {
  std::error_code ignored;
  if (!fs::exists(directory / kStateFile, ignored)) return std::nullopt;
  const std::string sealed = base::read_small_file(directory / kStateFile, SIZE_MAX);
  const auto bytes = base::unseal(sealed, 0);
  if (!bytes) return std::nullopt;
  base::ByteReader in{*bytes};
  State state{{static_cast<pid_t>(in.number()), in.number()}};
  while (!in.done()) {
    Context::Entry& entry = state.entries[std::string{in.string()}];
    for (auto left = in.count(); left > 0; --left) entry.emplace_back(in.string());
  }
  return state;
}

/// It need not be synced, since a context does not outlive the machine's running.
void write_state(const base::Path& directory, const State& state) {
  base::Bytes bytes;
  base::ByteWriter out{bytes};
  out.number(static_cast<std::uint64_t>(state.leader.id));
  out.number(state.leader.birth);
  for (const auto& [key, entry] : state.entries) {
    out.string(key);
    out.number(entry.size());
    for (const std::string& text : entry) out.string(text);
  }
  base::seal(bytes, 0);
  base::File::open(directory / "next", O_WRONLY | O_CREAT | O_TRUNC, 0600).write(view(bytes));
  fs::rename(directory / "next", directory / kStateFile);
}

void remove_dead_contexts(const base::Path& root) {
  std::error_code ignored;
  for (const fs::directory_entry& each : fs::directory_iterator{root}) {
    if (!each.is_directory(ignored)) continue;
    const State state = read_state(each.path()).value_or(State{});
    if (state.leader.is_alive()) continue;
    for (const auto& [key, entry] : state.entries) {
      if (key.ends_with(Context::kScratchKind) && store::is_database(entry.front()))
        fs::remove_all(entry.front(), ignored);
    }
    fs::remove_all(each.path(), ignored);
  }
}

void erase_numbered(Context::Entries& entries, int number) {
  std::erase_if(entries, [prefix = fmt::format("{}.", number)](const auto& it) {
    return it.first.starts_with(prefix);
  });
}

}  // namespace

base::Path Context::root() {
  // Not $TMPDIR if it can be helped, since that may differ from one command to the next.
  base::Path root = (::access("/tmp", W_OK) == 0 ? base::Path{"/tmp"} : base::scratch_directory()) /
                    fmt::format("reliquary-{}", ::geteuid());
  if (struct stat status{};
      ::lstat(root.c_str(), &status) == 0 &&
      (!S_ISDIR(status.st_mode) || status.st_uid != ::geteuid() || (status.st_mode & 077U) != 0))
    throw base::Error{base::Fault::refused, "{} must be a directory that only you can use",
                      root.native()};
  return root;
}

Context::Context(store::Holder holder, std::string_view name)
    : holder_{std::move(holder)},
      directory_{root() / base::to_hex(base::digest(name)).substr(0, 2 * kNameBytes)} {}

Context Context::of_shell() {
  const std::string& name = store::Holder::this_context();
  Context context{{name, base::Process::session_leader(), base::user_name(), true}, name};
  if (auto state = read_state(context.directory_); state && state->leader.is_alive()) {
    context.holder_.process = state->leader;
    context.entries_ = std::move(state->entries);
  }
  return context;
}

Context Context::of_process() {
  const store::Holder holder = store::Holder::this_process(false);
  return Context{holder, fmt::format("{} {}", holder.process.id, holder.process.birth)};
}

/// Makes sure of the directory, and returns the lock.
base::File Context::begin() {
  if (const base::Path root = directory_.parent_path();
      ::mkdir(root.c_str(), 0700) != 0 && errno != EEXIST)
    throw base::system_error("create", root.native(), errno);
  base::File lock = base::File::open(root() / "lock", O_RDWR | O_CREAT, 0600);
  if (!base::lock_byte(lock, 0, base::Lock::exclusive, base::deadline_in(std::chrono::seconds{30})))
    throw base::Error{base::Fault::busy, "{} has been locked for too long", lock.name()};
  if (const auto state = read_state(directory_); state && state->leader.is_alive()) {
    holder_.process = state->leader;
  } else {
    remove_dead_contexts(directory_.parent_path());
    fs::create_directory(directory_);
    write_state(directory_, {holder_.process});
  }
  return lock;
}

void Context::make_directory() { begin(); }

void Context::remove_directory() const {
  std::error_code ignored;
  fs::remove_all(directory_, ignored);
}

const Context::Entry& Context::get(std::string_view key) const {
  static const Entry kNone;
  const auto found = entries_.find(key);
  return found != entries_.end() ? found->second : kNone;
}

void Context::change(const std::function<void(Entries&)>& edit) {
  if (!is_shared()) return edit(entries_);
  const base::File lock = begin();
  State state = read_state(directory_).value();
  edit(state.entries);
  write_state(directory_, state);
}

void Context::set(const std::string& key, Entry entry) {
  if (entry == get(key)) return;
  const auto edit = [&](Entries& entries) {
    entry.empty() ? void(entries.erase(key)) : void(entries[key] = entry);
  };
  change(edit);
  edit(entries_);
}

std::optional<int> Context::add(std::string_view kind, const Entry& entry, int most) {
  int number = 1;
  const auto key = [&] { return fmt::format("{}.{}", number, kind); };
  const auto put = [&](Entries& entries) {
    if (number > most) return;
    erase_numbered(entries, number);
    entries[key()] = entry;
  };
  change([&](Entries& entries) {
    while (entries.contains(key())) ++number;
    put(entries);
  });
  put(entries_);
  return number <= most ? std::optional{number} : std::nullopt;
}

void Context::erase_all(int number) {
  change([&](Entries& entries) { erase_numbered(entries, number); });
  erase_numbered(entries_, number);
}

}  // namespace reliquary::mrds
