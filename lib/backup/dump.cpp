#include "backup/dump.h"

#include "backup/archive.h"
#include "backup/log_source.h"
#include "table/image.h"

namespace reliquary::backup {
namespace {

namespace fs = std::filesystem;
using base::Error;
using base::Fault;

/// Throws if writing `next` over what is at `path` would lose transactions that only it may hold.
void protect_log_archive(const base::Path& path, const Manifest& next) {
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored)) return;
  Manifest old;
  try {
    old = ArchiveReader{path}.manifest();
  } catch (const Error&) {
    return;  // It is no archive, and the user has asked for it to be replaced.
  }
  if (old.kind == Manifest::Kind::full && next.kind != old.kind) {
    throw Error{Fault::exists, "{} is a full dump, which a log archive is no use without",
                path.native()}
        .advise("choose another name");
  }
  if (old.kind != Manifest::Kind::log || old.after == old.last.txn) return;
  if (next.kind == old.kind && next.database == old.database && next.after <= old.after &&
      next.last.txn >= old.last.txn &&
      table::first_difference(old.lineage, next.lineage).value_or(old.last.txn.next()) >
          old.last.txn) {
    return;
  }
  throw Error{Fault::exists, "{} holds the log of {}, which this dump would not", path.native(),
              describe(old.span())}
      .advise("choose another name, or remove the file if that log is no longer wanted");
}

/// Writes an archive whose frames `for_each_frame` passes to the function that it is given.
template <class ForEachFrame>
void write_archive(const table::Database& database, const base::Path& path, Manifest manifest,
                   ForEachFrame for_each_frame) {
  if (path != "-") {
    store::refuse_inside(database.directory(), path);
    protect_log_archive(path, manifest);
  }
  manifest.mode = store::file_mode(database.directory());
  base::OutputFile out{path, manifest.mode};
  if (out.file().is_terminal())
    throw Error{Fault::usage, "an archive is not for a terminal; name a file with -o"};
  ArchiveWriter archive{out, path, manifest};
  for_each_frame([&](std::string_view frame) { archive.write_frame(frame); });
  archive.commit();
}

void for_each_log_frame(table::LogReader& log, const std::function<void(std::string_view)>& visit) {
  while (log.next() != nullptr) {
    visit(log.sealed());
    log.read_parts(visit);
  }
}

Manifest write_log(const table::Database& database, const base::Path& path) {
  const table::Snapshot snapshot = database.snapshot();
  Manifest manifest = Manifest::of(Manifest::Kind::log, snapshot.head(), snapshot.head().trimmed);
  for_each_log_frame(*snapshot.log(),
                     [&](std::string_view frame) { manifest.bytes += frame_bytes(frame.size()); });
  write_archive(database, path, manifest,
                [&](const auto& write) { for_each_log_frame(*snapshot.log(), write); });
  return manifest;
}

}  // namespace

Manifest dump_full(const table::Database& database, const base::Path& path) {
  const table::Snapshot snapshot = database.snapshot();
  const table::ImageReader image{snapshot};
  const std::string settings = database.settings().to_toml();
  const std::string head = snapshot.head().encode();
  Manifest manifest = Manifest::of(Manifest::Kind::full, snapshot.head(), snapshot.head().last.txn);
  manifest.bytes = frame_bytes(settings.size()) + frame_bytes(head.size()) + image.page_bytes() +
                   image.page_count() * (frame_bytes(sizeof(table::PageId)) + frame_bytes(0));
  write_archive(database, path, manifest, [&](const auto& write) {
    write(settings);
    write(head);
    image.for_each_page([&](table::PageId id, std::string_view page) {
      write({reinterpret_cast<const char*>(&id), sizeof id});
      write(page);
    });
  });
  return manifest;
}

Manifest dump_log(const table::Database& database, const base::Path& path, bool trim) {
  if (trim && !base::OutputFile::will_be_durable(path)) {
    throw Error{Fault::usage, "--trim needs a file that can be read back, not a pipe or a device"};
  }
  Manifest manifest = write_log(database, path);
  if (trim) {
    for_each_log_frame(*LogSource{path}.read(), [](std::string_view) {});
    database.trim_log(manifest.last);
  }
  return manifest;
}

}  // namespace reliquary::backup
