#pragma once

#include <sqlite3.h>

#include "support/support.h"

namespace reliquary::testing {

/// The peer, with a database in memory.
class Sqlite {
 public:
  Sqlite() { REQUIRE(::sqlite3_open(":memory:", &handle_) == SQLITE_OK); }
  Sqlite(const Sqlite&) = delete;
  Sqlite& operator=(const Sqlite&) = delete;
  ~Sqlite() { ::sqlite3_close(handle_); }

  Texts run(const std::string& sql) {
    Texts rows;
    const auto add = [](void* all, int count, char** values, char** /*names*/) {
      Texts texts;
      for (const char* text : std::span{values, static_cast<std::size_t>(count)})
        texts.push_back(text != nullptr ? text : kMissing);
      static_cast<Texts*>(all)->push_back(fmt::format("{}", fmt::join(texts, "|")));
      return 0;
    };
    if (::sqlite3_exec(handle_, sql.c_str(), add, &rows, nullptr) != SQLITE_OK)
      FAIL(::sqlite3_errmsg(handle_));
    return rows;
  }

 private:
  sqlite3* handle_ = nullptr;
};

}  // namespace reliquary::testing
