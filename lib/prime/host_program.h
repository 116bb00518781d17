#pragma once

#include "prime/invoked.h"
#include "prime/statement.h"

// Programs with DML in them, made into plain ones that call prime_dml.

namespace reliquary::prime {

/// What the two preprocessors have in common.
class HostProgram {
 public:
  /// A statement, and the text that prime_dml is to be given for it.
  struct Call {
    Statement statement;
    std::string text;
    std::string remark;  ///< It as it was written, on one line.
  };

  /// With no `directory`, the schema is where the program will look for it.
  HostProgram(base::Source& source, Language language, std::optional<base::Path> directory,
              table::Options options);

  /// Calls `read` with the words of the lines that `code` gives, from the one at `first` and until
  /// it gives none. False if that threw an error, which is kept.
  bool attempt(std::size_t first,
               const std::function<std::optional<std::string>(std::size_t)>& code,
               const std::function<void(Words&)>& read);
  /// Reads the sentence SUBSCHEMA a OF SCHEMA b, but for its period.
  void declare(Words& words);
  Call read_call(Words& words) const;
  /// Null until there has been a declaration.
  const Invoked* invoked() const { return invoked_ ? &*invoked_ : nullptr; }
  /// Whether the subschema is unknown, so that every statement would be one more error.
  bool is_lost() const { return errors.is_full() || (!invoked_ && !errors.empty()); }
  /// Throws all the errors, or else returns `output`. `advice` is for a program with no subschema.
  std::string finish(std::string_view advice);

  std::vector<std::string> lines;
  base::ErrorList errors;
  std::string output;

 private:
  std::string name_;
  Language language_;
  std::optional<base::Path> directory_;
  table::Options options_;
  std::optional<Invoked> invoked_;
};

enum class SourceFormat : std::uint8_t { fixed, free };
std::string translate_cobol(HostProgram& program, SourceFormat format);
/// What it adds is good in both fixed and free form.
std::string translate_fortran(HostProgram& program);

}  // namespace reliquary::prime
