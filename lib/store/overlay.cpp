#include "store/overlay.h"

#include <map>

namespace reliquary::store {
namespace {

class Overlay : public Writer {
 public:
  explicit Overlay(std::shared_ptr<Reader> below) : below_{std::move(below)} {}

  std::optional<std::string_view> get(std::string_view key) const override {
    const auto changed = changes_.find(key);
    return changed != changes_.end() ? changed->second : below_->get(key);
  }
  JournalTail journal() const override { return below_->journal(); }
  bool can_change() const override { return !has_committed_; }
  void rest() override { below_->rest(); }
  bool resume() override { return below_->resume(); }
  bool is_latest() const override { return below_->is_latest(); }
  void confirm() const override { below_->confirm(); }

  void put(std::string_view key, std::string_view value) override {
    changes_[std::string{key}] = value;
  }
  void erase(std::string_view key) override { changes_[std::string{key}].reset(); }
  void erase_range(std::string_view first, std::string_view end) override {
    changes_.erase(changes_.lower_bound(first), changes_.lower_bound(end));
  }
  void stage() override {}
  void commit() override { has_committed_ = true; }

  void pass_down(Overlay& below) {
    for (auto& [key, value] : changes_) below.changes_[key] = std::move(value);
    changes_.clear();
  }

 private:
  std::shared_ptr<Reader> below_;
  std::map<std::string, std::optional<std::string>, std::less<>> changes_;
  bool has_committed_ = false;
};

class RehearsedWriter final : public Overlay {
 public:
  explicit RehearsedWriter(const std::shared_ptr<Overlay>& kept) : Overlay{kept}, kept_{*kept} {}

  JournalTail journal() const override { return nullptr; }
  void rest() override {}
  bool resume() override { return false; }
  bool is_latest() const override { return false; }
  void commit() override { pass_down(kept_); }

 private:
  Overlay& kept_;
};

class Rehearsal final : public Store {
 public:
  explicit Rehearsal(std::unique_ptr<Reader> below)
      : kept_{std::make_shared<Overlay>(std::move(below))} {}

  std::unique_ptr<Reader> read() override { return std::make_unique<RehearsedWriter>(kept_); }
  std::unique_ptr<Writer> write(std::chrono::milliseconds /*wait*/,
                                std::string_view /*command*/) override {
    return std::make_unique<RehearsedWriter>(kept_);
  }
  std::vector<User> other_users() const override { return {}; }
  void exclude_others(std::chrono::milliseconds /*wait*/) override {}

 private:
  std::shared_ptr<Overlay> kept_;
};

}  // namespace

std::unique_ptr<Writer> overlay(std::unique_ptr<Reader> below) {
  return std::make_unique<Overlay>(std::move(below));
}

std::shared_ptr<Store> rehearsal(std::unique_ptr<Reader> below) {
  return std::make_shared<Rehearsal>(std::move(below));
}

}  // namespace reliquary::store
