#include "machine/copy.h"

#include <set>

#include "base/interrupt.h"
#include "base/names.h"
#include "machine/files.h"
#include "machine/retrieval.h"
#include "machine/wire/results.h"
#include "machine/wire/tuples.h"
#include "table/rights.h"
#include "value/convert.h"

namespace reliquary::machine {
namespace {

using base::Error;
using base::Fault;
using wire::Token;

std::vector<ObjectName> own_relations(const table::View& view) {
  std::vector<ObjectName> names;
  for (const table::Table* it : view.catalog->objects()) {
    if (kind_letter(*view.catalog, *it) == 'U' && it->owner == view.user)
      names.push_back({{it->name}, {}, it->id.value});
  }
  return names;
}

/// Adds one relation's tuples.
class Loader final : public exchange::RowWriter {
 public:
  Loader(const Context& outer, table::Transaction& transaction, const ObjectName& name,
         std::vector<value::Field> fields, std::uint64_t& count)
      : transaction_{transaction}, fields_{std::move(fields)}, count_{count} {
    const table::View view = transaction.next_step();
    const Context context{outer.database, view, outer.settings, outer.logs, outer.plans};
    if (context.settings.has(Settings::kDuplicates)) transaction.drop_duplicates();
    if (look_up(context, name)) {
      relation_ = find_stored(context, name, "be copied into");
      table::require(view, table::Right::write, relation_, relation_.all_columns());
    } else {
      relation_.name = name.text;
      for (const auto& [attribute, type] : fields_) relation_.columns.push_back({attribute, type});
      relation_ = transaction.create_table(relation_);
    }
    const auto agrees = [](const value::Field& field, const table::Column& column) {
      return base::equal_ignoring_case(field.name, column.name) &&
             value::is_compatible(field.type, column.type);
    };
    if (!std::ranges::equal(fields_, relation_.columns, agrees))
      throw Error{Fault::wrong_type,
                  "bad format in copyin: the data does not have the attributes of {}, {}",
                  relation_.name, relation_.list(relation_.all_columns())};
  }

  void write(const value::ColumnRefs& columns) override {
    base::check_interrupt();
    value::Columns rows;
    for (std::size_t at = 0; at < columns.size(); ++at)
      rows.push_back(value::convert(*columns[at], fields_[at].type, relation_.columns[at].type,
                                    value::Excess::refuse));
    count_ += transaction_.insert(relation_.id, std::move(rows)).size();
  }
  void finish() override {}

 private:
  table::Transaction& transaction_;
  std::vector<value::Field> fields_;
  table::Table relation_;
  std::uint64_t& count_;
};

}  // namespace

std::uint64_t copy_out(const Copy& command, Context& context, wire::TokenWriter& out,
                       const std::function<void()>& flush) {
  const std::vector<ObjectName> relations =
      command.relations.empty() ? own_relations(context.view) : command.relations;
  for (const ObjectName& name : relations) find_relation(context, name);
  std::uint64_t total = 0;
  std::int64_t copied = 0;
  for (const ObjectName& name : relations) {
    const Retrieve all{
        {{{name, Range{name, name}}}, {{std::nullopt, {Attribute{0, "all"}, name.place}}}}};
    const std::uint64_t count = retrieve(all, context, [&](const exchange::Shape& shape) {
      out.put(Token::characters, find_relation(context, name).heading->name);
      return std::make_unique<wire::TupleWriter>(out, shape.fields, wire::Wanted{true, true, true},
                                                 flush);
    });
    total += count;
    ++copied;
    out.put({Token::done,
             {copied < std::ssize(relations) ? wire::kContinue : 0, copied,
              static_cast<std::int64_t>(count)}});
  }
  if (relations.empty()) out.put(Token::done);
  flush();
  context.plans.clear();
  return total;
}

std::uint64_t copy_in(const Copy& command, const Context& context, wire::TokenReader& in,
                      table::Transaction& transaction) {
  std::vector<ObjectName> unseen = command.relations;
  std::uint64_t count = 0;
  for (wire::Item head = in.next(); head.token != Token::endofcommand; head = in.next()) {
    if (head.token == Token::done) continue;
    if (head.token != Token::characters)
      throw wire::bad_tokens("the data must start with a relation's name");
    const auto is_it = [&](const ObjectName& it) {
      return base::equal_ignoring_case(it.text, head.text);
    };
    const auto named = std::ranges::find_if(command.relations, is_it);
    std::erase_if(unseen, is_it);
    const wire::Item last = wire::read_tuples(
        in, true, [&](const exchange::Shape& shape) -> std::unique_ptr<exchange::RowWriter> {
          if (!command.relations.empty() && named == command.relations.end()) return nullptr;
          return std::make_unique<Loader>(
              context, transaction,
              command.relations.empty() ? ObjectName{wire::name_of(head)} : *named, shape.fields,
              count);
        });
    if (last.token != Token::done)
      throw wire::bad_tokens("the tuples of {} must end with DONE", head.text);
  }
  if (!unseen.empty())
    throw Error{Fault::not_found, "the data has no relation {}", base::quote(unseen.front().text)}
        .at(unseen.front().place);
  return count;
}

}  // namespace reliquary::machine
