#include "machine/server/family.h"

#include <poll.h>
#include <unistd.h>

#include "base/interrupt.h"
#include "machine/databases.h"
#include "machine/server/confinement.h"
#include "machine/session.h"
#include "machine/system_database.h"
#include "machine/wire/commands.h"
#include "machine/wire/results.h"

namespace reliquary::machine::server {
namespace {

using base::Error;
using base::Fault;
using Kind = Frame::Kind;

constexpr std::size_t kSendAt = std::size_t{32} << 10U;
constexpr std::chrono::seconds kLoginPatience{10};

std::atomic<bool> is_ending = false;

/// Ends the family, and with that any transaction.
struct Gone {
  bool was_idle = false;
};

template <class... Forms>
bool is_one_of(const Command& command) {
  return (std::holds_alternative<Forms>(command.form) || ...);
}

bool is_hosts(const Medium& medium) { return std::holds_alternative<std::string>(medium); }

/// Whether the manual has the results end with the data, and with no further DONE.
bool ends_with_data(const Command& command) {
  if (const auto* dump = std::get_if<Dump>(&command.form))
    return is_hosts(is_given(dump->full) ? dump->full : dump->log);
  const auto* copy = std::get_if<Copy>(&command.form);
  return copy != nullptr && copy->is_out && is_hosts(copy->medium);
}

class Family final : public Peer {
 public:
  Family(FrameLine& server, const FamilySetup& setup)
      : server_{server}, setup_{setup}, out_{setup.representation} {
    add_member(0);
  }

  void run() {
    try {
      while (!members_.empty()) serve(next_to_serve());
    } catch (const Gone& gone) {
      session_.reset();
      if (gone.was_idle) say_idle();
    }
  }

  wire::Representation representation() const override { return setup_.representation; }
  bool is_ours() const override { return session_->settings().has(Settings::kExact); }
  wire::TokenReader& input() override { return members_.at(dbin_).reader; }

  void send(std::string_view bytes) override {
    pending_ += bytes;
    if (pending_.size() < kSendAt) return;
    // A byte is held back, since the end of the results is marked on the last of them.
    server_.put({Kind::output, dbin_, pending_.substr(0, pending_.size() - 1)});
    pending_.erase(0, pending_.size() - 1);
    flush();
  }

  void announce(std::uint16_t status) override {
    out_.put({wire::Token::done, {status | wire::kContinue}});
    send(std::exchange(out_.bytes, {}));
  }

  void end_results() override { end_with(Kind::last); }

 private:
  struct Member {
    wire::TokenReader reader;
    std::string inbox;
    std::string lent;  ///< To the reader.
    bool is_deaf = false;
    bool is_cancelled = false;
  };

  void add_member(std::uint16_t dbin) {
    members_.try_emplace(dbin, Member{{setup_.representation,
                                       [this, dbin] { return more_for(members_.at(dbin)); }}});
    if (dbin != 0) server_.put({Kind::opened, dbin});
  }

  /// Waits for the server's end to be ready, but not for long if that would hold others up.
  void await(short events, Usage::Figure kind) {
    const Waiting waiting{kind};
    const bool is_limited = !session_ || session_->holds_turn();
    const auto limit = std::chrono::steady_clock::now() + (session_ ? setup_.idle : kLoginPatience);
    while (!server_.line().await(events, is_limited ? 100 : 1000)) {
      if (is_ending) throw Gone{};
      if (is_limited && std::chrono::steady_clock::now() > limit) throw Gone{true};
    }
  }

  void flush() {
    while (server_.unsent() > 0) {
      if (!server_.send()) throw Gone{};
      if (server_.unsent() > 0) await(POLLOUT, Usage::kOutWait);
    }
  }

  void end_with(Kind kind) {
    if (!pending_.empty()) server_.put({kind, dbin_, std::exchange(pending_, {})});
    flush();
  }

  void listen() {
    await(POLLIN, Usage::kInWait);
    if (!server_.receive()) throw Gone{};
    while (const auto frame = server_.take()) {
      const auto found = members_.find(frame->dbin);
      if (found == members_.end()) continue;
      Member& member = found->second;
      if (frame->kind == Kind::input && !member.is_deaf) member.inbox += frame->data;
      if (frame->kind != Kind::input) member.is_deaf = false;
      member.is_cancelled |= frame->kind == Kind::cancel;
      if (member.inbox.size() > wire::kMostMessageBytes) throw Gone{};
    }
  }

  std::string_view more_for(Member& member) {
    while (member.inbox.empty() && !member.is_cancelled) listen();
    if (member.is_cancelled) throw Error{Fault::interrupted, "cancelled"};
    member.lent = std::exchange(member.inbox, {});
    return member.lent;
  }

  static void forget_input(Member& member) {
    member.inbox.clear();
    member.reader.discard();
  }

  std::uint16_t next_to_serve() {
    for (;; listen()) {
      const auto is_cancelled = [](const auto& it) { return it.second.is_cancelled; };
      // What was sent before a CANCEL must not be started.
      if (std::exchange(was_interrupted_, false) || base::interrupt_requested.exchange(false)) {
        while (std::ranges::none_of(members_, is_cancelled) && server_.line().await(POLLIN, 1000))
          listen();
      }
      if (is_ending) throw Gone{};
      for (auto& [dbin, member] : members_) {
        if (!std::exchange(member.is_cancelled, false)) continue;
        base::interrupt_requested = false;
        member.is_deaf = false;
        forget_input(member);
        server_.put({Kind::cancelled, dbin});
      }
      flush();
      for (const auto& [dbin, member] : members_) {
        if (!member.inbox.empty() || member.reader.unread() > 0) return dbin;
      }
    }
  }

  std::uint16_t status() const {
    return session_ && session_->is_in_transaction() ? wire::kInTransaction : 0;
  }

  void serve(std::uint16_t dbin) {
    dbin_ = dbin;
    Kind ending = Kind::refusal;
    std::optional<Error> failure;
    try {
      results_.start({});
      const wire::Message message = read_message(input());
      const Command& command = message.command;
      if (!is_one_of<LoadDatabase, LoadTransaction, Copy, WriteFile, Dump>(command))
        ending = Kind::last;
      results_.start(message.options);
      const Done done = perform(message);
      if (ends_with_data(command)) end_results();
      if (message.options.has(Settings::kExact) || !ends_with_data(command))
        results_.finish(
            done, status() | (is_one_of<ReadFile>(command) ? wire::kContinue | wire::kCount : 0));
      const auto* close = std::get_if<Close>(&command.form);
      ending = close != nullptr && close->ends_dbin ? Kind::farewell : Kind::last;
    } catch (const Error& error) {
      failure = error;
    } catch (const std::bad_alloc&) {
      failure = Error{Fault::limit, "out of memory"};
    } catch (const std::exception& error) {
      failure = Error{Fault::io, "{}", error.what()};
    }
    was_interrupted_ = failure && failure->fault() == Fault::interrupted;
    if (is_ending && was_interrupted_) throw Gone{};
    if (failure) results_.fail(*failure, status());
    conclude(dbin == 0 ? Kind::farewell : ending);
  }

  void conclude(Kind ending) {
    if (ending == Kind::refusal) forget_input(members_.at(dbin_));
    members_.at(dbin_).is_deaf = ending == Kind::refusal;
    if (ending == Kind::farewell) members_.erase(dbin_);
    Usage::count(Usage::kCommands, 1);
    const Usage now = Usage::so_far();
    Usage used = now.since(std::exchange(billed_, now));
    used.figures[Usage::kElapsed] -= used.figures[Usage::kInWait];
    // Between transactions a dbin is not active, and is not waiting for anything.
    if (!std::exchange(was_active_, status() != 0)) used.figures[Usage::kInWait] = 0;
    if (caller_) server_.put(Frame::of(Kind::used, Bill{caller_->host, caller_->number, used}));
    end_with(ending);
  }

  void say_idle() {
    const Error error{
        Fault::refused,
        "the host was idle for too long, so its transaction has been undone and its dbin ended"};
    for (const auto& [dbin, member] : members_) {
      out_.bytes.clear();
      wire::ResultWriter{out_, [] {}}.fail(error, wire::kAborted);
      server_.put({Kind::farewell, dbin, out_.bytes});
    }
    while (server_.send() && server_.unsent() > 0 && server_.line().await(POLLOUT, 1000)) continue;
  }

  table::Caller admit(const Claim& claim, const table::Database& system) {
    if (setup_.is_locked_out)
      throw Error{Fault::refused,
                  "permission denied: too many logins have failed; try again in a minute"};
    while (::lockf(setup_.login_lock, F_LOCK, 0) != 0 && errno == EINTR) continue;
    const auto caller = authenticate(*system.snapshot().view().catalog, claim);
    std::ignore = ::lockf(setup_.login_lock, F_ULOCK, 0);
    if (caller) return *caller;
    server_.put({Kind::denied});
    throw Error{Fault::refused, "permission denied: the login is not valid"};
  }

  Done log_in(const wire::Message& message) {
    const Command& command = message.command;
    if (!is_one_of<Open, NewPassword, Sync>(command))
      throw Error{Fault::refused, "no database is open: dbin 0 takes DBOPEN, NEWPASSWORD and SYNC"};
    Claim claim = setup_.claim;
    claim.name = message.login.name;
    claim.password = message.login.password;
    if (claim.is_trusted && !claim.name) claim.host = table::Access::kLocalHost;
    table::Options options = setup_.options;
    options.warn = [this](std::string_view text) { results_.warn(text); };
    options.wait = message.login.wait.value_or(options.wait);
    options.caller = caller_ = admit(claim, open_named({"system"}, as_machine(options)));
    if (const auto* change = std::get_if<NewPassword>(&command.form))
      change_password(open_named({"system"}, as_machine(options)), claim, change->password);
    const auto* open = std::get_if<Open>(&command.form);
    if (open == nullptr) return {};
    session_.emplace(
        options, [this](const exchange::Shape& shape) { return results_.open(shape); }, this);
    session_->use(message.options);
    confine(command);
    if (!open->name.text.empty()) session_->execute(command);
    add_member(setup_.dbin);
    return {.value = setup_.dbin};
  }

  Done reopen() {
    if (!session_->is_in_transaction())
      throw Error{Fault::refused, "illegal command: reopen is for inside a transaction"};
    if (members_.size() == 1 && session_->has_changes())
      throw Error{Fault::refused, "parent already has updates - reopen denied"};
    if (members_.size() == kFamilySize)
      throw Error{Fault::limit, "too many reopens in this transaction: the limit is {}",
                  kFamilySize - 1};
    std::uint16_t child = setup_.dbin;
    while (members_.contains(child)) ++child;
    add_member(child);
    return {.value = child};
  }

  /// Nothing if it is to be run as the parent's would be.
  std::optional<Done> as_child(const Command& command) const {
    if (const auto* close = std::get_if<Close>(&command.form); close != nullptr && close->ends_dbin)
      return Done{};
    if (!session_->is_in_transaction())
      throw Error{Fault::refused, "illegal command: the transaction has been aborted"};
    if (is_one_of<BeginTransaction, EndTransaction, Close>(command)) return Done{};
    if (is_one_of<Retrieve, Append, Replace, Delete, Execute, Sync>(command)) return std::nullopt;
    throw Error{Fault::refused, "illegal command for a dbin that reopen has made"};
  }

  Done perform(const wire::Message& message) {
    const Command& command = message.command;
    if (dbin_ == 0) return log_in(message);
    if (message.login.name || message.login.password || is_one_of<NewPassword>(command))
      throw Error{Fault::syntax, "unknown command: names and passwords are only for dbin 0"};
    if (dbin_ != setup_.dbin) {
      if (auto done = as_child(command)) return std::move(*done);
    } else if (is_one_of<Reopen>(command)) {
      return reopen();
    } else if (members_.size() > 1 && is_one_of<EndTransaction, Close>(command)) {
      throw Error{Fault::refused, "children still active at end of transaction"};
    } else if (members_.size() > 1 && !session_->is_in_transaction()) {
      throw Error{Fault::refused,
                  "illegal command: the children of an aborted transaction must exit first"};
    } else if (const auto* close = std::get_if<Close>(&command.form);
               close != nullptr && close->ends_dbin) {
      session_.reset();
      return {};
    }
    confine(command);
    session_->use(message.options);
    Done done = session_->execute(command);
    if (is_one_of<Reconfigure>(command)) server_.put({Kind::reconfigure});
    if (is_one_of<Open>(command)) done.value = dbin_;
    return done;
  }

  FrameLine& server_;
  const FamilySetup& setup_;
  std::map<std::uint16_t, Member> members_;
  std::uint16_t dbin_ = 0;  ///< The one being served.
  std::string pending_;
  wire::TokenWriter out_;
  wire::ResultWriter results_{out_, [this] { send(std::exchange(out_.bytes, {})); }};
  std::optional<table::Caller> caller_;
  std::optional<Session> session_;
  Usage billed_ = Usage::so_far();
  bool was_active_ = false;
  bool was_interrupted_ = false;
};

}  // namespace

void serve_family(FrameLine& server, const FamilySetup& setup) {
  struct sigaction action {};
  action.sa_flags = SA_RESTART;
  action.sa_handler = [](int number) {
    if (number == SIGTERM) is_ending = true;
    base::interrupt_requested = true;
  };
  for (const int number : {SIGTERM, kCancelSignal}) ::sigaction(number, &action, nullptr);
  Family{server, setup}.run();
}

}  // namespace reliquary::machine::server
