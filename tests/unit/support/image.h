#pragma once

#include <string>

#include "image/opening.h"
#include "support/support.h"

namespace reliquary::testing {

inline image::Schema compile_image(std::string_view text) {
  base::Source source{"schema", text};
  return image::compile_schema(source, [](std::string_view) {});
}

/// Returns the path of a new database, with its sets.
inline std::string make_image(const Scratch& scratch, std::string_view text) {
  image::Schema schema = compile_image(text);
  schema.root.charset = image::kUsualCharset;
  const base::Path path = scratch / "TEST.db";
  image::create_root(path, schema, store::Replace::never, {"test"});
  const auto database = table::Database::open(path, {"test"});
  table::Transaction transaction{database};
  transaction.statement([&](const table::View&) { image::create_sets(transaction, schema.root); });
  transaction.commit();
  return path;
}

/// As an I1 item holds it.
inline std::string halfword(std::int64_t number) {
  return {static_cast<char>(number >> 8), static_cast<char>(number)};
}

/// The status of a call, whether it returns or throws its condition.
template <class Call>
image::Status status_of(Call call) {
  try {
    if constexpr (std::is_void_v<decltype(call())>) {
      call();
      return {};
    } else {
      return call();
    }
  } catch (const image::Refusal& refusal) {
    return {refusal.condition()};
  }
}

template <class Call>
int condition_number(Call call) {
  return static_cast<int>(status_of(call).condition);
}

}  // namespace reliquary::testing
