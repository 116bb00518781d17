#include "backup/log_source.h"

namespace reliquary::backup {
namespace {

namespace fs = std::filesystem;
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

bool names_an_archive(const std::string& name) {
  std::error_code ignored;
  const fs::file_status status = fs::status(name, ignored);
  if (name == "-" || (fs::exists(status) && !fs::is_directory(status))) return true;
  // Of something that is not there, the name is all that says which error will help.
  return !fs::exists(status) && name.find(".tar") != std::string::npos &&
         !store::is_database(store::locate(name));
}

}  // namespace

LogSource::LogSource(const std::string& name) {
  if (!names_an_archive(name)) {
    name_ = store::locate(name);
    const table::Head& head = snapshot_.emplace(table::Database::open(name_, {}).snapshot()).head();
    manifest_ = Manifest::of(Manifest::Kind::log, head, head.trimmed);
    return;
  }
  archive_ = std::make_unique<ArchiveReader>(name);
  name_ = archive_->name();
  manifest_ = archive_->manifest();
  if (manifest_.kind != Manifest::Kind::log) {
    throw Error{Fault::bad_value, "{} is a full dump, which holds no log", name_}.advise(
        "load restores a full dump; dump --log makes an archive of the log");
  }
  if (name != "-" && S_ISREG(archive_->file().status().st_mode)) archive_.reset();
}

std::unique_ptr<table::LogReader> LogSource::read(table::TxnNumber after) {
  if (snapshot_) return snapshot_->log(after);
  if (!archive_) archive_ = std::make_unique<ArchiveReader>(name_);
  if (archive_->manifest().to_toml() != manifest_.to_toml()) {
    throw Error{Fault::busy, "{} was replaced while it was being used; try again", name_};
  }
  return std::make_unique<ArchivedLog>(std::move(archive_));
}

std::string describe(const table::LogSpan& span) {
  if (span.after >= span.last) return "no transactions";
  if (span.after.next() == span.last) return fmt::format("transaction {}", span.last);
  return fmt::format("transactions {} to {}", span.after.next(), span.last);
}

}  // namespace reliquary::backup
