#pragma once

#include "machine/lookup.h"

// Random-access files: section 5.7. Each is a relation of blocks, so it is logged, protected,
// dumped and exported like any other.

namespace reliquary::machine {

inline constexpr std::int64_t kFileBlock = 2048;

table::Table create_file(const CreateFile& command, table::Transaction& transaction);
void define(const CreateFile& command, Context& context, table::Transaction& transaction);
/// Throws unless it is a file that the user has this right to.
const table::Table& find_file(const Context& context, const ObjectName& name, table::Right right);

std::int64_t size_of_file(const table::View& view, const table::Table& file);
/// Fewer than `count` bytes mean that the file has ended.
std::string read_file(const table::View& view, const table::Table& file, std::int64_t offset,
                      std::int64_t count);
/// It may be used again in the same statement.
void write_file(table::Transaction& transaction, const table::Table& file, std::int64_t offset,
                std::string_view data, bool ends_file);

/// Those that one user has open.
class OpenFiles {
 public:
  static constexpr std::size_t kMost = 20;

  std::int64_t open(const Context& context, const OpenFile& command);
  void close(std::int64_t number);
  void close_all() { files_.clear(); }
  /// Throws unless it is open for this, and the range is one that a host can ask for.
  const table::Table& use(const Context& context, std::int64_t number, table::Right right,
                          std::int64_t offset, std::int64_t count) const;

 private:
  const OpenFile& find(std::int64_t number) const;

  std::map<std::int64_t, OpenFile> files_;
};

}  // namespace reliquary::machine
