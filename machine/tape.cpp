#include "machine/tape.h"

#include <fcntl.h>

#include <deque>
#include <ranges>

#include "base/bytes.h"
#include "base/error.h"
#include "base/interrupt.h"
#include "base/names.h"
#include "base/output_file.h"
#include "machine/usage.h"
#include "machine/wire/tokens.h"

namespace reliquary::machine {
namespace {

using base::Error;
using base::Fault;
using wire::kTapeNameBytes;

constexpr std::size_t kRecord = 8192;

base::Path image_of(const Transports& transports, int transport) {
  if (transport < 0 || transport >= Transports::kCount)
    throw Error{Fault::bad_value, "there is no transport {}: they are 0 to {}", transport,
                Transports::kCount - 1};
  return transports.directory / fmt::format("tape{}.tap", transport);
}

std::string name_in(std::string_view field) {
  field = field.substr(0, kTapeNameBytes);
  return std::string{base::trim(field.substr(0, field.find('\0')))};
}

std::string header_of(std::string name, int sequence) {
  name.resize(kTapeNameBytes, ' ');
  name += static_cast<char>(sequence);
  name.resize(kRecord);
  return name;
}

int sequence_in(const std::string& header) {
  return static_cast<std::uint8_t>(header[kTapeNameBytes]);
}

/// Reads an image, from just after its header block's tape mark.
class Volume {
 public:
  explicit Volume(const base::Path& path)
      : file_{base::File::open(path, O_RDONLY)}, header_{next()} {
    if (header_.empty() || !next().empty())
      throw Error{Fault::damaged, "{} has no header block", file_.name()};
  }

  const std::string& header() const { return header_; }
  /// A record; or nothing, for a tape mark.
  std::string next() {
    const auto length = base::load<std::uint32_t>(take(sizeof(std::uint32_t)).data());
    if (length == 0) return {};
    std::string record = length == kRecord ? take(kRecord) : "";
    if (record.empty() || base::load<std::uint32_t>(take(sizeof length).data()) != length)
      throw Error{Fault::damaged, "{} is not a SIMH image of records of {} bytes", file_.name(),
                  kRecord};
    Usage::count(Usage::kTapeRecords, 1);
    return record;
  }

 private:
  std::string take(std::size_t count) {
    base::check_interrupt();
    std::string bytes(count, '\0');
    if (file_.read_at(std::exchange(offset_, offset_ + count), bytes) < count)
      throw Error{Fault::damaged, "{} is cut short", file_.name()};
    return bytes;
  }

  base::File file_;
  std::uint64_t offset_ = 0;
  std::string header_;
};

std::optional<Volume> unless_blank(const base::Path& path) {
  std::error_code absent;
  if (std::filesystem::file_size(path, absent) == 0 || absent) return std::nullopt;
  return Volume{path};
}

class NewVolume {
 public:
  NewVolume(const base::Path& path, std::string header)
      : file_{path, 0600}, header_{std::move(header)} {
    put(header_);
    put({});
  }

  const std::string& header() const { return header_; }
  std::int64_t records() const { return records_ - 1; }
  void put(std::string_view record) {
    base::check_interrupt();
    std::string length(sizeof(std::uint32_t), '\0');
    base::store(length.data(), static_cast<std::uint32_t>(record.size()));
    file_.write(record.empty() ? length : fmt::format("{0}{1}{0}", length, record));
    records_ += record.empty() ? 0 : 1;
    Usage::count(Usage::kTapeRecords, record.empty() ? 0 : 1);
  }
  /// A file that goes on to another volume ends with the header block again.
  void finish(bool goes_on) {
    if (goes_on) put(header_);
    put({});
    put({});
  }
  void commit() {
    if (!std::exchange(is_committed_, true)) file_.commit();
  }

 private:
  base::OutputFile file_;
  std::string header_;
  std::int64_t records_ = 0;
  bool is_committed_ = false;
};

void check_name(const Tape& tape, const std::string& header) {
  if ((tape.mode & Tape::kChecksName) != 0 && name_in(header) != name_in(tape.old_name))
    throw Error{Fault::refused, "the tape's name is {}, not {}", base::quote(name_in(header)),
                base::quote(name_in(tape.old_name))};
}

void copy_files(Volume& from, NewVolume& to) {
  std::string last;
  for (std::string record = from.next(); !record.empty() || !last.empty(); record = from.next()) {
    if (record.empty() && last == from.header())
      throw Error{Fault::refused, "this volume is full; append to the last one"};
    to.put(record);
    last = std::move(record);
  }
}

}  // namespace

int write_tape(const Transports& transports, const Tape& tape, std::string_view head,
               base::File data) {
  const Waiting waiting{Usage::kTapeWait};
  if (tape.file > 1)
    throw Error{Fault::bad_value,
                "a tape is written with file 0, to overwrite it, or 1, to append"};
  int transport = tape.transport;
  const bool keeps_name = (tape.mode & Tape::kKeepsName) != 0;
  auto old = unless_blank(image_of(transports, transport));
  check_name(tape, old ? old->header() : "");
  const std::string name = name_in(!keeps_name ? tape.new_name : (old ? old->header() : ""));
  std::deque<NewVolume> volumes;
  NewVolume* volume = &volumes.emplace_back(
      image_of(transports, transport),
      header_of(name, old && tape.file == 1 ? sequence_in(old->header()) : 0));
  if (old && tape.file == 1) copy_files(*old, *volume);

  std::int64_t capacity = transports.capacity(transport);
  std::string record{head};
  for (std::uint64_t offset = 0;; record.clear()) {
    const std::size_t start = record.size();
    record.resize(kRecord);
    const std::size_t count = data.read_at(offset, std::span{record}.subspan(start));
    if (start + count == 0) break;
    offset += count;
    if (capacity > 0 && volume->records() >= capacity) {
      const int sequence = sequence_in(volume->header()) + 1;
      if (sequence > UINT8_MAX)
        throw Error{Fault::limit, "a file may take at most {} volumes", sequence};
      volume->finish(true);
      if (transports.is_attended) volume->commit();
      transport = transports.next_volume(transport);
      capacity = transports.capacity(transport);
      old = unless_blank(image_of(transports, transport));
      if (old && (name_in(old->header()) != name || sequence_in(old->header()) != sequence))
        throw Error{Fault::refused, "transport {} has another tape, {}, and not a blank one",
                    transport, base::quote(name_in(old->header()))};
      volume = &volumes.emplace_back(image_of(transports, transport), header_of(name, sequence));
    }
    volume->put(record);
  }
  volume->finish(false);
  for (NewVolume& each : volumes | std::views::reverse) each.commit();
  return transport;
}

void read_tape(const Transports& transports, const Tape& tape,
               const std::function<void(std::string_view)>& out) {
  const Waiting waiting{Usage::kTapeWait};
  int transport = tape.transport;
  Volume volume{image_of(transports, transport)};
  check_name(tape, volume.header());
  std::string record = volume.next();
  for (int file = 0; file < tape.file && !record.empty(); ++file) {
    while (!record.empty()) record = volume.next();
    record = volume.next();
  }
  if (record.empty()) throw Error{Fault::not_found, "the tape has no file {}", tape.file};
  while (!record.empty()) {
    std::string following = volume.next();
    if (following.empty() && record == volume.header()) {
      transport = transports.next_volume(transport);
      volume = Volume{image_of(transports, transport)};
      if (name_in(volume.header()) != name_in(record) ||
          sequence_in(volume.header()) != sequence_in(record) + 1)
        throw Error{Fault::refused, "transport {} does not have volume {} of the tape {}",
                    transport, sequence_in(record) + 1, base::quote(name_in(record))};
      following = volume.next();
    } else {
      out(record);
    }
    record = std::move(following);
  }
}

}  // namespace reliquary::machine
