#include "image/c/library.h"

#include <algorithm>
#include <array>
#include <cstdio>

namespace reliquary::image {
namespace {

constexpr std::size_t kMessageBytes = 72;
constexpr unsigned kIntrinsicBits = 12;

/// This thread's last failure.
thread_local Condition last_condition = Condition::ok;
thread_local std::string last_error;

std::string_view name_of(std::size_t intrinsic) {
  static constexpr std::array<std::string_view, 22> kNames{
      "DBOPEN", "DBINFO",   "DBCLOSE",   "DBFIND",   "DBGET",  "DBUPDATE", "DBPUT", "DBDELETE",
      "DBLOCK", "DBUNLOCK", "DBCONTROL", "DBBEGIN",  "DBEND",  "DBMEMO",   "",      "",
      "",       "",         "",          "DBXBEGIN", "DBXEND", "DBXUNDO"};
  const std::size_t at = intrinsic - static_cast<std::size_t>(Intrinsic::open);
  return at < kNames.size() ? kNames[at] : "";
}

Caller last_caller() {
  try {
    const base::Resident<Library> library;
    return library->last_caller;
  } catch (const Refusal&) {
    return Caller{};
  }
}

std::string explanation(Parameter status) {
  const Caller caller = last_caller();
  const auto condition = static_cast<Condition>(caller.number(status));
  std::string text = fmt::format("{}: IMAGE condition {}", program_invocation_short_name,
                                 static_cast<int>(condition));
  const std::string_view name =
      name_of(static_cast<std::uint16_t>(caller.number(status + 10)) % (1U << kIntrinsicBits));
  if (condition != Condition::ok && !name.empty())
    text += fmt::format(" in {} mode {}", name, caller.number(status + 16));
  text += fmt::format(": {}\n", meaning_of(condition));
  return condition == last_condition ? text + last_error : text;
}

}  // namespace

void Library::leave() {
  // Another thread's transaction can only be left to end with the process.
  std::erase_if(bases, [](const auto& it) { return !it.second.opening->is_in_dynamic(); });
}

Refusal Library::error_after_fork() {
  return {Condition::bad_base, "a process cannot use IMAGE if it was forked from one that had"};
}

void Call::start(Library& library, const void* base, const void* mode_given) {
  const Parameter mode_bytes = required(mode_given, Condition::bad_mode);
  caller = Caller::of_mode(mode_bytes, library.last_caller);
  const auto found =
      base == nullptr || intrinsic_ == Intrinsic::open
          ? library.bases.end()
          : library.bases.find(base::load<std::uint16_t>(static_cast<Parameter>(base)));
  if (found != library.bases.end()) {
    caller = found->second.caller;
    opening = found->second.opening.get();
  }
  library.last_caller = caller;
  mode = static_cast<int>(caller.number(mode_bytes));
  if (intrinsic_ >= Intrinsic::begin && (mode == 3 || mode == 4))
    throw Refusal{Condition::bad_mode, "a transaction covers one database, so mode {} is absent",
                  mode};
  if (opening != nullptr) return opening->check_thread();
  if (intrinsic_ != Intrinsic::open)
    throw Refusal{Condition::bad_base, "the base parameter is not one that DBOPEN has set"};
}

void Call::need_mode(std::initializer_list<int> allowed) const {
  if (std::ranges::count(allowed, mode) == 0)
    throw Refusal{Condition::bad_mode, "{} has no mode {}",
                  name_of(static_cast<std::size_t>(intrinsic_)), mode};
}

std::size_t Call::set(const void* given) const {
  return opening->set(caller.reference(required(given, Condition::bad_set)));
}

void Call::report_briefly(std::int64_t length) const {
  caller.put_number(status_, 0);
  caller.put_number(status_ + 2, length);
}

void Call::report_deletion(bool is_of_master) const {
  report_briefly(0);
  if (is_of_master) caller.put_number(status_ + 8, 0, 2);
}

void Call::report(const Status& status) const {
  if (status.condition != Condition::ok) return report_call(status);
  report_briefly(status.length);
  caller.put_number(status_ + 4, status.record, 2);
  caller.put_number(status_ + 8, status.count, 2);
  caller.put_number(status_ + 12, status.previous, 2);
  caller.put_number(status_ + 16, status.next, 2);
}

void Call::report_call(const Status& status) const {
  if (status.condition != Condition::ok) last_condition = Condition::ok;
  caller.put_number(status_, static_cast<std::int64_t>(status.condition));
  // Programs count on a failed read to leave the record number of the last one.
  const bool has_length = intrinsic_ == Intrinsic::open || intrinsic_ == Intrinsic::info ||
                          intrinsic_ == Intrinsic::unlock;
  if ((has_length && status.condition == Condition::ok) || intrinsic_ == Intrinsic::lock)
    caller.put_number(status_ + 2, status.length);
  if (intrinsic_ == Intrinsic::lock) caller.put_number(status_ + 4, status.record);
  std::fill_n(status_ + 8, 12, '\0');
  caller.put_number(status_ + 10, (opening != nullptr ? opening->mode() << kIntrinsicBits : 0) +
                                      static_cast<int>(intrinsic_));
  caller.put_number(status_ + 16, mode);
}

void Call::report_failure() const noexcept {
  Condition condition =
      intrinsic_ == Intrinsic::open ? Condition::cannot_open : Condition::cannot_write;
  try {
    try {
      throw;
    } catch (const base::Error& error) {
      condition = condition_of(error);
      last_error = error.report(program_invocation_short_name);
    } catch (const std::exception& error) {
      last_error = fmt::format("{}: {}\n", program_invocation_short_name, error.what());
    }
  } catch (...) {
    last_error.clear();
  }
  report_call({condition});
  last_condition = condition;
}

}  // namespace reliquary::image

using namespace reliquary;
using namespace reliquary::image;

int DBERROR(const void* status, void* buffer, void* length) {
  if (status == nullptr || buffer == nullptr || length == nullptr) return 0;
  try {
    const Caller caller = last_caller();
    std::string message = base::upper_case(
        meaning_of(static_cast<Condition>(caller.number(static_cast<Parameter>(status)))));
    caller.put_number(static_cast<char*>(length), std::ssize(message));
    message.resize(kMessageBytes, ' ');
    message.copy(static_cast<char*>(buffer), kMessageBytes);
  } catch (const std::exception&) {
    base::store(static_cast<char*>(length), std::int16_t{0});
  }
  return 0;
}

int DBEXPLAIN(const void* status) {
  try {
    const std::string text = explanation(required(status, Condition::ok));
    std::ignore = std::fflush(nullptr);
    base::File::standard_output().write(text);
  } catch (const std::exception&) {
    // There is nowhere left to say so.
  }
  return 0;
}
