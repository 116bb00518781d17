#include "backup/restore.h"
#include "table/image.h"

namespace reliquary::backup {
namespace {

using base::Error;
using base::Fault;

void unpack(ArchiveReader& archive, const store::Draft& draft, const table::Options& options) {
  const auto settings = store::Settings::parse(archive.read_frame(), archive.name());
  table::Head head = table::Head::decode(archive.read_frame());
  if (head.last.hash != archive.manifest().last.hash || head.database != settings.database) {
    throw archive.damaged("it is not the dump that its manifest describes");
  }
  table::ImageWriter image{draft, settings, std::move(head), options};
  while (!archive.at_end()) {
    const auto id = base::ByteReader{archive.read_frame()}.fixed<table::PageId>();
    image.add(id, archive.read_frame());
  }
  image.commit();
}

}  // namespace

Restored load(const base::Path& path, const base::Path& directory, bool replace,
              const Target& target, const table::Options& options) {
  ArchiveReader archive{path};
  const table::Stamp& last = archive.manifest().last;
  if (archive.manifest().kind != Manifest::Kind::full) {
    throw Error{Fault::bad_value, "{} is a log archive, not a full dump", archive.name()}.advise(
        "load a full dump, and then apply this to it with rollforward");
  }
  if (target.is_before(last)) {
    throw Error{Fault::refused, "{} is too late for {}: it holds {}", archive.name(),
                target.describe(), describe(last)}
        .advise("load an earlier dump, and roll it forward");
  }
  store::Draft draft{directory, replace};
  draft.restrict_to(archive.manifest().mode);
  unpack(archive, draft, options);
  draft.publish();
  const bool covers_time = target.time && *target.time <= archive.manifest().written;
  return {last, 0, (target.txn || target.time) && !target.is_met_by(last) && !covers_time};
}

}  // namespace reliquary::backup
