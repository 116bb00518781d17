// The part of Processor that reads a command, and sees that it may be run.

#include "cmd/prime/processor.h"

#include <sys/resource.h>

#include <algorithm>

#include "base/output_file.h"
#include "base/process.h"
#include "table/rights.h"

namespace reliquary::prime {
namespace {

using base::Error;
using base::Fault;

constexpr std::size_t kShortest = 3;
constexpr std::array<std::string_view, 3> kLogs{"AFTER-IMAGING", "BEFORE-IMAGING", "LOGGING"};

bool abbreviates(std::string_view word, std::string_view full) {
  return word.size() >= std::min(kShortest, full.size()) &&
         base::equal_ignoring_case(word, full.substr(0, word.size()));
}

/// What this process has used so far.
struct Timings {
  std::chrono::steady_clock::time_point time = std::chrono::steady_clock::now();
  std::clock_t processor = std::clock();
  long blocks = 0;

  Timings() {
    if (rusage usage{}; ::getrusage(RUSAGE_SELF, &usage) == 0)
      blocks = usage.ru_inblock + usage.ru_oublock;
  }
  std::string since(const Timings& start) const {
    return fmt::format("ELAPSED {:.2f}  CPU {:.2f}  DISK {} KB",
                       std::chrono::duration<double>{time - start.time}.count(),
                       static_cast<double>(processor - start.processor) / CLOCKS_PER_SEC,
                       (blocks - start.blocks) / 2);
  }
};

}  // namespace

std::span<const Processor::Form> Processor::forms() {
  using enum Needs;
  using P = Processor;
  static const std::vector<Form> kForms = [] {
    std::vector<Form> all{{"ADD", "SCHEMA", nothing, &P::add_schema, "", "TO"},
                          {"ALLOW", "SCHEMA", to_change, &P::allow},
                          {"DISALLOW", "SCHEMA", to_change, &P::allow},
                          {"DELETE", "SCHEMA", to_change, &P::delete_schema},
                          {"LOCK", "SCHEMA", any_to_change, &P::lock},
                          {"UNLOCK", "SCHEMA", any_to_change, &P::lock},
                          {"RENAME", "SCHEMA", to_change, &P::rename, "", "TO"},
                          {"RESTORE", "SCHEMA", nothing, &P::restore},
                          {"SAVE", "SCHEMA", any_to_change, &P::save},
                          {"VERIFY", "SCHEMA", any_to_show, &P::verify_schema},
                          {"VERIFY", "SCHEMAS", nothing, &P::verify_schemas},
                          {"ALLOCATE", "FILES", to_change, &P::allocate},
                          {"CLEAR", "FILES", to_change, &P::clear_files},
                          {"DELETE", "FILES", to_change, &P::clear_files},
                          {"EXPAND", "FILES", to_change, &P::pack},
                          {"VERIFY", "FILES", any_to_show, &P::verify_files},
                          {"PACK", "AREA", to_change, &P::pack, "area"},
                          {"PACK", "CALC", to_change, &P::pack, "record"}};
    for (const auto& [one, many, name] : {std::array<std::string_view, 3>{"AREA", "AREAS", "area"},
                                          {"CALC", "CALCS", "record"},
                                          {"SET", "SETS", "set"}}) {
      for (const std::string_view verb : {"LOAD", "UNLOAD"})
        all.push_back({verb, one, to_change, &P::load_or_unload, name});
      all.insert(all.end(), {{"VERIFY", one, to_show, &P::verify_constructs, name},
                             {"VERIFY", many, to_show, &P::verify_constructs}});
    }
    for (const std::string_view log : kLogs) {
      all.insert(all.end(), {{"CLEAR", log, to_change, &P::clear_log},
                             {"START", log, to_change, &P::switch_log},
                             {"STOP", log, to_change, &P::switch_log},
                             {"VERIFY", log, any_to_show, &P::verify_log}});
    }
    for (const std::string_view verb : {"ALLOCATE", "CHANGE", "DELETE", "VERIFY"}) {
      const bool sets = verb == "ALLOCATE" || verb == "CHANGE";
      all.insert(all.end(), {{verb, "KEY", keys, &P::keys, "lock", sets ? "IS" : ""},
                             {verb, "KEYS", keys, &P::keys, "", sets ? "ARE" : ""}});
    }
    all.insert(all.end(), {{"DELETE", "SUBSCHEMA", to_change, &P::delete_subschemas, "subschema"},
                           {"VERIFY", "SUBSCHEMA", to_show, &P::verify_subschemas, "subschema"},
                           {"DELETE", "SUBSCHEMAS", to_change, &P::delete_subschemas},
                           {"VERIFY", "SUBSCHEMAS", to_show, &P::verify_subschemas},
                           {"ADD", "ADMINISTRATOR", to_change, &P::administrators, "user", "AS"},
                           {"DELETE", "ADMINISTRATOR", to_change, &P::administrators, "user"},
                           {"VERIFY", "ADMINISTRATORS", to_show, &P::verify_administrators},
                           {"CLEAR", "LISTING", nothing, &P::listing},
                           {"SAVE", "LISTING", nothing, &P::listing, "[file]"},
                           {"ADVANCE", "TAPE", nothing, &P::move_tape},
                           {"CHANGE", "TAPE", nothing, &P::move_tape, "[file]"},
                           {"VERIFY", "TAPE", nothing, &P::verify_tape},
                           {"QUIT", "", nothing, &P::quit}});
    return all;
  }();
  return kForms;
}

std::string Processor::help() {
  std::string text = "A command is VERB [OBJECT [name]] [OF SCHEMA name], or QUIT:";
  base::Names seen{""};
  for (const Form& form : forms()) {
    if (std::ranges::count(seen, form.object) > 0) continue;
    seen.push_back(form.object);
    text += fmt::format("\n  {:<22}", fmt::format("{} {}", form.object, form.name));
    for (const Form& other : forms())
      text += other.object == form.object ? fmt::format(" {}", other.verb) : "";
  }
  return text;
}

std::vector<std::string> Processor::names() {
  std::set<std::string> all;
  for (const Form& form : forms()) all.insert({std::string{form.verb}, std::string{form.object}});
  return {std::next(all.begin()), all.end()};
}

Processor::Processor(const cli::Command& command, table::Options options,
                     const std::optional<std::string>& tape, bool aborts)
    : command_{command}, options_{std::move(options)}, aborts_{aborts} {
  if (tape) tape_.emplace(*tape);
}

std::string Processor::prompt() const {
  return current_ ? fmt::format("SCHEMA {} READY ", name_of_schema(*current_)) : "READY ";
}

/// The schema may be named after it, too.
void Processor::take_tail(Request& request, cli::Words words) {
  const auto ends_with = [&](std::string_view word) {
    return words.size() > 1 && base::equal_ignoring_case(words.back(), word) &&
           (words.pop_back(), true);
  };
  request.tail = words;
  if (words.size() < 3) return;
  const std::string name = words.back();
  words.pop_back();
  ends_with("SCHEMA");
  if (!ends_with("OF")) return;
  request.schema = name;
  request.tail = std::move(words);
}

Processor::Request Processor::parse(const cli::Words& words) {
  auto next = words.begin() + 1;
  const auto accept = [&](std::string_view word) {
    return next != words.end() && base::equal_ignoring_case(*next, word) && (++next, true);
  };
  const std::string verb = base::equal_ignoring_case(words.front(), "Q") ? "QUIT" : words.front();
  std::vector<const Form*> possible;
  for (const Form& form : forms()) {
    if (abbreviates(verb, form.verb)) possible.push_back(&form);
  }
  if (possible.empty()) {
    base::Names verbs;
    std::ranges::transform(forms(), std::back_inserter(verbs), &Form::verb);
    throw Error{Fault::syntax, "{} is not a verb{}", base::quote(verb), base::suggest(verbs, verb)};
  }
  for (const Form* other : possible) {
    if (other->verb != possible.front()->verb)
      throw Error{Fault::syntax, "{} could be {} or {}", base::quote(verb), possible.front()->verb,
                  other->verb};
  }
  if (possible.front()->verb.ends_with("ALLOW") && accept("CONCURRENT")) accept("UPDATE");
  const auto object = std::ranges::find_if(possible, [&](const Form* it) {
    return next != words.end() && !it->object.empty() && abbreviates(*next, it->object);
  });
  Request request{object != possible.end() ? *object : possible.front()};
  const Form& form = *request.form;
  if (object != possible.end()) ++next;
  if (object == possible.end() && form.object != "SCHEMA" && !form.object.empty()) {
    base::Names objects;
    std::ranges::transform(possible, std::back_inserter(objects), &Form::object);
    throw Error{Fault::syntax, "the object of {} is one of {}", form.verb,
                fmt::join(objects, ", ")};
  }
  if (form.object.ends_with("-IMAGING")) accept("IMAGING");
  if (form.object == "CALC" || form.object == "KEY") {
    accept("OF");
    accept(form.name);
  }
  if (!form.name.empty() && next != words.end() && !base::equal_ignoring_case(*next, "OF"))
    request.name = *next++;
  if (request.name.empty() && !form.name.empty() && !form.name.starts_with('['))
    throw Error{Fault::syntax, "{} {} needs the {}'s name", form.verb, form.object, form.name};
  const auto tail = std::find_if(next, words.end(), [&](const std::string& it) {
    return !form.tail.empty() && base::equal_ignoring_case(it, form.tail);
  });
  if (tail != words.end()) take_tail(request, {tail + 1, words.end()});
  if (form.needs != Needs::nothing || form.object == "SCHEMA") {
    const bool is_promised = int{accept("OF")} + int{accept("SCHEMA")} > 0;
    if (next != tail) request.schema = *next++;
    if (is_promised && !request.schema) throw Error{Fault::syntax, "the schema's name is missing"};
  }
  if (next != tail)
    throw Error{Fault::syntax, "{} {} has a word too many{}", form.verb, form.object,
                form.needs == Needs::keys ? "" : ": " + base::quote(*next)};
  return request;
}

void Processor::run(const std::string& line, const base::Place& place) {
  cli::for_each_request(line, [&](const cli::Words& words) {
    if (is_over_) return;
    // Neither the listing nor an error may show a key.
    const auto secret = std::ranges::find_if(words, [](const std::string& it) {
      return base::find_name({"IS", "ARE"}, it).has_value();
    });
    const std::string shown = cli::line_of({words.begin(), secret});
    dialogue_.record(prompt() + shown);
    const Timings start;
    try {
      perform(words);
    } catch (Error& error) {
      presence_.reset();
      subject_.reset();
      dialogue_.record(error.what());
      if (place)
        error.at({std::make_shared<base::SourceLine>(
            base::SourceLine{place.line->file, place.line->number, shown})});
      throw;
    }
    presence_.reset();
    subject_.reset();
    const std::string timings = Timings{}.since(start);
    dialogue_.record(timings);
    if (!is_over_) command_.note(timings);
  });
}

void Processor::perform(const cli::Words& words) {
  request_ = parse(words);
  if (request_.form->needs != Needs::nothing) open(request_.form->needs);
  (this->*request_.form->run)();
}

void Processor::open(Needs needs) {
  if (request_.schema) {
    // A later command must not fall on the schema before, if this one is not there.
    current_.reset();
    typed_keys_.clear();
    store::require_database(locate_schema(*request_.schema));
    current_ = locate_schema(*request_.schema);
  }
  if (!current_) throw Error{Fault::refused, "there is no current schema; add OF SCHEMA name"};
  const bool changes = needs != Needs::any_to_show && needs != Needs::to_show;
  Subject& it =
      subject_.emplace(Subject{open_schema(*current_, options_), name_of_schema(*current_)});
  const auto catalog = it.database.snapshot().view().catalog;
  if (!has_schema(*catalog) && (needs == Needs::any_to_show || needs == Needs::any_to_change)) {
    table::Options own = options_;
    own.heeds_claims = false;
    subject_.reset();
    subject_.emplace(Subject{table::Database::open(*current_, own), name_of_schema(*current_)});
    const table::Snapshot snapshot = database().snapshot();
    if (changes) table::require_administrator(snapshot.view(), "do that");
    return;
  }
  it.schema = read_schema(*catalog, *current_);
  it.state = State::of(*catalog);
  if (changes && !it.database.holds_files() && !it.state.administrators.contains(base::user_name()))
    throw Error{Fault::refused, "permission denied: {} is not an administrator of {}",
                base::user_name(), it.name};
  require_key(needs == Needs::keys ? Act::locks : (changes ? Act::alter : Act::display));
}

void Processor::require_key(Act act) {
  const auto& listed = subject().state.administrators;
  if (listed.contains(base::user_name()) && listed.at(base::user_name())) return;
  const table::Access access = database().snapshot().view().catalog->access;
  for (bool has_asked = !dialogue_.is_at_terminal();; has_asked = true) {
    std::vector<std::string> keys = options_.keys;
    keys.insert(keys.end(), typed_keys_.begin(), typed_keys_.end());
    try {
      return require_schema_key(schema(), act, access, keys);
    } catch (const Error&) {
      if (has_asked) throw;
    }
    typed_keys_.push_back(dialogue_.ask(fmt::format("PRIVACY KEY FOR {}", name_of(act)), "", true));
  }
}

std::size_t Processor::named(const base::Names& names, std::string_view kind) {
  return position_of(names, {.text = request_.name}, subject().name, kind);
}

/// The one word after TO, or the like.
std::string Processor::tail_or_ask(std::string_view question) {
  const Form& form = *request_.form;
  if (request_.tail.size() > 1)
    throw Error{Fault::syntax, "one word follows {}; put quotes around one with blanks in it",
                form.tail};
  if (!request_.tail.empty()) return request_.tail.front();
  return dialogue_.ask(question,
                       fmt::format("{} {} needs {} and the {}", form.verb, form.object, form.tail,
                                   base::lower_case(question)),
                       form.needs == Needs::keys);
}

void Processor::listing() {
  if (is("CLEAR")) {
    dialogue_.clear_listing();
    return cli::print(dialogue_.listing());
  }
  const std::string path = !request_.name.empty()
                               ? request_.name
                               : dialogue_.ask("FILE NAME", "SAVE LISTING needs a file's name");
  if (current_) store::refuse_inside(*current_, path);
  base::OutputFile file{path};
  file.write(dialogue_.listing());
  file.commit();
}

}  // namespace reliquary::prime
