#include "cli/crash.h"

#include <sysexits.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <initializer_list>
#include <tuple>

#include "store/fault.h"

namespace reliquary::cli {
namespace {

const char* command_name = "";

[[noreturn]] void die(int status, std::initializer_list<std::string_view> message) {
  for (const std::string_view piece : message)
    std::ignore = ::write(STDERR_FILENO, piece.data(), piece.size());
  ::_exit(status);
}

void on_crash(int signal) {
  const char* database = store::database_at_fault(signal);
  if (database == nullptr) {
    std::ignore = std::raise(signal);  // The handler has been reset, so this is fatal.
    return;
  }
  if (store::reader_was_overtaken()) die(EX_TEMPFAIL, {command_name, ": ", kOvertaken, "\n"});
  die(EXIT_FAILURE, {command_name, ": ", database,
                     " is damaged: part of data.mdb is malformed or cannot be read\n"});
}

}  // namespace

void explain_crashes(const char* command) {
  command_name = command;
  struct sigaction action {};
  action.sa_handler = on_crash;
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGABRT}) ::sigaction(signal, &action, nullptr);
}

}  // namespace reliquary::cli
