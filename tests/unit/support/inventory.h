#pragma once

#include "support/idl.h"

namespace reliquary::testing {

/// A session on the inventory of section 2 of the IDM's manual, with its figures.
struct Inventory : NewIdl {
  Inventory() {
    run("create parts (name = c14, cost = i4, min_amt = i4, curr_amt = i4) "
        "create products (name = c14, part = c14, quan = i4) "
        "range of p is parts range of pr is products");
    for (const auto& [name, cost, least, stock] :
         std::vector<std::tuple<std::string, int, int, int>>{{"antenna", 323, 25, 50},
                                                             {"cabinet", 2140, 40, 32},
                                                             {"picture tube", 8000, 25, 40},
                                                             {"speaker", 5225, 25, 20},
                                                             {"tape reel", 327, 30, 22},
                                                             {"transistor", 50, 225, 325}}) {
      run(fmt::format("append to parts (name = '{}', cost = {}, min_amt = {}, curr_amt = {})", name,
                      cost, least, stock));
    }
    add("TV",
        {{"transistor", 15}, {"speaker", 2}, {"cabinet", 1}, {"antenna", 1}, {"picture tube", 1}});
    add("radio", {{"antenna", 1}, {"cabinet", 1}, {"transistor", 12}, {"speaker", 1}});
    add("stereo", {{"transistor", 10}, {"cabinet", 1}, {"speaker", 4}});
    add("tape recorder", {{"tape reel", 2}, {"transistor", 20}});
  }

  void add(std::string_view product, const std::vector<std::pair<std::string, int>>& parts) {
    for (const auto& [part, count] : parts)
      run(fmt::format("append products (name = '{}', part = '{}', quan = {})", product, part,
                      count));
  }
};

}  // namespace reliquary::testing
