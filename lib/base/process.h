#pragma once

#include <sys/types.h>

#include <string>

namespace reliquary::base {

/// The Unix account that we run as: its name, or its number if it has none.
const std::string& user_name();

/// What can be learnt of another process. Either is empty if it is hidden from us.
struct ProcessNames {
  std::string command;
  std::string user;
};
ProcessNames names_of_process(pid_t process);

}  // namespace reliquary::base
