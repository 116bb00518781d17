#include "table/log_writer.h"

#include "table/keys.h"

namespace reliquary::table {
namespace {

constexpr std::size_t kPartBytes = std::size_t{1} << 20U;

}  // namespace

void LogWriter::add(const Change& change) {
  const std::size_t before = pending_.size();
  encode_change(pending_, change);
  bytes_ += pending_.size() - before;
  if (pending_.size() >= kPartBytes) start_part();
}

void LogWriter::start_part() {
  finish_part();
  if (parts_.size() == saved_parts_) {
    saved_pending_.clear();
    saved_pending_.append(pending_.data(), saved_bytes_);
  }
  std::swap(pending_, packing_.changes);
  packing_.task = base::Task{[&it = packing_] {
    it.part = pack_part(view(it.changes));
    it.digest = base::digest(it.part);
  }};
}

void LogWriter::finish_part() {
  if (packing_.changes.empty()) return;
  packing_.task.wait();
  packing_.changes.clear();
  store_part(packing_.part, packing_.digest);
}

void LogWriter::store_part(const std::string& part, const base::Digest& digest) {
  parts_.push_back(digest);
  store_.put(keys::log(txn_, parts_.size()), part);
  store_.stage();
}

std::vector<base::Digest> LogWriter::finish() {
  finish_part();
  if (!pending_.empty()) {
    const std::string part = pack_part(view(pending_));
    store_part(part, base::digest(part));
  }
  return std::move(parts_);
}

void LogWriter::set_savepoint() {
  finish_part();
  saved_parts_ = parts_.size();
  saved_bytes_ = pending_.size();
  bytes_at_savepoint_ = bytes_;
}

void LogWriter::roll_back() {
  finish_part();
  if (parts_.size() > saved_parts_) {
    store_.erase_range(keys::log(txn_, saved_parts_ + 1), keys::kAfterLog);
    parts_.resize(saved_parts_);
    pending_ = saved_pending_;
  }
  pending_.truncate(saved_bytes_);
  bytes_ = bytes_at_savepoint_;
}

}  // namespace reliquary::table
