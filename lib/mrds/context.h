#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "store/claims.h"

namespace reliquary::mrds {

/// What Multics kept for the life of a process. A shell's context is kept in a file, and is shared
/// by the commands that the shell runs; a program's is its own.
class Context {
 public:
  using Entry = std::vector<std::string>;
  using Entries = std::map<std::string, Entry, std::less<>>;

  static Context of_shell();
  static Context of_process();

  /// The user's private directory, which holds the directories of contexts.
  static base::Path root();

  const store::Holder& holder() const { return holder_; }
  bool is_shared() const { return holder_.is_context; }
  /// It may not be there until `make_directory`, and goes when the context has died.
  const base::Path& directory() const { return directory_; }
  void make_directory();
  /// For a program that is ending.
  void remove_directory() const;

  /// They are as they were when this was made, with the changes made through it.
  const Entries& entries() const { return entries_; }
  /// Empty if there is none.
  const Entry& get(std::string_view key) const;
  /// An empty entry is none.
  void set(const std::string& key, Entry entry);
  /// Gives an entry the key `N.kind`, for the lowest N that is free, and removes all else that
  /// starts with `N.`. Nothing if N would pass `most`.
  std::optional<int> add(std::string_view kind, const Entry& entry, int most);
  void erase_all(int number);

  /// The entries of this kind name databases that are to be destroyed with a dead context.
  static constexpr std::string_view kScratchKind = "temporaries";

 private:
  explicit Context(store::Holder holder, std::string_view name);
  /// Applies `edit` to the entries on disk, under the lock, or else to our own.
  void change(const std::function<void(Entries&)>& edit);
  base::File begin();

  store::Holder holder_;
  base::Path directory_;
  Entries entries_;
};

}  // namespace reliquary::mrds
