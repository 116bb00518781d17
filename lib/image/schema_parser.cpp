#include <algorithm>
#include <functional>
#include <set>

#include "base/whole_number.h"
#include "image/schema.h"
#include "table/catalog.h"

namespace reliquary::image {
namespace {

using base::Error;
using base::Fault;
using base::Token;

constexpr std::size_t kMostItems = 1200;
constexpr std::size_t kMostSets = 240;
constexpr std::int64_t kMostMasterPaths = 64;
constexpr std::size_t kMostDetailPaths = 16;
constexpr std::size_t kMostSubItems = 255;
constexpr std::size_t kLargestItem = 2047;  // In halfwords, as is the next.
constexpr std::size_t kLargestEntry = 2378;

const base::Lexicon& lexicon() {
  static const base::Lexicon it{.name_extras = "+-*/?'#%&@",
                                .symbols = {";", ",", ":", "(", ")", "/", "!", "%", "."},
                                .comment_start = "<<",
                                .comment_end = ">>"};
  return it;
}

/// False unless `text` is as in `12I2`.
bool parse_type(std::string_view text, Item& item) {
  const std::size_t letter = text.find_first_not_of("0123456789");
  if (letter == std::string_view::npos) return false;
  const auto figure = [](std::string_view digits) -> std::size_t {
    return digits.empty() ? 1 : base::parse_whole_number<std::uint16_t>(digits).value_or(0);
  };
  item.count = figure(text.substr(0, letter));
  item.type = text[letter];
  item.length = figure(text.substr(letter + 1));
  return std::string_view{"EIJKRUXZP"}.find(item.type) != std::string_view::npos &&
         item.count > 0 && item.length > 0;
}

class Parser {
 public:
  Parser(base::Source& source, const base::Warn& warn)
      : text_{source, errors_}, in_{text_.source(), lexicon()}, warn_{warn} {}

  Schema parse() {
    bool is_whole = true;
    try {
      parse_parts();
    } catch (const Error& error) {
      errors_.add(error);
      is_whole = false;
    } catch (const Enough&) {
      is_whole = false;
    }
    if (text_.failure())
      throw Error{*text_.failure()}.advise(
          text_.failure()->fault() == Fault::syntax
              ? "or name its character set, as in --encoding HP-ROMAN8"
              : "");
    errors_.raise(is_whole ? "nothing was created"
                           : "the rest was not read, and nothing was created");
    const Controls& controls = text_.controls();
    root_.block_max = controls.block_max;
    root_.is_jumbo = controls.is_jumbo;
    root_.allows_odd_packed = controls.allows_odd_packed;
    return {std::move(root_), std::move(passwords_), controls, text_.listing()};
  }

 private:
  struct Enough : std::exception {};

  /// A set's own places, for errors that show only later.
  struct Declared {
    base::Place key;
    std::size_t paths = 0;
    bool is_sound = true;
  };

  template <class... Args>
  void complain(const base::Place& place, fmt::format_string<Args...> format, Args&&... args) {
    errors_.add(Error{Fault::syntax, format, std::forward<Args>(args)...}.at(place));
  }

  bool at_label(std::string_view word, std::string_view brief = {}) {
    return (in_.peek().is(word) || (!brief.empty() && in_.peek().is(brief))) && in_.peek(1).is(":");
  }

  bool accept_label(std::string_view word, std::string_view brief = {}) {
    if (!at_label(word, brief)) return false;
    in_.take();
    in_.take();
    return true;
  }

  bool at_finish() { return in_.at_end() || (in_.peek().is("END") && !in_.peek(1).is(",")); }

  bool at_any_label() { return in_.peek().is_name() && in_.peek(1).is(":"); }

  bool has_enough_errors() const {
    return errors_.is_full() || std::cmp_greater(errors_.size(), text_.controls().errors);
  }

  /// Parses what a semicolon ends. After an error it goes on from there, and returns false.
  bool statement(const std::function<void()>& parse) {
    if (has_enough_errors()) throw Enough{};
    try {
      parse();
      in_.expect(";");
      return true;
    } catch (const Error& error) {
      errors_.add(error);
    }
    for (int strays = 0;;) {
      try {
        if (at_finish() || at_any_label() || in_.take().is(";")) return false;
      } catch (const Error&) {
        if (++strays == 100) throw;
      }
    }
  }

  void parse_parts() {
    statement([&] { parse_heading(); });
    if (accept_label("PASSWORDS")) {
      while (!at_finish() && !at_any_label()) statement([&] { parse_password(); });
    }
    if (!accept_label("ITEMS")) throw in_.expected("ITEMS:");
    while (!at_finish() && !at_any_label()) statement([&] { parse_item(); });
    if (!accept_label("SETS")) throw in_.expected("SETS:");
    do parse_set();
    while (!at_finish());
    check_path_counts();
    if (!in_.accept("END")) throw in_.expected("END.");
    in_.expect(".");
    if (!in_.take_run({}).text.empty()) warn_("what follows END. was not read");
  }

  Token take_name(std::string_view what) {
    Token name = in_.expect_name(what);
    name.text = base::upper_case(name.text);
    if (name.text.size() > kLongestName || !base::is_letter(name.text.front()) ||
        std::ranges::any_of(name.text, [](char c) { return (c & '\x80') != 0; }))
      complain(name.place, "a name is a letter and up to {} more ASCII characters",
               kLongestName - 1);
    return name;
  }

  void parse_heading() {
    in_.expect("BEGIN");
    if (!in_.accept("DATABASE")) {
      in_.expect("DATA");
      in_.expect("BASE");
    }
    const Token name = take_name("the database's name");
    root_.name = name.text;
    if (name.text.find_first_of("+*/?'#%&@") != std::string::npos)
      complain(name.place, "a database's name has only letters, digits, - and _");
    if (!in_.accept(",")) return;
    if (!accept_label("LANGUAGE")) throw in_.expected("LANGUAGE:");
    if (in_.peek().kind == Token::Kind::symbol) throw in_.expected("a language");
    const Token given = in_.take();
    const auto found = std::ranges::find_if(languages(), [&](const Language& it) {
      return given.is(it.name) || given.text == std::to_string(it.number);
    });
    if (found == languages().end())
      return complain(given.place, "there is no language {}{}", base::quote(given.text),
                      base::suggest(base::names_of(languages()), given.text));
    root_.language = static_cast<std::size_t>(found - languages().begin());
    if (found->number != 0) warn_("the language is kept, but text is sorted by its bytes");
  }

  void parse_password() {
    const base::Place place = in_.peek().place;
    const auto user_class = static_cast<int>(take_number(in_, "a class", 1, kClasses - 1));
    const Token password = in_.take_run(";");
    if (!password.text.empty()) {
      text_.hide(password);
      base::at_place(password.place, [&] { check_password(password.text, "password"); });
    }
    if (!passwords_.emplace(user_class, password.text).second)
      complain(place, "class {} is listed twice", user_class);
  }

  std::optional<ClassLists> parse_classes() {
    if (!in_.accept("(")) return std::nullopt;
    const auto list = [&](std::string_view end) {
      std::bitset<kClasses> classes;
      for (bool more = !in_.peek().is(end); more; more = in_.accept(","))
        classes.set(static_cast<std::size_t>(take_number(in_, "a class", 0, kClasses - 1)));
      in_.expect(end);
      return classes;
    };
    return ClassLists{list("/"), list(")")};
  }

  void parse_item() {
    const Token name = take_name("an item's name");
    if (position_of(root_.items, name.text) || !flawed_.insert(name.text).second)
      complain(name.place, "the item {} is declared twice", name.text);
    if (root_.items.size() == kMostItems)
      throw Error{Fault::limit, "a database may have at most {} items", kMostItems}.at(name.place);
    in_.expect(",");
    if (in_.peek().kind == Token::Kind::symbol || in_.at_end())
      throw in_.expected("a type, such as X20");
    Token type = in_.take();
    if (std::ranges::all_of(type.text, base::is_digit) && in_.peek().is_name())
      type.text += in_.take().text;
    if (base::is_letter(type.text.back()) && in_.peek().kind == Token::Kind::number)
      type.text += in_.take().text;
    Item item{name.text};
    if (!parse_type(base::upper_case(type.text), item))
      throw Error{
          Fault::syntax,
          "{} is not a type: give a count if need be, one of E I J K P R U X Z, and a length",
          base::quote(type.text)}
          .at(type.place);
    base::at_place(type.place, [&] { check_size(item); });
    item.classes = parse_classes();
    flawed_.erase(item.name);
    root_.items.push_back(std::move(item));
  }

  void check_size(const Item& item) const {
    if (item.count > kMostSubItems || item.size() > 2 * kLargestItem)
      throw Error{Fault::limit, "an item may have at most {} sub-items, and {} halfwords",
                  kMostSubItems, kLargestItem};
    if (item.count * item.nibbles() % 4 != 0)
      throw Error{Fault::syntax, "{} does not fill a whole number of halfwords", item.type_name()};
    if (item.nibbles() % 2 != 0 && !text_.controls().allows_odd_packed)
      throw Error{Fault::syntax, "an odd length for P needs $CONTROL ODDPALLOWED"};
  }

  void parse_set() {
    if (!accept_label("NAME", "N")) {
      errors_.add(in_.expected("NAME and a colon"));
      in_.take();
      in_.accept(":");
    }
    if (root_.sets.size() == kMostSets)
      throw Error{Fault::limit, "a database may have at most {} sets", kMostSets}.at(
          in_.peek().place);
    Set set;
    declared_.emplace_back();
    const auto part = [&](std::string_view label, std::string_view brief, const auto& parse) {
      return statement([&] {
        if (!accept_label(label, brief) && !accept_label(label, label.substr(0, 3)))
          throw in_.expected(fmt::format("{} and a colon", label));
        parse();
      });
    };
    const bool is_named = statement([&] { parse_set_name(set); });
    is_kind_known_ = is_named;
    const bool has_entry = part("ENTRY", "E", [&] { parse_entry(set); });
    part("CAPACITY", "C", [&] { parse_capacity(set); });
    declared_.back().is_sound &= is_named && has_entry;
    root_.sets.push_back(std::move(set));
  }

  void parse_set_name(Set& set) {
    const Token name = take_name("a set's name");
    set.name = name.text;
    if (position_of(root_.sets, name.text))
      complain(name.place, "the set {} is declared twice", name.text);
    in_.expect(",");
    const Token kind = in_.expect_name("MANUAL, AUTOMATIC or DETAIL");
    // A slash may be part of a name, so the scanner does not stop at it.
    std::string words = base::upper_case(kind.text);
    if (in_.peek().is("/")) words += in_.take().text;
    if (words.ends_with('/')) words += base::upper_case(in_.expect_name("INDEXED").text);
    set.is_indexed = words.ends_with("/INDEXED");
    const std::string word = words.substr(0, set.is_indexed ? words.rfind('/') : words.size());
    const base::Names kinds{"MANUAL", "AUTOMATIC", "DETAIL", "M", "A", "D", "AUTO"};
    if (std::ranges::count(kinds, word) == 0)
      throw Error{Fault::syntax,
                  "a set is MANUAL, AUTOMATIC or DETAIL, and a master may be /INDEXED; not {}",
                  base::quote(words)}
          .at(kind.place);
    set.kind = static_cast<Set::Kind>(word.front());
    if (set.is_indexed && !set.is_master()) complain(kind.place, "only a master can be INDEXED");
    set.classes = parse_classes();
    if (!in_.accept(",")) return;
    if (in_.peek().kind == Token::Kind::symbol) throw in_.expected("a device class");
    set.device = base::upper_case(in_.take().text);
  }

  /// Nothing if there is none, which is an error unless one has been reported for it already.
  template <class Named>
  std::optional<std::size_t> look_up(const std::vector<Named>& all, const Token& name,
                                     std::string_view what) {
    const auto found = position_of(all, name.text);
    if (!found && !flawed_.contains(name.text))
      complain(name.place, "no {} {} has been declared{}", what, name.text,
               base::suggest(base::names_of(all), name.text));
    declared_.back().is_sound &= found.has_value();
    return found;
  }

  void parse_entry(Set& set) {
    const base::Place start = in_.peek().place;
    std::map<std::size_t, Token> sort_items;  // By path.
    std::optional<std::size_t> primary;
    do {
      const Token name = take_name("an item's name");
      const bool is_added = add_field(set, name);
      if (!in_.accept("(")) continue;
      if (!is_kind_known_)
        set.kind = in_.peek().kind == Token::Kind::number ? Set::Kind::manual : Set::Kind::detail;
      if (is_added && root_.item_of(set.fields.back()).count > 1)
        complain(name.place, "{} is compound, so it cannot be a key or a search item", name.text);
      if (set.is_master()) {
        parse_key(set, name);
      } else {
        parse_path(set, is_added, primary, sort_items);
      }
      in_.expect(")");
    } while (in_.accept(","));
    if (!in_.peek().is(";")) throw in_.expected("\",\" or \";\"");
    if (!declared_.back().is_sound || !is_kind_known_) return;
    for (const auto& [path, name] : sort_items) add_sort_item(set, set.paths[path], name);
    const auto unsorted =
        std::ranges::find_if(set.paths, [](const Path& it) { return !it.sort_field; });
    set.primary = primary.value_or(
        unsorted == set.paths.end() ? 0 : static_cast<std::size_t>(unsorted - set.paths.begin()));
    check_entry(set, start);
  }

  bool add_field(Set& set, const Token& name) {
    const auto item = look_up(root_.items, name, "item");
    if (!item) return false;
    if (set.field_of(*item))
      throw Error{Fault::syntax, "{} is in this entry twice", name.text}.at(name.place);
    if (set.fields.size() == kMostFields)
      throw Error{Fault::limit, "an entry may have at most {} items", kMostFields}.at(name.place);
    const bool is_first = set.fields.empty();
    set.fields.push_back(
        {*item, is_first ? 0 : set.entry_size(), root_.items[*item].size(),
         is_first ? 0 : set.fields.back().column + root_.item_of(set.fields.back()).columns()});
    return true;
  }

  void parse_key(Set& set, const Token& name) {
    const std::int64_t least = set.kind == Set::Kind::automatic ? 1 : 0;
    set.path_count =
        static_cast<std::size_t>(take_number(in_, "a path count", least, kMostMasterPaths));
    if (std::exchange(declared_.back().key, name.place))
      complain(name.place, "a master has only one key item");
    set.key = set.fields.size() - 1;
  }

  void parse_path(Set& set, bool has_field, std::optional<std::size_t>& primary,
                  std::map<std::size_t, Token>& sort_items) {
    const base::Place start = in_.peek().place;
    if (in_.accept("!") && std::exchange(primary, set.paths.size()))
      complain(start, "a detail has only one primary path");
    const Token name = take_name("a master's name");
    if (in_.accept("(")) {
      sort_items[set.paths.size()] = take_name("a sort item");
      in_.expect(")");
    }
    const auto master = look_up(root_.sets, name, "master");
    if (!master) return;
    const Set& owner = root_.sets[*master];
    ++declared_[*master].paths;
    if (!has_field || !declared_[*master].is_sound) {
      declared_.back().is_sound = false;
      return;
    }
    if (!owner.is_master())
      throw Error{Fault::syntax, "{} is a detail, not a master", name.text}.at(name.place);
    const Item& key = root_.item_of(owner.fields[owner.key]);
    const Item& item = root_.item_of(set.fields.back());
    if (item.type != key.type || item.length != key.length)
      complain(name.place, "{} is {}, but the key of {} is {}", item.name, item.type_name(),
               owner.name, key.type_name());
    if (set.paths.size() == kMostDetailPaths)
      complain(name.place, "a detail may have at most {} paths", kMostDetailPaths);
    set.paths.push_back({set.fields.size() - 1, *master});
    set.path_count = set.paths.size();
  }

  void add_sort_item(Set& set, Path& path, const Token& name) {
    const auto item = position_of(root_.items, name.text);
    path.sort_field = item ? set.field_of(*item) : std::nullopt;
    if (!path.sort_field) {
      complain(name.place, "the sort item {} is not in this entry", name.text);
    } else if (path.sort_field == path.field) {
      complain(name.place, "{} cannot sort its own path", name.text);
    } else if (std::string_view{"EPRZ"}.find(root_.items[*item].type) != std::string_view::npos) {
      warn_(fmt::format("{} sorts by its bytes, so negative numbers will be out of order",
                        name.text));
    }
  }

  void check_entry(const Set& set, const base::Place& place) {
    const std::size_t before = errors_.size();
    if (set.is_master() && !declared_.back().key)
      complain(place, "a master needs a key item, with its path count in parentheses");
    if (set.kind == Set::Kind::automatic && set.fields.size() > 1)
      complain(place, "an automatic master has no item but its key");
    if (set.entry_size() > 2 * kLargestEntry)
      complain(place, "an entry may have at most {} halfwords, not {}", kLargestEntry,
               set.entry_size() / 2);
    std::set<std::string> columns;
    for (const Field& field : set.fields) {
      const Item& item = root_.item_of(field);
      for (std::size_t column = 0; column < item.columns(); ++column) {
        if (!columns.insert(item.column_name(column)).second)
          complain(place, "two columns would be named {}", item.column_name(column));
      }
    }
    if (columns.size() >= table::kMaxColumns)
      complain(place, "an entry may have at most {} sub-items", table::kMaxColumns - 1);
    declared_.back().is_sound &= errors_.size() == before;
  }

  void parse_capacity(Set& set) {
    set.capacity = take_number(in_, "a capacity", 1, kUnlimited);
    if (in_.accept("(")) {
      set.blocking = take_number(in_, "a blocking factor", 1, UINT8_MAX);
      in_.expect(")");
    }
    if (in_.accept(",")) set.initial = take_number(in_, "an initial capacity", 0, set.capacity);
    if (!in_.accept(",")) return;
    set.increment = take_number(in_, "an increment", 0, kUnlimited);
    set.is_increment_percent = in_.accept("%");
  }

  void check_path_counts() {
    // A detail that could not be read may have had any paths.
    const bool are_all_known = std::ranges::all_of(declared_, &Declared::is_sound);
    for (std::size_t at = 0; at < root_.sets.size(); ++at) {
      const Set& set = root_.sets[at];
      const auto& [key, paths, is_sound] = declared_[at];
      if (set.is_master() && is_sound && paths != set.path_count &&
          (are_all_known || paths > set.path_count))
        complain(key, "{} has a path count of {}, but the details give it {}", set.name,
                 set.path_count, paths);
    }
  }

  base::ErrorList errors_;
  SchemaText text_;
  base::Scanner in_;
  const base::Warn& warn_;
  Root root_;
  Passwords passwords_;
  std::set<std::string> flawed_;  ///< Items whose declarations have errors.
  std::vector<Declared> declared_;
  bool is_kind_known_ = true;
};

}  // namespace

Schema compile_schema(base::Source& source, const base::Warn& warn) {
  return Parser{source, warn}.parse();
}

void check_password(std::string_view password, std::string_view what) {
  const auto is_usable = [](char c) { return c > ' ' && c <= '~' && c != ';' && c != '/'; };
  if (password.size() > kLongestPassword || !std::ranges::all_of(password, is_usable))
    throw Error{Fault::bad_value, "a {} is up to {} ASCII characters, with no blank, ; or /", what,
                kLongestPassword};
}

}  // namespace reliquary::image
