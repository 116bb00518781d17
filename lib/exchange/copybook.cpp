#include "exchange/copybook.h"

#include <map>
#include <set>

#include "base/names.h"
#include "exchange/copybook_parser.h"
#include "exchange/record_reader.h"

namespace reliquary::exchange {
namespace {

using base::Error;
using base::Fault;
using Usage = CobolItem::Usage;

std::size_t round_up(std::size_t size, std::size_t unit) { return (size + unit - 1) / unit * unit; }

bool has_named(const CobolEntry& entry, const std::vector<std::string>& names) {
  return std::ranges::any_of(names, [&](const std::string& name) {
    return base::find_name({entry.item.name}, name).has_value();
  });
}

/// Works out where each item of a copybook lies.
class Layout {
 public:
  explicit Layout(const CobolDialect& dialect) : dialect_{dialect} {}

  Copybook run(CobolEntry& all) {
    // Records share one area, as if each redefined the first.
    for (CobolEntry& entry : std::span{all.children}.subspan(1)) {
      if (entry.level == 1) entry.redefines = all.children.front().item.name + ' ';
    }
    place(all, 0);
    book_.length = all.item.size;
    emit(all, 0, "", "");
    for (const std::string& name : dialect_.redefines) {
      if (!base::find_name({chosen_.begin(), chosen_.end()}, name))
        throw Error{Fault::not_found, "no item in use that shares its bytes is called {}",
                    base::quote(name)};
    }
    // Items of the same name are told apart by their groups.
    std::map<std::string, int> uses;
    for (const CobolItem& item : book_.items) ++uses[base::lower_case(item.name)];
    for (std::size_t at = 0; at < book_.items.size(); ++at) {
      if (std::string& name = book_.items[at].name; uses[base::lower_case(name)] > 1)
        name.insert(0, groups_[at]);
    }
    return std::move(book_);
  }

 private:
  void size_elementary(CobolEntry& entry) const {
    CobolItem& item = entry.item;
    if (!entry.has_picture && item.usage != Usage::real)
      throw Error{Fault::syntax, "this item needs a PICTURE"}.at(item.place);
    item.has_separate_sign =
        item.has_separate_sign && item.is_signed && item.usage == Usage::display;
    if (item.has_separate_sign) ++item.size;
    if (item.usage == Usage::packed) item.size = item.size / 2 + 1;
    if (item.usage == Usage::text && item.size > value::kMaxLength && !item.name.empty())
      throw Error{Fault::limit, "text has at most {} characters", value::kMaxLength}.at(item.place);
    if (item.usage != Usage::binary) return;
    if (item.digits > value::kMaxWordDigits)
      throw Error{Fault::limit, "a binary number has at most 18 digits"}.at(item.place);
    item.size =
        item.digits > 9
            ? 8
            : (item.digits > 4 ? 4 : (item.digits > 2 || !dialect_.has_byte_binaries ? 2 : 1));
  }

  /// Gives an entry its offset, at `offset` or just after, and its size. Returns its alignment.
  std::size_t place(CobolEntry& entry, std::size_t offset) const {
    CobolItem& item = entry.item;
    std::size_t alignment = 1;
    if (entry.children.empty()) {
      size_elementary(entry);
      if (entry.is_synchronized && item.usage == Usage::real) alignment = item.size;
      if (entry.is_synchronized && item.usage == Usage::binary)
        alignment = std::min<std::size_t>(item.size, 4);
      item.offset = round_up(offset, alignment);
      return alignment;
    }
    item.offset = offset;
    std::size_t end = offset;
    std::span<const CobolEntry> sharers;
    for (CobolEntry& child : entry.children) {
      const bool shares = !child.redefines.empty();
      if (shares && std::ranges::none_of(sharers, [&](const CobolEntry& it) {
            return has_named(it, {child.redefines});
          }))
        throw Error{Fault::syntax, "{} is not the item just before this one",
                    base::quote(child.redefines)}
            .at(child.item.place);
      sharers = {shares ? sharers.data() : &child, shares ? sharers.size() + 1 : 1};
      alignment = std::max(alignment, place(child, shares ? sharers.front().item.offset : end));
      end = std::max(
          end, child.item.offset + child.item.size * std::max<std::size_t>(child.occurrences, 1));
      if (end > kLongestRecord)
        throw Error{Fault::limit, "a record has at most {} bytes", kLongestRecord}.at(
            child.item.place);
    }
    item.size = round_up(end - offset, entry.occurrences > 0 ? alignment : 1);
    return alignment;
  }

  const CobolEntry& choose(std::span<const CobolEntry> sharers) {
    if (sharers.size() == 1) return sharers.front();
    const auto is_wanted = [&](const CobolEntry& it) { return has_named(it, dialect_.redefines); };
    if (std::ranges::count_if(sharers, is_wanted) > 1)
      throw Error{Fault::usage, "--redefines names two items that share their bytes"}.at(
          sharers.front().item.place);
    const auto wanted = std::ranges::find_if(sharers, is_wanted);
    const CobolEntry& chosen = wanted != sharers.end() ? *wanted : sharers.front();
    if (!chosen_.insert(chosen.item.name).second) return chosen;
    base::Names others;
    for (const CobolEntry& other : sharers) {
      if (&other != &chosen)
        others.emplace_back(other.item.name.empty() ? std::string_view{"FILLER"} : other.item.name);
    }
    book_.guesses.push_back({"shared bytes",
                             fmt::format("{}, not {}", chosen.item.name, fmt::join(others, " or ")),
                             "--redefines", wanted == sharers.end() && chosen.level == 1});
    return chosen;
  }

  /// `shift` is the distance from the first occurrence, and `groups` the names of those above it.
  void emit(const CobolEntry& entry, std::size_t shift, const std::string& groups,
            const std::string& subscripts) {
    const CobolItem& item = entry.item;
    for (std::size_t at = 0; at < std::max<std::size_t>(entry.occurrences, 1); ++at) {
      const std::string suffix =
          entry.occurrences > 0 ? fmt::format("{}_{}", subscripts, at + 1) : subscripts;
      const std::size_t before = book_.items.size();
      if (entry.children.empty() && !item.name.empty()) {
        if (before == kMostFields)
          throw Error{Fault::limit, "a record may have at most {} fields", kMostFields}.at(
              item.place);
        book_.items.emplace_back(item).name += suffix;
        book_.items.back().offset += shift + at * item.size;
        groups_.push_back(groups);
      }
      for (auto first = entry.children.begin(); first != entry.children.end();) {
        const auto end = std::find_if(first + 1, entry.children.end(),
                                      [](const CobolEntry& it) { return it.redefines.empty(); });
        emit(choose({first, end}), shift + at * item.size,
             entry.level <= 1 || item.name.empty() ? groups : groups + item.name + '-', suffix);
        first = end;
      }
      if (book_.items.size() == before) return;
    }
  }

  const CobolDialect& dialect_;
  Copybook book_;
  std::vector<std::string> groups_;  ///< For each item.
  std::set<std::string> chosen_;
};

}  // namespace

value::Type CobolItem::type() const {
  using value::Type;
  if (usage == Usage::text) return Type::text(static_cast<int>(size));
  if (usage == Usage::real) return Type::real(size == 4 ? 4 : 8);
  // COMP-5 uses all its bits, whatever its picture says.
  const int most =
      is_native ? Type::integer(static_cast<int>(8 * size) - (is_signed ? 1 : 0)).digits() : digits;
  if (scale != 0)
    return Type::decimal(std::min(std::max(most, scale) - std::min(scale, 0), value::kMaxDigits),
                         std::max(scale, 0));
  if (is_native && is_signed) return Type::integer(static_cast<int>(8 * size) - 1);
  return most > value::kMaxWordDigits ? Type::decimal(most, 0)
                                      : Type::integer(most > 9 ? 63 : (most > 4 ? 31 : 15));
}

Copybook Copybook::read(const CobolDialect& dialect) {
  base::Source source{base::TextInput{base::File::input(dialect.copybook)}};
  CobolEntry all = parse_copybook(source);
  Copybook book = all.children.empty() ? Copybook{} : Layout{dialect}.run(all);
  if (book.items.empty()) throw Error{Fault::syntax, "{} names no item", source.name()};
  if (dialect.record_length.value_or(book.length) < book.length ||
      dialect.record_length > kLongestRecord)
    throw Error{Fault::usage, "--record-length must be from {}, the copybook's, to {}", book.length,
                kLongestRecord};
  book.length = dialect.record_length.value_or(book.length);
  return book;
}

}  // namespace reliquary::exchange
