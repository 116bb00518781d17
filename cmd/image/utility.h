#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.h"
#include "image/data_base.h"
#include "image/sharing.h"

namespace reliquary::image {

/// What is left of one of DBUTIL's command lines.
class Words {
 public:
  explicit Words(std::string_view line) : rest_{line} {}

  bool at_end() const { return base::trim(rest_).empty(); }
  /// Up to a blank or one of `stops`. Throws `syntax`, asking for `what`, if there is nothing.
  std::string take(std::string_view what, std::string_view stops = ",=");
  std::string take_rest();
  /// A sign, or a whole word in any case.
  bool accept(std::string_view text);
  void expect(std::string_view text);
  /// The position of the next word among `choices`, in each of which what follows a `[` may be cut
  /// short.
  std::size_t choose(const std::vector<std::string_view>& choices);
  void finish() const;

 private:
  std::string_view rest_;
};

/// A database that the user has been found fit to maintain.
struct Subject {
  table::Database database;
  Root root;
  std::string word;  ///< The maintenance word that was given.
};

/// SHOW, after the database's name.
std::string show(const Subject& subject, Words& words);

/// DBUTIL's commands.
class Utility {
 public:
  Utility(const cli::Command& command, const table::Options& options, bool is_dry_run)
      : command_{command}, options_{options}, is_dry_run_{is_dry_run} {}

  static std::string help();
  static std::vector<std::string> names();
  void run(std::string_view line);
  bool is_over() const { return is_over_; }

 private:
  struct Verb {
    std::string_view name;
    std::string_view syntax;
    void (Utility::*run)(Words&);
  };
  using Change = std::function<std::string(table::Transaction&)>;

  static const std::vector<Verb>& verbs();
  static std::string line_for(const Verb& verb);
  Subject open(Words& words, bool defines_word = false) const;
  void change(Subject& subject, const Change& work) const;
  void say(std::string_view outcome) const;
  void change_indexes(Words& words, IndexChange how);
  void change_security(Words& words, bool releases);

  void create(Words& words);
  void erase(Words& words);
  void purge(Words& words);
  void set(Words& words);
  void show(Words& words);
  void add_index(Words& words) { change_indexes(words, IndexChange::add); }
  void drop_index(Words& words) { change_indexes(words, IndexChange::drop); }
  void rebuild_index(Words& words) { change_indexes(words, IndexChange::rebuild); }
  void release(Words& words) { change_security(words, true); }
  void secure(Words& words) { change_security(words, false); }
  void print_help(Words& words);
  void quit(Words& words);

  const cli::Command& command_;
  const table::Options& options_;
  bool is_dry_run_;
  bool is_over_ = false;
};

}  // namespace reliquary::image
