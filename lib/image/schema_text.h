#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/error_list.h"
#include "base/scanner.h"
#include "base/source.h"
#include "image/root.h"

namespace reliquary::image {

/// What the `$CONTROL` commands so far have said.
struct Controls {
  bool lists = true;
  bool makes_root = true;
  bool makes_table = true;
  bool is_jumbo = false;
  bool allows_odd_packed = false;
  std::int64_t errors = base::ErrorList::kMost;
  std::int64_t lines = INT16_MAX;
  std::int64_t block_max = Root::kUsualBlockMax;
};

/// A schema as lines: it drops their sequence numbers, obeys their `$` commands, and lists them.
class SchemaText {
 public:
  /// Both must outlive it.
  SchemaText(base::Source& file, base::ErrorList& errors);
  SchemaText(const SchemaText&) = delete;
  SchemaText& operator=(const SchemaText&) = delete;

  /// What is left for the parser, with the same line numbers.
  base::Source& source() { return source_; }
  const Controls& controls() const { return controls_; }
  /// What made the file end early, if anything did.
  const std::optional<base::Error>& failure() const { return failure_; }
  /// Keeps a token out of the listing.
  void hide(const base::Token& token);
  std::string listing() const;

 private:
  struct Listed {
    std::size_t number = 0;
    std::string text;
    bool starts_page = false;
  };

  std::string next_line();
  void obey(const base::SourceLine& line);
  void control(base::Scanner& in);

  base::Source& file_;
  base::ErrorList& errors_;
  base::Source source_;
  Controls controls_;
  std::optional<base::Error> failure_;
  std::string command_;  ///< Its first lines, while a command is being continued.
  std::string title_;
  bool is_in_comment_ = false;
  std::vector<Listed> listed_;  ///< One that starts a page has the title as its text.
};

/// Takes a whole number within the limits. `what` is as in "a capacity".
std::int64_t take_number(base::Scanner& in, std::string_view what, std::int64_t least,
                         std::int64_t most);

}  // namespace reliquary::image
