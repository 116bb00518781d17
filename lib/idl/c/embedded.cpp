// What the code that idlc writes calls.

#include <cmath>

#include "idl/c/handles.h"

using namespace reliquary;
using base::Error;
using base::Fault;
using machine::Literal;

namespace {

thread_local idm_done last{};
thread_local idm* chosen = nullptr;

idm& in_use() {
  // It is left for the end of the process to close, which undoes any transaction.
  thread_local idm* own = nullptr;
  if (chosen != nullptr) return *chosen;
  const char* server = std::getenv("RELIQUARY_SERVER");
  const idm_login login{server != nullptr && *server != '\0' ? server : nullptr};
  if (own == nullptr) own = std::make_unique<idm>(nullptr, &login).release();
  return *own;
}

Literal value_of(const idm_variable& variable) {
  const auto* bytes = static_cast<const char*>(variable.address);
  if (variable.kind == IDM_POINTER) return idl::text_literal(base::load<const char*>(bytes));
  if (variable.kind == IDM_ARRAY)
    return idl::text_literal(std::string{bytes, ::strnlen(bytes, variable.size)}.c_str());
  if (variable.kind == IDM_FLOAT)
    return idl::real_literal(variable.size == sizeof(float)
                                 ? std::stod(fmt::format("{}", base::load<float>(bytes)))
                                 : base::load<double>(bytes));
  std::uint64_t bits = 0;
  std::memcpy(&bits, bytes, variable.size);
  const std::size_t spare = 8 * (sizeof bits - variable.size);
  return {Literal::Kind::number,
          variable.kind == IDM_UNSIGNED
              ? std::to_string(bits)
              : std::to_string(static_cast<std::int64_t>(bits << spare) >> spare)};
}

void assign(const idm_variable& variable, idm_result& result, int attribute) {
  auto* bytes = static_cast<char*>(const_cast<void*>(variable.address));
  const char* text = result.text(attribute);
  const auto too_big = [&] {
    return Error{Fault::bad_value, "{} does not fit the variable {}", base::quote(text),
                 variable.name};
  };
  thread_local std::map<std::string, std::string> texts;
  if (variable.kind == IDM_POINTER)
    return base::store(bytes, text != nullptr ? (texts[variable.name] = text).c_str() : nullptr);
  if (variable.kind == IDM_ARRAY) {
    const std::string_view whole = text != nullptr ? text : "";
    if (whole.size() >= variable.size) throw too_big();
    bytes[whole.copy(bytes, whole.size())] = '\0';
  } else if (variable.kind == IDM_FLOAT) {
    const double real = result.real(attribute);
    if (variable.size == sizeof real) return base::store(bytes, real);
    if (std::abs(real) > std::numeric_limits<float>::max()) throw too_big();
    base::store(bytes, static_cast<float>(real));
  } else {
    const std::int64_t number = result.integer(attribute);
    const bool is_signed = variable.kind == IDM_SIGNED;
    const std::int64_t beyond =
        number >> std::min<std::size_t>(8 * variable.size - (is_signed ? 1 : 0), 63);
    if (beyond != 0 && (beyond != -1 || !is_signed)) throw too_big();
    std::memcpy(bytes, &number, variable.size);
  }
}

}  // namespace

extern "C" {

const idm_done* idm_last() { return &last; }

void idm_use(idm* handle) { chosen = handle; }

int idm_step(idm_result** result, const char* idl, const idm_variable* in,
             const idm_variable* out) {
  bool has_tuple = false;
  last.status = idl::attempt([&] {
    if (*result == nullptr) {
      last.count = 0;
      idl::Declarations names;
      for (const idm_variable* it = in; it->name != nullptr; ++it)
        names.host_variables[it->name] = value_of(*it);
      *result = in_use().run(idl, names).release();
      last.count = in_use().count;
    }
    if (!(*result)->next_tuple()) return;
    for (int at = 0; out[at].name != nullptr; ++at) assign(out[at], **result, at);
    has_tuple = true;
  });
  return has_tuple ? 1 : 0;
}

void idm_release(idm_result** result) { idm_free(*result); }
}
