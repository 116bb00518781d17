#include "backup/archive.h"

#include <archive.h>
#include <archive_entry.h>

#include <algorithm>
#include <array>
#include <stdexcept>

namespace reliquary::backup {
namespace {

using base::Error;
using base::Fault;

constexpr std::string_view kManifestName = "manifest.toml";
constexpr std::size_t kLongestManifest = std::size_t{1} << 20U;
constexpr std::size_t kChunkBytes = std::size_t{1} << 20U;
constexpr std::size_t kReadBytes = std::size_t{128} << 10U;

struct Compression {
  std::string_view suffix;
  int (*write)(::archive*);
  int (*read)(::archive*);
};

constexpr std::array kCompressions{
    Compression{".zst", ::archive_write_add_filter_zstd, ::archive_read_support_filter_zstd},
    Compression{".tzst", ::archive_write_add_filter_zstd, ::archive_read_support_filter_zstd},
    Compression{".gz", ::archive_write_add_filter_gzip, ::archive_read_support_filter_gzip},
    Compression{".tgz", ::archive_write_add_filter_gzip, ::archive_read_support_filter_gzip},
    Compression{".xz", ::archive_write_add_filter_xz, ::archive_read_support_filter_xz},
    Compression{".bz2", ::archive_write_add_filter_bzip2, ::archive_read_support_filter_bzip2},
    Compression{".lz4", ::archive_write_add_filter_lz4, ::archive_read_support_filter_lz4},
};

std::string chunk_name(std::uint64_t number) { return fmt::format("data/{:08}", number); }

}  // namespace

bool is_compressed_name(const base::Path& name) {
  return std::ranges::count(kCompressions, name.extension().native(), &Compression::suffix) > 0;
}

void ArchiveWriter::Abandon::operator()(::archive* handle) const {
  ::archive_write_fail(handle);  // Or freeing it would end the archive as if it were whole.
  ::archive_write_free(handle);
}

ArchiveWriter::ArchiveWriter(base::OutputFile& out, const base::Path& name,
                             const Manifest& manifest)
    : out_{out},
      handle_{::archive_write_new()},
      written_{manifest.written},
      bytes_left_{manifest.bytes} {
  if (!handle_) throw std::bad_alloc{};
  check(::archive_write_set_format_ustar(handle_.get()) == ARCHIVE_OK);
  for (const Compression& compression : kCompressions) {
    if (name.extension() == compression.suffix)
      check(compression.write(handle_.get()) == ARCHIVE_OK);
  }
  check(::archive_write_set_bytes_per_block(handle_.get(), 0) == ARCHIVE_OK);
  const auto put = [](::archive*, void* client, const void* bytes, std::size_t size) -> la_ssize_t {
    auto& self = *static_cast<ArchiveWriter*>(client);
    try {
      self.out_.write({static_cast<const char*>(bytes), size});
      return static_cast<la_ssize_t>(size);
    } catch (...) {
      self.failure_ = std::current_exception();
      return -1;
    }
  };
  check(::archive_write_open(handle_.get(), this, nullptr, put, nullptr) == ARCHIVE_OK);
  const std::string text = manifest.to_toml();
  seed_ = base::checksum(text);
  write_member(std::string{kManifestName}, text);
}

void ArchiveWriter::check(bool succeeded) const {
  if (failure_) std::rethrow_exception(failure_);
  if (succeeded) return;
  const char* cause = ::archive_error_string(handle_.get());
  throw Error{Fault::io, "cannot write {}: {}", out_.file().name(),
              cause != nullptr ? cause : "libarchive failed"};
}

void ArchiveWriter::write_member(const std::string& name, std::string_view bytes) {
  const std::unique_ptr<::archive_entry, void (*)(::archive_entry*)> entry{::archive_entry_new(),
                                                                           ::archive_entry_free};
  if (!entry) throw std::bad_alloc{};
  ::archive_entry_set_pathname(entry.get(), name.c_str());
  ::archive_entry_set_filetype(entry.get(), AE_IFREG);
  ::archive_entry_set_perm(entry.get(), 0600);
  ::archive_entry_set_size(entry.get(), std::ssize(bytes));
  ::archive_entry_set_mtime(entry.get(), std::chrono::system_clock::to_time_t(written_), 0);
  check(::archive_write_header(handle_.get(), entry.get()) == ARCHIVE_OK);
  check(::archive_write_data(handle_.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
}

void ArchiveWriter::write_chunk() {
  base::seal(chunk_, seed_ + ++chunks_);
  write_member(chunk_name(chunks_), view(chunk_));
  chunk_.clear();
}

void ArchiveWriter::write(std::string_view bytes) {
  bytes_left_ -= bytes.size();
  while (!bytes.empty()) {
    const std::string_view piece = bytes.substr(0, kChunkBytes - chunk_.size());
    chunk_ += piece;
    bytes.remove_prefix(piece.size());
    if (chunk_.size() == kChunkBytes) write_chunk();
  }
}

void ArchiveWriter::write_frame(std::string_view bytes) {
  std::array<char, sizeof(std::uint32_t)> length{};
  base::store(length.data(), static_cast<std::uint32_t>(bytes.size()));
  write({length.data(), length.size()});
  write(bytes);
}

void ArchiveWriter::commit() {
  if (bytes_left_ != 0) throw std::logic_error{"an archive is not the size that its manifest says"};
  if (!chunk_.empty()) write_chunk();
  check(::archive_write_close(handle_.get()) == ARCHIVE_OK);
  out_.commit();
}

void ArchiveReader::Close::operator()(::archive* handle) const { ::archive_read_free(handle); }

ArchiveReader::ArchiveReader(const base::Path& path)
    : file_{base::File::input(path)}, raw_(kReadBytes), handle_{::archive_read_new()} {
  if (!handle_) throw std::bad_alloc{};
  if (S_ISDIR(file_.status().st_mode))
    throw Error{Fault::bad_value, "{} is a directory, not an archive", name()};
  ::archive_read_support_format_tar(handle_.get());
  for (const Compression& compression : kCompressions) compression.read(handle_.get());
  ::archive_read_set_options(handle_.get(), "tar:read_concatenated_archives");
  // libarchive's own reader would let a fault of the disk pass for one of the archive.
  const auto get = [](::archive*, void* client, const void** bytes) -> la_ssize_t {
    auto& self = *static_cast<ArchiveReader*>(client);
    try {
      *bytes = self.raw_.data();
      return static_cast<la_ssize_t>(self.file_.read(self.raw_));
    } catch (...) {
      self.failure_ = std::current_exception();
      return -1;
    }
  };
  const bool is_open =
      ::archive_read_open(handle_.get(), this, nullptr, get, nullptr) == ARCHIVE_OK;
  // Only a format that it does not know gives EILSEQ.
  if (!is_open && ::archive_errno(handle_.get()) != EILSEQ) throw library_error();
  if (!is_open || !read_member(kManifestName, kLongestManifest)) {
    check_reading();
    throw NoArchive{Fault::damaged, "{} is not a Reliquary archive, or its start is damaged",
                    name()};
  }
  manifest_ = Manifest::parse(view(chunk_), name());
  bytes_left_ = manifest_.bytes;
  seed_ = base::checksum(view(chunk_));
  if (bytes_left_ == 0) read_end();
}

Error ArchiveReader::damaged(std::string_view how) const {
  return {Fault::damaged, "{} is damaged: {}", name(), how};
}

void ArchiveReader::check_reading() const {
  if (failure_) std::rethrow_exception(failure_);
}

Error ArchiveReader::library_error() const {
  check_reading();
  const char* cause = ::archive_error_string(handle_.get());
  return damaged(cause != nullptr ? cause : "it is cut short");
}

bool ArchiveReader::read_member(std::string_view name, std::size_t most) {
  ::archive_entry* entry = nullptr;
  if (::archive_read_next_header(handle_.get(), &entry) != ARCHIVE_OK) return false;
  const char* found = ::archive_entry_pathname(entry);
  const auto size = static_cast<std::size_t>(::archive_entry_size(entry));
  if (found == nullptr || found != name || size > most) return false;
  chunk_.clear();
  if (::archive_read_data(handle_.get(), chunk_.extend(size), size) !=
      static_cast<la_ssize_t>(size))
    throw library_error();
  return true;
}

void ArchiveReader::read_chunk() {
  const std::string member = chunk_name(++chunks_);
  if (!read_member(member, kChunkBytes + sizeof seed_)) {
    check_reading();
    throw damaged(fmt::format("it is cut short, or lacks {}", member));
  }
  const auto bytes = base::unseal(view(chunk_), seed_ + chunks_);
  if (!bytes) throw damaged(fmt::format("{} fails its checksum", member));
  if (bytes->size() != std::min<std::uint64_t>(bytes_left_, kChunkBytes))
    throw damaged("it is not the size that its manifest says");
  unread_ = *bytes;
  if (unread_.size() == bytes_left_) read_end();
}

void ArchiveReader::read_end() {
  constexpr la_int64_t kEndMarkBytes = 1024;
  const la_int64_t before = ::archive_filter_bytes(handle_.get(), 0);
  ::archive_entry* entry = nullptr;
  const int status = ::archive_read_next_header(handle_.get(), &entry);
  check_reading();
  if (status == ARCHIVE_OK)
    throw damaged("it does not end where its manifest says")
        .advise("if archives have been joined, give each by itself");
  // A tape may leave anything after the mark.
  if (status != ARCHIVE_EOF && ::archive_filter_bytes(handle_.get(), 0) < before + kEndMarkBytes)
    throw library_error();
}

std::string_view ArchiveReader::read(std::size_t size) {
  if (size > bytes_left_) throw damaged("it holds less than its manifest says");
  for (joined_.clear();;) {
    if (unread_.empty() && size > 0) read_chunk();
    const std::string_view piece = unread_.substr(0, size - joined_.size());
    unread_.remove_prefix(piece.size());
    bytes_left_ -= piece.size();
    if (piece.size() == size) return piece;
    joined_ += piece;
    if (joined_.size() == size) return view(joined_);
  }
}

std::string_view ArchiveReader::read_frame() {
  return read(base::load<std::uint32_t>(read(sizeof(std::uint32_t)).data()));
}

}  // namespace reliquary::backup
