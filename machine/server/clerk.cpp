#include "machine/server/clerk.h"

#include <poll.h>

#include "machine/accounting.h"
#include "machine/databases.h"
#include "machine/server/family.h"
#include "machine/system_database.h"

namespace reliquary::machine::server {
namespace {

using Kind = Frame::Kind;

constexpr std::int64_t kFewestDbins = 30;
constexpr std::int64_t kMostDbins = 2000;
constexpr std::int64_t kDbinCount = 2;

/// It is opened for each job, so that it can be replaced meanwhile.
table::Database open_system(const table::Options& options) {
  return open_database(store::locate("system"), as_machine(options));
}

Frame configuration(const table::Options& options) {
  const table::Database system = open_system(options);
  const table::Snapshot snapshot = system.snapshot();
  const table::Catalog& catalog = *snapshot.view().catalog;
  return Frame::of(
      Kind::configured,
      Configuration{
          std::clamp<std::int64_t>(configured(catalog, "M").value_or(0), 0, INT32_MAX / 60),
          std::clamp(configured(catalog, "K", kDbinCount).value_or(Configuration{}.dbins),
                     kFewestDbins, kMostDbins)});
}

}  // namespace

void serve_as_clerk(FrameLine& server, const table::Options& options) {
  Charges owed;
  server.put(configuration(options));
  for (bool is_wanted = true; is_wanted;) {
    server.send();
    server.line().await(POLLIN, -1);
    is_wanted = server.receive();
    while (const auto frame = server.take()) {
      try {
        if (frame->kind == Kind::charge) {
          const auto bill = frame->as<Bill>();
          owed[{bill.host, bill.user}] += bill.usage.figures[Usage::kCpu];
        } else if (frame->kind == Kind::settle && !owed.empty()) {
          charge(open_system(options), owed);
          owed.clear();
        } else if (frame->kind == Kind::interval) {
          record(open_system(options), frame->as<Interval>());
        } else if (frame->kind == Kind::reconfigure) {
          server.put(configuration(options));
        }
      } catch (const base::Error& error) {
        options.warn(error.what());
      }
    }
  }
}

}  // namespace reliquary::machine::server
