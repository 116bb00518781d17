#include "base/process.h"

#include <fcntl.h>
#include <pwd.h>
#include <unistd.h>

#include <array>

#include "base/error.h"
#include "base/file.h"

namespace reliquary::base {
namespace {

std::string name_of_user(uid_t user) {
  std::array<char, 4096> strings{};
  passwd entry{};
  passwd* found = nullptr;
  ::getpwuid_r(user, &entry, strings.data(), strings.size(), &found);
  return found != nullptr ? std::string{found->pw_name} : std::to_string(user);
}

}  // namespace

const std::string& user_name() {
  static const std::string name = name_of_user(::geteuid());
  return name;
}

ProcessNames names_of_process(pid_t process) {
  const auto file = File::try_open(fmt::format("/proc/{}/comm", process), O_RDONLY);
  if (!file) return {};
  std::array<char, 64> line{};
  const ssize_t size = ::read(file->descriptor(), line.data(), line.size());
  return {{line.data(), size > 0 ? static_cast<std::size_t>(size - 1) : 0},
          name_of_user(file->status().st_uid)};
}

}  // namespace reliquary::base
