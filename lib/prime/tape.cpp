#include "prime/tape.h"

#include "backup/archive.h"
#include "backup/dump.h"

namespace reliquary::prime {

using base::Error;
using base::Fault;

// A label is its three parts with slashes between, which none of them can hold.

Tape::Label Tape::Label::of(const backup::Manifest& manifest) {
  const std::string& text = manifest.label;
  const std::size_t first = text.find('/');
  const std::size_t last = text.rfind('/');
  if (first == last) return {};
  return {text.substr(0, first), text.substr(first + 1, last - first - 1), text.substr(last + 1)};
}

base::Path Tape::path() const {
  if (position_ == 0) return file_;
  std::string name = file_.filename();
  return file_.parent_path() /
         name.insert(std::min(name.find(".tar"), name.size()), fmt::format(".{}", sequence()));
}

std::optional<backup::Manifest> Tape::header() const {
  std::error_code ignored;
  if (!std::filesystem::exists(path(), ignored)) return std::nullopt;
  if (!std::filesystem::is_regular_file(path(), ignored))
    throw Error{Fault::refused, "a tape is a plain file, and {} is not", path().native()};
  if (std::filesystem::file_size(path(), ignored) == 0) return std::nullopt;
  return backup::ArchiveReader{path()}.manifest();
}

bool Tape::seek(std::string_view id) {
  for (Tape other{file_}; const auto manifest = other.header(); other.advance()) {
    if (Label::of(*manifest).id != id) continue;
    position_ = other.position_;
    return true;
  }
  return false;
}

void Tape::write(const table::Database& database, const table::Snapshot& snapshot,
                 const Label& label) {
  const auto old = header();
  if (old &&
      (old->kind != backup::Manifest::Kind::full || old->database != snapshot.head().database ||
       !Label::of(*old).construct.empty() || !label.construct.empty()))
    throw Error{Fault::exists, "{} holds something that this would overwrite", path().native()}
        .advise("ADVANCE TAPE to its end, or CHANGE TAPE");
  backup::Dump dump = backup::Dump::full(database, snapshot);
  dump.label(fmt::format("{}/{}/{}", label.schema, label.construct, label.id));
  dump.write(path(), true);
  advance();
}

}  // namespace reliquary::prime
