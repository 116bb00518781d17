#pragma once

#include <reliquary/mrds_errors.h>

#include "base/error.h"

namespace reliquary::mrds {

/// As in "mrds_error_$dup_store". Empty if there is no such code.
std::string_view name_of(int code);

base::Error failure(mrds_code code, const std::string& message);

template <class First, class... Args>
base::Error failure(mrds_code code, fmt::format_string<First, Args...> format, First&& first,
                    Args&&... args) {
  return failure(code,
                 fmt::format(format, std::forward<First>(first), std::forward<Args>(args)...));
}

/// The code that an error is named for. One that has no name is first given that of its fault.
mrds_code classify(base::Error& error);

/// Runs `work`, giving `code` to any error of `fault` that has no name.
template <class Work>
decltype(auto) naming(base::Fault fault, mrds_code code, Work&& work) {
  try {
    return std::forward<Work>(work)();
  } catch (base::Error& error) {
    if (error.fault() == fault) error.named(name_of(code));
    throw;
  }
}

}  // namespace reliquary::mrds
