#include "mrds/c/library.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>

namespace reliquary::mrds {
namespace {

thread_local std::string last_error;
thread_local bool was_not_found = false;

void print(std::string_view text) {
  std::ignore = std::fflush(nullptr);
  base::File::standard_output().write(text);
}

}  // namespace

Library::Library() : session{Context::of_process(), {program_invocation_short_name}, print} {}

int note_failure() noexcept {
  was_not_found = false;
  try {
    try {
      throw;
    } catch (base::Error& error) {
      const int code = classify(error);
      last_error = error.report(program_invocation_short_name);
      return code;
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      last_error = fmt::format("{}: {}\n", program_invocation_short_name, error.what());
      return error_table_io_error;
    }
  } catch (...) {
    last_error.clear();
    return error_table_nomem;
  }
}

int note_not_found() noexcept {
  was_not_found = true;
  return mrds_error_tuple_not_found;
}

void copy_text(std::string_view text, std::span<char> to) {
  *std::ranges::copy(text.substr(0, to.size() - 1), to.begin()).out = '\0';
}

}  // namespace reliquary::mrds

const char* mrds_error_name(int code) { return reliquary::mrds::name_of(code).data(); }

const char* mrds_last_error() {
  using namespace reliquary::mrds;
  return was_not_found
             ? "no tuple satisfies the selection expression (mrds_error_$tuple_not_found)\n"
             : last_error.c_str();
}
