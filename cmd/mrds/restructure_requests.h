#pragma once

#include <optional>

#include "cmd/mrds/subsystem.h"
#include "mrds/restructure.h"

namespace reliquary::mrds {

/// The data base that restructure_mrds_db has readied, and the requests that work on it.
class Restructurer {
 public:
  explicit Restructurer(const table::Options& options) : options_{options} {}

  /// Adds the arguments of ready_db, and returns what readies the data base that they name, if any.
  std::function<bool(Subsystem&)> add_readying(cli::Command& command);

  std::vector<Subsystem::Request> requests();

 private:
  /// Throws if there is none. `call` is what the history will say.
  Restructuring& ready(const Call& call);

  void identify(Call& call);
  void create_domain(Call& call);
  void create_relation(Call& call);
  void remove(Call& call, bool are_domains);
  std::vector<Subsystem::Request> changing_requests();
  void delete_relation(Call& call);
  void change_index(Call& call, bool creates);
  void in_pairs(Call& call, std::string name, std::string help,
                void (Restructuring::*change)(const Restructuring::Pairs&));

  const table::Options& options_;
  std::optional<Restructuring> ready_;
};

}  // namespace reliquary::mrds
