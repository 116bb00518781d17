#include "base/process.h"

#include <pwd.h>
#include <unistd.h>

#include <array>

namespace reliquary::base {

const std::string& user_name() {
  static const std::string name = [] {
    std::array<char, 4096> strings{};
    passwd entry{};
    passwd* found = nullptr;
    ::getpwuid_r(::geteuid(), &entry, strings.data(), strings.size(), &found);
    return found != nullptr ? std::string{found->pw_name} : std::to_string(::geteuid());
  }();
  return name;
}

}  // namespace reliquary::base
