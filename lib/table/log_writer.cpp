#include "table/log_writer.h"

#include "table/keys.h"

namespace reliquary::table {
namespace {

constexpr std::size_t kPartBytes = std::size_t{1} << 20U;

}  // namespace

void LogWriter::add(const Change& change) {
  encode_change(pending_, change);
  if (pending_.size() >= kPartBytes) write_part();
}

void LogWriter::write_part() {
  if (parts_.size() == saved_parts_) {
    saved_pending_.clear();
    saved_pending_.append(pending_.data(), saved_bytes_);
  }
  const std::string part = pack_part(view(pending_));
  parts_.push_back(base::digest(part));
  store_.put(keys::log(txn_, parts_.size()), part);
  store_.stage();
  pending_.clear();
}

std::vector<base::Digest> LogWriter::finish() {
  if (!pending_.empty()) write_part();
  return std::move(parts_);
}

void LogWriter::set_savepoint() {
  saved_parts_ = parts_.size();
  saved_bytes_ = pending_.size();
}

void LogWriter::roll_back() {
  if (parts_.size() > saved_parts_) {
    store_.erase_range(keys::log(txn_, saved_parts_ + 1), keys::kAfterLog);
    parts_.resize(saved_parts_);
    pending_ = saved_pending_;
  }
  pending_.truncate(saved_bytes_);
}

}  // namespace reliquary::table
