#include <cmath>

#include "base/utf8.h"
#include "idl/c/handles.h"
#include "machine/remote.h"
#include "machine/session.h"
#include "table/program_options.h"

using namespace reliquary;
using base::Error;
using base::Fault;
using idl::attempt;
using machine::Literal;

namespace {

thread_local std::string message;

template <class T>
T* given(T* pointer) {
  if (pointer == nullptr) throw Error{Fault::usage, "a pointer that is needed is null"};
  return pointer;
}

std::optional<std::string> if_given(const char* text) {
  return text != nullptr ? std::optional<std::string>{text} : std::nullopt;
}

int write(idm* handle, int file, std::int64_t offset, const void* data, std::size_t size,
          bool ends_file) {
  return attempt([&] {
    std::string bytes = size > 0 ? std::string{static_cast<const char*>(given(data)), size} : "";
    given(handle)->execute({machine::WriteFile{file, offset, std::move(bytes), ends_file}});
  });
}

int step(idm_result* result, bool (idm_result::*move)()) {
  bool has_moved = false;
  const int status = attempt([&] { has_moved = (given(result)->*move)(); });
  return status != IDM_OK || has_moved ? status : IDM_END;
}

}  // namespace

int idl::attempt(const std::function<void()>& work) noexcept {
  try {
    work();
    return IDM_OK;
  } catch (const Error& error) {
    message = error.what();
    return machine::wire::error_number(error.fault());
  } catch (const std::exception& error) {
    message = error.what();
    return IDM_IO;
  }
}

Literal idl::text_literal(const char* text) {
  if (text == nullptr) return {};
  if (base::find_invalid_utf8(text) != std::string::npos)
    throw Error{Fault::bad_value, "{} is not UTF-8", base::quote(text)};
  return {Literal::Kind::parameter, text};
}

Literal idl::real_literal(double real) {
  if (!std::isfinite(real))
    throw Error{Fault::bad_value, "{} is not a number that can be stored", real};
  // Without a point it would be an integer, and division by it would truncate.
  return {Literal::Kind::number, real == std::trunc(real) && std::abs(real) < 1e15
                                     ? fmt::format("{:.1f}", real)
                                     : fmt::format("{}", real)};
}

idm::idm(const char* database, const idm_login* login) {
  table::Options options = table::program_options();
  const auto open_result = [this](const exchange::Shape& shape) { return filling_->add(shape); };
  if (login != nullptr) options.password = if_given(login->password);
  if (login != nullptr && login->server != nullptr) {
    if (login->hid < 0 || login->hid > INT16_MAX)
      throw Error{Fault::usage, "a host's id is from 1 to {}", INT16_MAX};
    executor = std::make_unique<machine::Remote>(
        login->server, login->hid != 0 ? login->hid : machine::Remote::kUsualHost,
        machine::wire::Login{if_given(login->user), options.password, options.wait}, open_result,
        options.warn);
  } else if (login != nullptr && (login->user != nullptr || login->hid != 0)) {
    throw Error{Fault::usage, "a user and a hid are only for a server"};
  } else {
    executor = std::make_unique<machine::Session>(options, open_result);
  }
  if (database != nullptr) execute({machine::Open{{database}}});
}

void idm::check_user() const {
  if (process_ != ::getpid())
    throw Error{Fault::refused, "this was opened before the process forked"};
  if (executor->is_in_transaction() && thread_ != std::this_thread::get_id())
    throw Error{Fault::refused, "another thread has begun a transaction"};
}

machine::Done idm::execute(const machine::Command& command) {
  check_user();
  thread_ = std::this_thread::get_id();
  count = 0;
  machine::Done done = executor->execute(command);
  count = static_cast<std::int64_t>(done.count);
  return done;
}

std::unique_ptr<idm_result> idm::run(const char* idl, idl::Declarations& names) {
  auto result = std::make_unique<idm_result>();
  filling_ = result.get();
  base::Source source{"IDL", given(idl)};
  idl::Parser parser{source, names};
  while (const auto command = parser.next()) execute(*command);
  return result;
}

extern "C" {

int idm_open(idm** handle, const char* database, const idm_login* login) {
  return attempt([&] {
    *given(handle) = nullptr;
    *handle = std::make_unique<idm>(database, login).release();
  });
}

int idm_close(idm* handle) {
  return attempt([&] {
    if (handle == nullptr) return;
    handle->check_user();
    std::unique_ptr<idm> { handle } -> executor->finish();
  });
}

const char* idm_message() { return message.c_str(); }

int idm_bind_text(idm* handle, const char* name, const char* value) {
  return attempt(
      [&] { given(handle)->declarations.host_variables[given(name)] = idl::text_literal(value); });
}
int idm_bind_integer(idm* handle, const char* name, int64_t value) {
  return attempt([&] {
    given(handle)->declarations.host_variables[given(name)] = {Literal::Kind::number,
                                                               std::to_string(value)};
  });
}
int idm_bind_real(idm* handle, const char* name, double value) {
  return attempt(
      [&] { given(handle)->declarations.host_variables[given(name)] = idl::real_literal(value); });
}

int idm_run(idm* handle, const char* idl, idm_result** result) {
  if (result != nullptr) *result = nullptr;
  return attempt([&] {
    auto all = given(handle)->run(idl, given(handle)->declarations);
    if (result != nullptr) *result = all.release();
  });
}

int64_t idm_count(const idm* handle) { return handle != nullptr ? handle->count : 0; }

int idm_next(idm_result* result) { return step(result, &idm_result::next_tuple); }
int idm_next_result(idm_result* result) { return step(result, &idm_result::next_result); }
void idm_free(idm_result* result) { delete result; }

int idm_attributes(const idm_result* result) {
  return result != nullptr ? static_cast<int>(result->fields().size()) : 0;
}

const char* idm_name(const idm_result* result, int attribute) {
  return attribute >= 0 && attribute < idm_attributes(result)
             ? result->fields()[static_cast<std::size_t>(attribute)].name.c_str()
             : nullptr;
}

const char* idm_text(idm_result* result, int attribute) {
  const char* text = nullptr;
  attempt([&] { text = given(result)->text(attribute); });
  return text;
}

int idm_integer(idm_result* result, int attribute, int64_t* value) {
  return attempt([&] { *given(value) = given(result)->integer(attribute); });
}
int idm_real(idm_result* result, int attribute, double* value) {
  return attempt([&] { *given(value) = given(result)->real(attribute); });
}

int idm_open_file(idm* handle, const char* name, int mode, int* file) {
  return attempt([&] {
    *given(file) = 0;
    *file = static_cast<int>(
        given(handle)
            ->execute({machine::OpenFile{machine::wire::object_of({.text = given(name)}), mode}})
            .value);
  });
}

int idm_close_file(idm* handle, int file) {
  return attempt([&] { given(handle)->execute({machine::CloseFile{file}}); });
}

int idm_read(idm* handle, int file, int64_t offset, void* data, size_t size, size_t* count) {
  return attempt([&] {
    *given(count) = 0;
    *count = given(handle)
                 ->execute({machine::ReadFile{file, offset, static_cast<std::int64_t>(size)}})
                 .data.copy(static_cast<char*>(given(data)), size);
  });
}

int idm_write(idm* handle, int file, int64_t offset, const void* data, size_t size) {
  return write(handle, file, offset, data, size, false);
}
int idm_write_eof(idm* handle, int file, int64_t offset, const void* data, size_t size) {
  return write(handle, file, offset, data, size, true);
}
}
