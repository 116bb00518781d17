#include "table/database.h"

#include <unistd.h>

#include <algorithm>
#include <set>

#include "base/error.h"
#include "base/process.h"
#include "store/overlay.h"
#include "table/rights.h"
#include "table/workspace.h"

namespace reliquary::table {

namespace {

/// Whether we are root, or the account `owner`.
bool is_holder(const Options& options, std::int64_t owner) {
  if (options.caller && !options.caller->is_local) return false;
  const std::int64_t account =
      options.caller ? options.caller->number : options.account.value_or(::geteuid());
  return account == 0 || account == owner;
}

}  // namespace

std::unique_ptr<LogReader> Snapshot::log(TxnNumber after) const {
  require_administrator(view_, "read its log");
  return read_stored_log(
      *store_, name_,
      {head_.database, std::clamp(after, head_.trimmed, head_.last.txn), head_.last.txn});
}

Database::Database(base::Path directory, Options options, std::shared_ptr<const Window> window)
    : directory_{std::move(directory)},
      options_{std::move(options)},
      settings_{store::Settings::read(directory_)},
      store_{store::open(directory_)},
      window_{std::move(window)},
      claims_{options_.heeds_claims ? std::make_shared<store::ClaimsFile>(directory_) : nullptr},
      warn_once_{std::make_shared<base::Warn>(
          [warn = options_.warn, said = std::set<std::string>{}](std::string_view text) mutable {
            if (said.emplace(text).second) warn(text);
          })} {}

Database Database::open(const base::Path& path, Options options) {
  if (!store::names_subschema(path)) return {path, std::move(options), nullptr};
  const auto window = std::make_shared<const Window>(path);
  return {window->database(), std::move(options), window};
}

Snapshot Database::snapshot_of(std::unique_ptr<store::Reader> store) const {
  Snapshot snapshot;
  snapshot.name_ = directory_;
  snapshot.store_ = std::move(store);
  snapshot.head_ = read_head(*snapshot.store_);
  snapshot.view_ = view_of(*snapshot.store_, snapshot.head_);
  if (window_) snapshot.view_ = window_->present(std::move(snapshot.view_));
  return snapshot;
}

Snapshot Database::snapshot() const {
  streak_->is_running = false;
  std::unique_ptr<store::Reader> store = store_->read();
  if (!store->journal()) return snapshot_of(std::move(store));
  // What the next full commit will do on disk is done in memory.
  Workspace workspace{*this, store::overlay(std::move(store)), memory()};
  workspace.publish();
  return snapshot_of(std::move(workspace).release());
}

Database Database::rehearsal() const {
  Database copy = *this;
  copy.store_ = store::rehearsal(snapshot().store_);
  copy.settings_.logging = false;
  copy.claims_ = nullptr;
  copy.streak_ = std::make_shared<Streak>();
  return copy;
}

Snapshot Database::snapshot_before_journal() const { return snapshot_of(store_->read()); }

void Database::checkpoint() const noexcept {
  try {
    if (!streak_->journal) return;
    Workspace workspace{*this, store_->write({}, options_.command), memory()};
    if (workspace.store().journal()) workspace.publish();
  } catch (const std::exception&) {
    // The commits are safe where they are.
  }
  *streak_ = {};
}

void Database::trim_log(TxnNumber through) const {
  require_administrator(snapshot().view(), "trim its log");
  if (through <= snapshot().head().trimmed) return;
  Workspace workspace{*this, memory()};
  workspace.trim_log(through);
  workspace.publish();
}

std::unique_ptr<store::Writer> Database::take_turn() const {
  return store_->write(options_.wait, options_.command);
}

Head Database::read_head(const store::Reader& store) const {
  Head head = Head::read(store);
  if (head.database != settings_.database) {
    throw base::Error{base::Fault::damaged, "{} is damaged: its {} belongs to another database",
                      directory_.native(), store::kSettingsFile};
  }
  return head;
}

View Database::view_of(const store::Reader& store, const Head& head) const {
  if (!catalog_ || catalog_page_ != head.catalog) {
    catalog_ = std::make_shared<const Catalog>(read_catalog(store, head.catalog));
    catalog_page_ = head.catalog;
  }
  check_way_in(*catalog_);
  if (!keys_ && !options_.overrides_protection)
    keys_ = std::make_shared<const Keyring>(catalog_->access.keys_among(options_.keys));
  // A writer's changes have half the memory, and an eighth is for all that is not counted.
  return {&store,
          catalog_,
          head.trees,
          identify(catalog_->access),
          base::Budget{memory() / 8 * (store.can_change() ? 3 : 7)},
          claims_,
          warn_once_,
          keys_};
}

std::int64_t Database::owning_account() const {
  struct stat status {};
  if (::stat(directory_.c_str(), &status) != 0)
    throw base::system_error("examine", directory_.native(), errno);
  return status.st_uid;
}

bool Database::holds_files() const { return is_holder(options_, owning_account()); }

void Database::check_way_in(const Catalog& catalog) const {
  const bool is_installed = window_ && window_->is_installed();
  if ((!catalog.access.is_secured && !is_installed) || options_.passes_security || holds_files())
    return;
  if (!is_installed) {
    throw base::Error{base::Fault::refused,
                      "permission denied: {} is secured, and opens only through a submodel in {}",
                      directory_.native(), (directory_ / Window::kInstalled).native()}
        .named("mrds_error_$inc_secure_open");
  }
  const auto account = static_cast<uid_t>(options_.account.value_or(::geteuid()));
  const std::vector<std::string>& readers = window_->subschema(catalog).readers;
  const auto is_us = [&](const std::string& name) { return base::account_matches(account, name); };
  if (readers.empty() || std::ranges::any_of(readers, is_us)) return;
  throw base::Error{base::Fault::refused, "permission denied: {} may not open {}",
                    base::name_of_account(account), window_->path().native()}
      .named("mrds_error_$no_model_access");
}

UserId Database::identify(const Access& access) const {
  if (options_.password && !password_user_) password_user_ = access.user_with(*options_.password);
  if (options_.password && !password_user_ && (!keys_ || keys_->empty()))
    throw base::Error{base::Fault::refused, "permission denied: {} has no such password",
                      directory_.native()};
  if (password_user_) return *password_user_;
  if (const auto& caller = options_.caller; caller && !options_.overrides_protection) {
    if (const auto user = access.identify(*caller, holds_files())) return *user;
    throw base::Error{base::Fault::refused,
                      "permission denied: hid {}, huid {} is not a user of {}", caller->host,
                      caller->number, directory_.native()};
  }
  if ((access.accounts.empty() && !access.guest) || options_.overrides_protection)
    return kAdministrator;
  const std::int64_t account = options_.account.value_or(::geteuid());
  if (const auto user = access.identify(account, holds_files())) return *user;
  throw base::Error{base::Fault::refused, "permission denied: account {} is not a user of {}",
                    account, directory_.native()};
}

void check_may_replace(const base::Path& directory, const Options& options) {
  struct stat status {};
  // Whoever holds the files is not asked, since the database may be too damaged to answer.
  if (!store::is_database(directory) ||
      (::stat(directory.c_str(), &status) == 0 && is_holder(options, status.st_uid)))
    return;
  require_administrator(Database::open(directory, options).snapshot().view(), "replace it");
}

void create_database(const base::Path& directory, store::Replace replace, const Options& options,
                     const std::function<void(const Database&)>& fill) {
  check_may_replace(directory, options);
  store::Draft draft{directory, replace};
  {
    const store::Settings settings{base::new_unique_id()};
    settings.write(draft.path());
    const auto writer = store::create(draft.path())->write(options.wait, options.command);
    Head::first(settings.database).write(*writer);
    writer->commit();
    fill(Database::open(draft.path(), options));
  }
  draft.publish();
}

}  // namespace reliquary::table
