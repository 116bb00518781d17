#pragma once

#include <optional>

#include "exchange/copybook.h"
#include "prime/words.h"
#include "table/catalog.h"

// The clauses that say what an item holds, in a schema or a subschema.

namespace reliquary::prime {

struct Format {
  value::Type type;
  std::string picture;  ///< If it has one, `digits` is what that says.
  exchange::CobolItem digits;
  bool is_varying = false;  ///< Whether it is text whose length only a subschema settles.
  bool is_code = false;
  std::vector<Token> codes;
};

/// These two follow the word PICTURE, and any word TYPE.
Format read_picture(Words& words);
Format read_type(Words& words);
bool is_type_next(Words& words);

/// A CHECK clause, as it is written.
struct CheckClause {
  base::Place place;
  bool is_list = false;
  bool excludes = false;
  std::vector<std::pair<Token, Token>> ranges;
};
CheckClause read_check(Words& words);
/// All that a format and any clause ask of a value, if they ask anything beyond its type.
std::optional<table::Check> check_for(const Format& format,
                                      const std::optional<CheckClause>& clause);

}  // namespace reliquary::prime
