#include "backup/log_source.h"

#include "backup/coverage.h"

namespace reliquary::backup {
namespace {

using base::Error;
using base::Fault;

class ArchivedLog final : public table::LogReader {
 public:
  explicit ArchivedLog(std::unique_ptr<ArchiveReader> archive)
      : LogReader{archive->name(), archive->manifest().span()}, archive_{std::move(archive)} {}

 private:
  std::string fetch(table::TxnNumber /*txn*/, std::size_t /*part*/) override {
    return std::string{archive_->read_frame()};
  }
  void skip(std::size_t parts) override {
    for (; parts > 0; --parts) archive_->read_frame();
  }

  std::unique_ptr<ArchiveReader> archive_;
};

}  // namespace

std::unique_ptr<table::LogReader> read_log(std::unique_ptr<ArchiveReader> archive) {
  return std::make_unique<ArchivedLog>(std::move(archive));
}

LogSource::LogSource(const table::Database& database)
    : name_{database.directory()}, snapshot_{database.snapshot()} {
  manifest_ = Manifest::of(Manifest::Kind::log, snapshot_->head(), snapshot_->head().trimmed);
}

void LogSource::keep_to(const table::Lineage& lineage) { limit_ = last_shared(manifest_, lineage); }

LogSource::LogSource(const base::Path& path) : archive_{std::make_unique<ArchiveReader>(path)} {
  name_ = archive_->name();
  manifest_ = archive_->manifest();
  if (manifest_.kind != Manifest::Kind::log) {
    throw Error{Fault::bad_value, "{} is a full dump, which holds no log", name_}.advise(
        "load restores a full dump; dump --log makes an archive of the log");
  }
  if (path != "-" && S_ISREG(archive_->file().status().st_mode)) archive_.reset();
}

std::unique_ptr<table::LogReader> LogSource::read(table::TxnNumber after) {
  if (snapshot_) return snapshot_->log(after);
  if (!archive_) archive_ = std::make_unique<ArchiveReader>(name_);
  if (archive_->manifest().to_toml() != manifest_.to_toml()) {
    throw Error{Fault::busy, "{} was replaced while it was being used; try again", name_};
  }
  return read_log(std::move(archive_));
}

std::string describe(const table::LogSpan& span) {
  if (span.after >= span.last) return "no transactions";
  if (span.after.next() == span.last) return fmt::format("transaction {}", span.last);
  return fmt::format("transactions {} to {}", span.after.next(), span.last);
}

}  // namespace reliquary::backup
