#pragma once

#include <map>
#include <string>

#include "base/progress.h"
#include "image/root.h"
#include "image/schema_text.h"

// The schema language, both ways.

namespace reliquary::image {

/// By class.
using Passwords = std::map<int, std::string>;

struct Schema {
  Root root;  ///< With no character set yet.
  Passwords passwords;
  Controls controls;
  std::string listing;
};

/// Throws all the errors that it finds, as one.
Schema compile_schema(base::Source& source, const base::Warn& warn);

/// Throws `bad_value` unless DBOPEN could be given it. `what` is "password" or the like.
void check_password(std::string_view password, std::string_view what);

/// Source that compiles to the same root. The classes that have passwords are listed without them.
std::string to_source(const Root& root, const std::vector<int>& classes_with_passwords = {});

std::string summary_table(const Root& root);

/// The names of those that no set has.
std::vector<std::string> unreferenced_items(const Root& root);

}  // namespace reliquary::image
