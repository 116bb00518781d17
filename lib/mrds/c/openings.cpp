// The entries of dsl_ for openings and their scopes.

#include "mrds/c/library.h"

using namespace reliquary;
using namespace reliquary::mrds;

namespace {

store::Operations operations_of(int sum) {
  if (sum < 0 || sum > MRDS_ALL_OPS)
    throw failure(mrds_error_bad_access_mode, "{} is not a sum of scope codes", sum);
  return static_cast<store::Operations>(sum);
}

std::vector<ScopeRequest> requests_in(const mrds_scope* scopes, std::size_t count) {
  std::vector<ScopeRequest> requests;
  for (const auto& [relation, permits, prevents] : required(scopes, count))
    requests.push_back({required(relation), operations_of(permits), operations_of(prevents)});
  return requests;
}

}  // namespace

int dsl_open(const char* path, int* db_index, int mode) {
  return dsl_open_all(1, &path, db_index, &mode);
}

int dsl_open_all(size_t count, const char* const paths[], int db_indexes[], const int modes[]) {
  return serve([&](Library& library) {
    std::vector<std::pair<std::string, Mode>> wanted;
    for (std::size_t at = 0; at < count; ++at) {
      const int mode = required(modes)[at];
      if (mode < MRDS_RETRIEVAL || mode > MRDS_EXCLUSIVE_UPDATE)
        throw failure(mrds_error_invalid_opening_mode, "the modes are 1 to 4, not {}", mode);
      wanted.emplace_back(required(required(paths)[at]), static_cast<Mode>(mode));
    }
    const std::span<int> out = required(db_indexes, count);
    std::ranges::copy(library.session.open(wanted), out.begin());
  });
}

int dsl_close(int db_index) {
  return serve([&](Library& library) { library.session.close({db_index}); });
}

int dsl_close_all() {
  return serve([](Library& library) { library.session.close_all(); });
}

int dsl_set_scope(int db_index, size_t count, const mrds_scope scopes[], int wait_seconds) {
  return serve([&](Library& library) {
    library.session.opening(db_index).set_scope(requests_in(scopes, count),
                                                std::chrono::seconds{wait_seconds});
  });
}

int dsl_set_scope_all(int db_index, int permits, int prevents, int wait_seconds) {
  return serve([&](Library& library) {
    Opening& opening = library.session.opening(db_index);
    opening.set_scope(opening.on_all_relations(operations_of(permits), operations_of(prevents)),
                      std::chrono::seconds{wait_seconds});
  });
}

int dsl_dl_scope(int db_index, size_t count, const mrds_scope scopes[]) {
  return serve([&](Library& library) {
    library.session.opening(db_index).delete_scope(requests_in(scopes, count));
  });
}

int dsl_dl_scope_all(int db_index) {
  return serve([&](Library& library) { library.session.opening(db_index).delete_all_scope(); });
}

int dsl_get_scope(int db_index, const char* relation, int* permits, int* prevents,
                  int* scope_version) {
  return serve([&](Library& library) {
    const store::Claim claim = library.session.opening(db_index).scope_on(required(relation));
    *required(permits) = static_cast<int>(claim.permits);
    *required(prevents) = static_cast<int>(claim.prevents);
    if (scope_version != nullptr) *scope_version = kControlVersion;
  });
}

int dsl_set_temp_dir(const char* path) {
  return serve([&](Library& library) { library.session.set_temp_dir(required(path)); });
}

int dsl_get_temp_dir(char path[MRDS_PATH_SIZE]) {
  return serve([&](Library& library) {
    copy_text(library.session.temp_dir().native(), required(path, MRDS_PATH_SIZE));
  });
}

int dsl_get_opening_temp_dir(int db_index, char path[MRDS_PATH_SIZE]) {
  return serve([&](Library& library) {
    copy_text(library.session.temp_dir(db_index).native(), required(path, MRDS_PATH_SIZE));
  });
}
