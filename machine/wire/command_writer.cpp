#include "machine/wire/commands.h"
#include "machine/wire/constants.h"
#include "machine/wire/tree_writer.h"

namespace reliquary::machine::wire {
namespace {

class CommandWriter {
 public:
  CommandWriter(TokenWriter& out, std::vector<base::Place>* places)
      : out_{out}, tree_{out, places} {}

  void whole(const Command& command, const Settings& settings) {
    tree_.mark(command.place);
    std::visit([this](const auto& it) { write(it); }, command.form);
    std::string options;
    for (char number = 0; number < Settings::kOptions; ++number) {
      if (settings.has(static_cast<Settings::Option>(number))) options += number;
    }
    if (tape_) options += tape_option(*tape_);
    if (!options.empty()) out_.put(Token::options, options);
    out_.put(Token::endofcommand);
    if (const auto* writing = std::get_if<WriteFile>(&command.form)) out_.bytes += writing->data;
  }

 private:
  static std::string tape_option(const Tape& tape) {
    std::string bytes{kTapeOption, static_cast<char>(tape.transport), 0,
                      static_cast<char>(tape.file), static_cast<char>(tape.mode)};
    for (std::string name : {tape.old_name, tape.new_name}) {
      name.resize(kTapeNameBytes, ' ');
      bytes += name;
    }
    return bytes;
  }

  /// For the commands that have no query.
  void about(Token token, const ObjectName& object) {
    tree_.put(token);
    tree_.range(0, object);
  }
  void with_query(Token token, const Query& query, const ObjectName* result = nullptr,
                  std::size_t bits = 0, std::span<const Order> order = {}) {
    tree_.put(token);
    tree_.variables(query.variables);
    if (result != nullptr) tree_.range(query.variables.size(), *result);
    tree_.query(query, result != nullptr ? query.variables.size() : 0, bits, order);
  }
  void with_objects(const std::vector<ObjectName>& objects) {
    tree_.list(objects, [this](const ObjectName& it) {
      tree_.name(Token::characters, {text_of(it), it.place});
    });
    tree_.put(Token::qlend);
    tree_.root();
  }
  void with_options(const std::vector<Option>& options, std::size_t bits = 0) {
    tree_.put(Token::tlend);
    tree_.options(options);
    tree_.root(0, bits);
  }
  void with_index(Token token, const IndexName& index, bool unique,
                  const std::vector<Option>& options) {
    about(token, index.relation);
    tree_.attributes(index.attributes);
    tree_.options(options);
    tree_.root(0, (unique ? kUnique : 0U) | (index.clustered == true ? kClustered : 0U) |
                      (index.clustered ? 0U : kEitherKind));
  }
  /// A file of the IDM's is a with-node-option; a tape is a command-option; the host is neither.
  void add_medium(std::vector<Option>& options, std::string word, const Medium& medium) {
    if (const auto* file = std::get_if<ObjectName>(&medium))
      options.push_back({{std::move(word), file->place}, text_of(*file)});
    if (const auto* tape = std::get_if<Tape>(&medium)) tape_ = *tape;
  }

  void write(const Retrieve& it) {
    const Token plain = it.is_audit ? Token::audit : Token::retrieve;
    const Token storing = it.is_audit ? Token::audit_into : Token::retrieve_into;
    const ObjectName into{it.into.value_or(Name{})};
    with_query(it.into ? storing : plain, it.query, it.into ? &into : nullptr,
               it.unique ? kUnique : 0U, it.order);
  }
  void write(const Append& it) { with_query(Token::append, it.query, &it.relation); }
  void write(const Replace& it) { with_query(Token::replace, it.query); }
  void write(const Delete& it) { with_query(Token::remove, it.query); }
  void write(const DestroyWhere& it) { with_query(Token::destroy, it.query); }
  void write(const CreateView& it) {
    const ObjectName name{it.name};
    with_query(Token::view, it.query, &name);
  }
  void write(const Truncate& it) {
    tree_.put(Token::truncate);
    with_objects(it.relations);
  }
  void write(const Destroy& it) {
    tree_.put(Token::destroy);
    with_objects(it.objects);
  }
  void write(const Execute& it) {
    if (it.command.id != 0) {
      out_.put(Token::execp, static_cast<std::int64_t>(it.command.id));
    } else {
      tree_.name(Token::exec, {text_of(it.command), it.command.place});
    }
    for (const auto& [name, value] : it.arguments) {
      if (!name.text.empty()) tree_.name(Token::param, name);
      tree_.node({value, name.place});
    }
  }
  void write(const CreateRelation& it) {
    about(Token::create, {it.name});
    tree_.put(Token::tlend);
    for (const auto& each : it.attributes | std::views::reverse) {
      tree_.list(each.second.numbers, [this](int number) { out_.put_number(number); });
      tree_.name(Token::type, each.second.name);
      tree_.name(Token::resattr, each.first);
    }
    tree_.options(it.options);
    tree_.root();
  }
  void write(const Define& it) {
    tree_.name(it.is_program ? Token::definep : Token::define, it.name);
    for (const StoredStep& step : it.steps)
      std::visit([this](const auto& each) { write(each); }, step);
  }
  void write(const CreateIndex& it) {
    with_index(Token::indcreate, it.index, it.unique, it.options);
  }
  void write(const DestroyIndex& it) { with_index(Token::inddestroy, it.index, false, {}); }
  void write(const Associate& it) {
    about(Token::associate, it.object);
    tree_.attributes(it.attribute ? std::vector{*it.attribute} : std::vector<Name>{});
    tree_.names(it.text ? std::vector<Name>{{*it.text}, {it.key}} : std::vector<Name>{});
    tree_.root();
  }
  void write(const Protect& it) {
    tree_.put(it.permits ? Token::permit : Token::deny);
    if (it.object) tree_.range(0, *it.object);
    tree_.attributes(it.attributes);
    tree_.names(it.users);
    for (const auto& [mode, rights] : protect_modes()) {
      if (rights == it.rights) tree_.root(0, mode);
    }
  }
  void write(const CreateDatabase& it) {
    tree_.name(Token::dbcreate, it.name);
    if (!it.options.empty()) with_options(it.options);
  }
  void write(const ExtendDatabase& it) {
    tree_.name(Token::extend, it.name);
    with_options(it.options);
  }
  void write(const DestroyDatabase& it) {
    tree_.put(Token::dbdestroy);
    tree_.list(it.names, [this](const Name& name) { tree_.name(Token::characters, name); });
    tree_.put(Token::qlend);
    tree_.root();
  }
  void write(const Dump& it) {
    tree_.name(is_given(it.full) ? Token::dumpdb : Token::dumpxact, it.database);
    std::vector<Option> options;
    add_medium(options, "log", it.log);
    add_medium(options, "file", it.full);
    with_options(options, is_given(it.log) ? 0U : kWithoutLog);
  }
  void write(const LoadDatabase& it) {
    tree_.name(Token::loaddb, it.database);
    std::vector<Option> options;
    add_medium(options, "file", it.from);
    with_options(options);
  }
  void write(const LoadTransaction& it) {
    tree_.name(Token::loadxact, it.database);
    tree_.range(0, {it.log});
    std::vector<Option> options;
    add_medium(options, "log", it.from);
    with_options(options);
  }
  void write(const RollForward& it) {
    tree_.name(Token::rollforward, it.database);
    tree_.range(0, {it.source});
    tree_.list(it.until ? std::vector{*it.until} : std::vector<base::Time>{},
               [this](base::Time until) { out_.put(Token::text, base::format_moment(until)); });
    tree_.put(Token::qlend);
    tree_.root();
  }
  void write(const Copy& it) {
    tree_.name(it.is_out ? Token::copyout : Token::copyin, it.database);
    with_objects(it.relations);
    if (const auto* tape = std::get_if<Tape>(&it.medium)) tape_ = *tape;
  }
  void write(const CreateFile& it) {
    about(Token::filecreate, {it.name});
    with_options(it.options);
  }
  void write(const OpenFile& it) {
    tree_.put({Token::fileopen, {it.mode}, text_of(it.file)}, it.file.place);
  }
  void write(const CloseFile& it) { out_.put(Token::fileclose, it.number); }
  void write(const ReadFile& it) {
    out_.put(Token::fileread, it.number);
    out_.put_number(it.offset);
    out_.put_number(it.count);
  }
  void write(const WriteFile& it) {
    out_.put(it.ends_file ? Token::fileeof : Token::filewrite, it.number);
    out_.put_number(it.offset);
    out_.put_number(std::ssize(it.data));
  }
  void write(const SetClock& it) {
    out_.put(it.is_date ? Token::setdate : Token::settime, it.value);
  }
  void write(const NewPassword& it) { out_.put(Token::newpassword, it.password); }
  void write(const Open& it) { tree_.name(Token::dbopen, it.name); }
  void write(const Help& it) {
    tree_.name(Token::help, it.object ? Name{text_of(*it.object), it.object->place} : Name{});
  }
  void write(const Close& it) { out_.put(it.ends_dbin ? Token::exitidm : Token::dbclose); }
  void write(const Reopen& /*it*/) { out_.put(Token::reopen); }
  void write(const Reconfigure& /*it*/) { out_.put(Token::configure); }
  void write(const Sync& /*it*/) { out_.put(Token::sync); }
  void write(const BeginTransaction& /*it*/) { out_.put(Token::beginxact); }
  void write(const EndTransaction& /*it*/) { out_.put(Token::endxact); }
  void write(const AbortTransaction& /*it*/) { out_.put(Token::abortxact); }
  static void write(const Set& /*it*/) { throw bad_tokens("set and unset are for the host"); }

  TokenWriter& out_;
  TreeWriter tree_;
  std::optional<Tape> tape_;
};

}  // namespace

void write_login(TokenWriter& out, const Login& login) {
  if (login.name) out.put(Token::huname, *login.name);
  if (login.password) out.put(Token::password, *login.password);
  if (login.wait) out.put(Token::wait, std::min<std::int64_t>(login.wait->count(), INT32_MAX));
}

void write_command(TokenWriter& out, const Command& command, const Settings& options,
                   std::vector<base::Place>* places) {
  CommandWriter{out, places}.whole(command, options);
}

}  // namespace reliquary::machine::wire
