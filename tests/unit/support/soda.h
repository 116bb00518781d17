#pragma once

#include "soda/dbms.h"
#include "support/support.h"

namespace reliquary::testing {

/// Every kind of file and field.
inline const std::string kSodaDescription = R"toml(
[[file]]
name = "parties"
kind = "master"
fields = [{ number = 1, name = "p_no", type = "word", ident = true },
          { number = 2, name = "p_sum", type = "word" }]
[[file.record]]
number = 1
name = "firm"
fields = [{ number = 3, name = "p_deals", type = "dref", list = 1 },
          { number = 4, name = "p_name", type = "text.12" },
          { number = 5, name = "p_rates", type = "long.2(3)" },
          { number = 6, name = "p_size", type = "real" },
          { number = 7, name = "p_since", type = "date" },
          { number = 8, name = "p_type", type = "word", status = "rectype" },
          { number = 9, name = "p_blob", type = "aggr.4" },
          { number = 1, name = "p_visits", type = "rpg(2)", fields = [{ number = 10, name = "p_day", type = "word" }] }]
[[file.record]]
number = 2
name = "agency"
fields = [{ number = 3, name = "p_deals", type = "dref", list = 1 }]
[[file.record]]
number = 3
name = "person"

[[file]]
name = "goods"
kind = "master"
[[file.record]]
number = 4
name = "good"
fields = [{ number = 1, name = "g_key", type = "aggr", ident = true, fields = [
             { number = 2, name = "g_class", type = "byte" }, { number = 3, name = "g_no", type = "word" }] },
          { number = 4, name = "g_deals", type = "dref", list = 2 },
          { number = 5, name = "g_far", type = "dref", list = 64 }]

[[file]]
name = "deals"
kind = "list"
fields = [{ number = 1, name = "d_party", type = "mref", list = 1 },
          { number = 2, name = "d_good", type = "mref", list = 2 },
          { number = 3, name = "d_sum", type = "word" }]
record = [{ number = 5, name = "sale" }, { number = 6, name = "loan" }]

[[file]]
name = "fars"
kind = "list"
record = [{ number = 7, name = "far", fields = [{ number = 1, name = "r_good", type = "mref", list = 64 }] }]

[[file]]
name = "notes"
kind = "sequential"
fields = [{ number = 1, name = "n_sum", type = "word", standard = 3 }]
record = [{ number = 8, name = "note" }, { number = 9, name = "memo" }]

[[file]]
name = "odd"
kind = "sequential"
physical = ["left", "right"]
record = [{ number = 11, name = "bare", fields = [{ number = 1, name = "bare", type = "word" }] },
          { number = 12, name = "fine", fields = [{ number = 2, name = "o_fine", type = "long.7" }] },
          { number = 13, name = "many", fields = [{ number = 3, name = "o_many", type = "byte(512)" }] },
          { number = 14, name = "huge", fields = [{ number = 4, name = "o_huge", type = "long(257)" }] },
          { number = 15, name = "wordy", fields = [{ number = 5, name = "o_wordy", type = "text.256" }] },
          { number = 16, name = "twin", fields = [{ number = 6, name = "a_x", type = "word", standard = 1 },
                                                  { number = 7, name = "b_x", type = "word", standard = 2 }] }]
)toml";

inline soda::Compilation compile_soda(const std::string& text) {
  static const auto kDescription =
      std::make_shared<soda::Description>(soda::read_description(kSodaDescription, "test"));
  return soda::Compiler::compile(text, "ld", {kDescription});
}

}  // namespace reliquary::testing
