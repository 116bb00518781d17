#pragma once

#include <exception>
#include <memory>
#include <string>
#include <vector>

#include "backup/manifest.h"
#include "base/error.h"
#include "base/output_file.h"

struct archive;

// An archive is a tar of a manifest and then a stream of frames, each a length and its bytes. The
// stream is cut into checksummed members of a few megabytes, so it can be written to a pipe and
// nothing is read from it unchecked. No member is ever extracted to a file.

namespace reliquary::backup {

/// The bytes that a frame of `size` adds to Manifest::bytes.
constexpr std::uint64_t frame_bytes(std::uint64_t size) { return sizeof(std::uint32_t) + size; }

/// Whether a name ends in the suffix of a compression that we know.
bool is_compressed_name(const base::Path& name);

class ArchiveWriter {
 public:
  /// It is compressed as the suffix of `name` says. `out` must outlive the writer.
  ArchiveWriter(base::OutputFile& out, const base::Path& name, const Manifest& manifest);

  void write_frame(std::string_view bytes);
  /// Ends the archive and commits the file. The frames must have come to the manifest's bytes.
  void commit();

 private:
  struct Abandon {
    void operator()(::archive* handle) const;
  };

  void write(std::string_view bytes);
  void write_chunk();
  void write_member(const std::string& name, std::string_view bytes);
  void check(bool succeeded) const;

  base::OutputFile& out_;
  std::exception_ptr failure_;  ///< From inside libarchive, which cannot pass it on.
  std::unique_ptr<::archive, Abandon> handle_;
  base::Time written_;
  std::uint64_t bytes_left_;
  std::uint64_t seed_ = 0;
  std::uint64_t chunks_ = 0;
  base::Bytes chunk_;
};

/// For a file that could be read, and does not start as an archive does.
class NoArchive : public base::Error {
  using Error::Error;
};

/// Whatever is wrong with an archive throws an error that names it.
class ArchiveReader {
 public:
  /// Reads the manifest. `path` may be "-".
  explicit ArchiveReader(const base::Path& path);
  ArchiveReader(const ArchiveReader&) = delete;
  ArchiveReader& operator=(const ArchiveReader&) = delete;

  const Manifest& manifest() const { return manifest_; }
  const base::File& file() const { return file_; }
  const std::string& name() const { return file_.name(); }

  bool at_end() const { return bytes_left_ == 0; }
  /// It lasts until the next call.
  std::string_view read_frame();
  void report_progress(std::string_view task, const base::Progress& progress) const {
    progress(task, manifest_.bytes - bytes_left_, manifest_.bytes);
  }
  base::Error damaged(std::string_view how) const;

 private:
  struct Close {
    void operator()(::archive* handle) const;
  };

  /// Reads the next member into `chunk_`, if it has this name and is no longer than `most`.
  bool read_member(std::string_view name, std::size_t most);
  std::string_view read(std::size_t size);
  void read_chunk();
  void read_end();
  /// Throws if the fault was the disk's.
  void check_reading() const;
  base::Error library_error() const;

  base::File file_;
  std::vector<char> raw_;
  std::exception_ptr failure_;  ///< From inside libarchive, which cannot pass it on.
  std::unique_ptr<::archive, Close> handle_;
  Manifest manifest_;
  std::uint64_t bytes_left_ = 0;
  std::uint64_t seed_ = 0;
  std::uint64_t chunks_ = 0;
  base::Bytes chunk_;
  std::string_view unread_;
  base::Bytes joined_;  ///< For a frame that spans chunks.
};

}  // namespace reliquary::backup
