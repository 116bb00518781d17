#pragma once

#include "mrds/create.h"
#include "mrds/session.h"
#include "support/support.h"

namespace reliquary::testing {

/// A new data base, which is open for exclusive update.
class Mrds : public Scratch {
 public:
  explicit Mrds(std::string_view model);
  Mrds(const Mrds&) = delete;
  Mrds& operator=(const Mrds&) = delete;
  ~Mrds() { session.leave(); }

  void store(std::string_view relation, const Texts& values) {
    opening.store(relation, data(values));
  }
  /// The next tuple, as its values with `|` between; or "none".
  std::string one(std::size_t width, std::string_view selection, const Texts& values = {});
  /// All the tuples, sorted.
  Texts all(std::size_t width, std::string_view selection, const Texts& values = {});
  std::uint64_t modify(std::string_view selection, const Texts& values) {
    return opening.modify(opening.prepare(selection), data(values));
  }
  std::uint64_t erase(std::string_view selection) {
    return opening.erase(opening.prepare(selection), {});
  }
  int define(std::string_view selection, int index = 0) {
    return opening.define_temporary(opening.prepare(selection), {}, index);
  }

  static std::vector<mrds::Datum> data(const Texts& values);

  base::Path directory;
  std::string printed;
  mrds::Session session;
  mrds::Opening& opening;
};

/// The MRDS name of the error that `work` throws, without its table.
template <class Work>
std::string error_of(Work work) {
  try {
    work();
  } catch (base::Error& error) {
    mrds::classify(error);
    return std::string{error.name().substr(error.name().find('$') + 1)};
  }
  return "no error";
}

}  // namespace reliquary::testing
