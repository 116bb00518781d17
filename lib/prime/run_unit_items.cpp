// The part of RunUnit that carries items between the work area and a record's tables.

#include <algorithm>

#include "prime/run_unit.h"
#include "table/index.h"
#include "table/sets.h"

namespace reliquary::prime {
namespace {

using value::Word;

constexpr std::size_t kMostRowsInPart = 1'000'000;

}  // namespace

value::Columns RunUnit::empty_row(const table::Table& table) const {
  value::Columns row;
  for (std::size_t column = 0; column < table.width(); ++column)
    row.emplace_back(table.layout_at(column)).push_missing();
  return row;
}

RunUnit::Image RunUnit::read_image(const Current& it) {
  const Record& record = schema_.records[it.record];
  Image image(record.parts.size());
  image.front()[{}] = {it.key, read_row(it.record, it.key).columns};
  const std::string prefix = table::owner_prefix(it.key);
  for (std::size_t part = 1; part < image.size(); ++part) {
    const table::Table& table = *tables_[it.record].parts[part];
    table::Finder& index = client_.reading().finder(table.indexes.front().id);
    table::Finder& rows = client_.reading().finder(table.id);
    for (bool more = index.seek_from({prefix}); more && index.key().starts_with(prefix);
         more = index.step(true)) {
      Row row{index.id(), value::Columns(table.width())};
      if (!rows.seek(row.id)) base::ByteReader::malformed();
      for (std::size_t column = 0; column < row.values.size(); ++column)
        rows.read(column, row.values[column]);
      Subscripts at;
      while (at.size() < record.parts[part].repeats.size())
        at.push_back(row.values[at.size() + 1].word(0));
      image[part][at] = std::move(row);
    }
  }
  return image;
}

/// Those that the counts in `image` call for, whether or not it has them.
void RunUnit::for_each_occurrence(std::size_t record, const Part& part, const Image& image,
                                  const std::function<void(const Subscripts&)>& visit) const {
  const std::vector<Item>& items = schema_.records[record].items;
  Subscripts at;
  std::size_t visits = 0;
  const std::function<void()> descend = [&] {
    if (++visits > kMostRowsInPart)
      throw Refusal{Reason::no_space, "{} occurs more than {} times in one record", part.name,
                    kMostRowsInPart};
    if (at.size() == part.repeats.size()) return visit(at);
    const Item& repeated = items[part.repeats[at.size()]];
    auto count = static_cast<Word>(repeated.occurs);
    if (repeated.counter) {
      const Item& counter = items[*repeated.counter];
      const auto row =
          image[counter.part].find({at.begin(), at.begin() + std::ssize(counter.repeats)});
      count = row != image[counter.part].end() ? row->second.values[counter.column].word(0) : 0;
      if (count < 0 || std::cmp_greater(count, repeated.occurs))
        throw Refusal{Reason::bad_value, "{} is {}, and {} occurs from 0 to {} times",
                      counter.name,      count,
                      repeated.name,     repeated.occurs};
    }
    for (at.push_back(1); at.back() <= count; ++at.back()) descend();
    at.pop_back();
  };
  descend();
}

/// A subschema may have only the first occurrences of what occurs a fixed number of times.
bool RunUnit::has_room(const ItemId& id, const Subscripts& at) const {
  for (std::size_t depth = 0; depth < at.size(); ++depth) {
    const ItemId repeated{id.record, schema_.item(id).repeats[depth]};
    const std::size_t room = subschema_.field(repeated).occurs;
    if (std::cmp_less_equal(at[depth], room)) continue;
    if (!schema_.item(repeated).counter) return false;
    throw Refusal{Reason::bad_value,
                  "{} occurs more often than the {} times that the subschema has room for",
                  schema_.item(repeated).name, room};
  }
  return true;
}

/// `old`, with the work area's values for `named`, or else for all the subschema's items.
RunUnit::Image RunUnit::take_image(std::size_t record, const Image& old, const Positions& named,
                                   Act act) {
  const Record& it = schema_.records[record];
  Image image(it.parts.size());
  for (std::size_t part = 0; part < image.size(); ++part) {
    for_each_occurrence(record, it.parts[part], image, [&](const Subscripts& at) {
      const auto kept = old[part].find(at);
      const bool is_kept = kept != old[part].end();
      Row& row = image[part][at] =
          is_kept ? kept->second : Row{0, empty_row(*tables_[record].parts[part])};
      for (const std::size_t position : items_of(record, named)) {
        const Item& item = it.items[position];
        if (item.part != part || !has_room({record, position}, at)) continue;
        // What GET could not show exactly, such as a null, stays unless the program has changed it.
        value::Column& value = row.values[item.column];
        if (is_kept && named.empty() && area_.shows({record, position}, at, value)) continue;
        require_key(item, act);
        value.reset(value.layout());
        area_.read({record, position}, at, value);
      }
    });
  }
  return image;
}

void RunUnit::write_parts(std::size_t record, Word key, const Image& old, Image& image) {
  for (std::size_t part = 1; part < image.size(); ++part) {
    const table::Table& table = *tables_[record].parts[part];
    std::vector<Word> gone;
    for (const auto& [at, row] : old[part]) {
      if (!image[part].contains(at)) gone.push_back(row.id);
    }
    std::ranges::sort(gone);
    if (!gone.empty()) client_.transaction().erase(table.id, gone);
    table::Block added;
    for (auto& [at, row] : image[part]) {
      if (row.id != 0) {
        write_row(table, row.id, old[part].at(at).values, row.values);
        continue;
      }
      for (std::size_t column = 0; column <= at.size(); ++column) {
        row.values[column].reset(value::Layout::words);
        row.values[column].push(column == 0 ? key : at[column - 1]);
      }
      added.append({row.values[0], row.values});
    }
    if (!added.empty()) client_.transaction().insert(table.id, std::move(added.columns));
  }
}

Reason RunUnit::perform(const dml::Get& it) {
  const Current current = object(false);
  const Record& record = schema_.records[current.record];
  const Positions& items = items_of(current.record, it.items);
  require_key(record, Act::get);
  for (const std::size_t item : items) require_key(record.items[item], Act::get);
  table::Finder& rows = rows_of(current.record);
  bool has_parts = false;
  for (const std::size_t position : items) {
    const Item& item = record.items[position];
    has_parts |= item.part != 0;
    if (item.part != 0) continue;
    cell_.reset(item.format->type.layout());
    rows.read(item.column, cell_);
    area_.write({current.record, position}, {}, cell_);
  }
  if (!has_parts) return Reason::ok;
  const Image image = read_image(current);
  for (std::size_t part = 1; part < image.size(); ++part) {
    const value::Columns nothing = empty_row(*tables_[current.record].parts[part]);
    for_each_occurrence(current.record, record.parts[part], image, [&](const Subscripts& at) {
      const auto row = image[part].find(at);
      for (const std::size_t item : items) {
        if (record.items[item].part == part && has_room({current.record, item}, at))
          area_.write(
              {current.record, item}, at,
              (row != image[part].end() ? row->second.values : nothing)[record.items[item].column]);
      }
    });
  }
  return Reason::ok;
}

}  // namespace reliquary::prime
