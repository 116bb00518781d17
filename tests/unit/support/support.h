#pragma once

#include <catch2/catch.hpp>
#include <random>
#include <string>
#include <vector>

#include "base/error.h"
#include "base/file.h"
#include "table/database.h"
#include "value/column.h"

namespace reliquary::testing {

using Catch::Contains;
using Texts = std::vector<std::string>;

/// A directory that lasts for one test.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  base::Path operator/(std::string_view name) const { return path_ / name; }
  base::Path write(std::string_view name, std::string_view content) const;
  std::string read(std::string_view name) const;
  table::Database new_database(std::string_view name = "test.db",
                               table::Options options = {"test"}) const;

 private:
  base::Path path_;
};

/// The same sequence on every platform.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_{seed} {}

  std::size_t below(std::size_t count) { return engine_() % count; }
  std::int64_t between(std::int64_t least, std::int64_t most) {
    return least + static_cast<std::int64_t>(below(static_cast<std::size_t>(most - least + 1)));
  }
  bool one_in(std::size_t count) { return below(count) == 0; }
  template <class T>
  T pick(const std::vector<T>& choices) {
    return choices[below(choices.size())];
  }

 private:
  std::mt19937_64 engine_;
};

/// In the two functions below, this text stands for a missing value.
inline const std::string kMissing = "<missing>";
value::Column column_of(const value::Type& type, const Texts& texts);
Texts texts_of(const value::Column& column, const value::Type& type);

/// The report of the error that `work` throws, as the command "test" would print it.
template <class Work>
std::string failure_of(Work work) {
  try {
    work();
  } catch (const base::Error& error) {
    return error.report("test");
  }
  return "no error";
}

}  // namespace reliquary::testing
