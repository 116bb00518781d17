#pragma once

#include "prime/run_unit.h"
#include "support/support.h"
#include "value/text_form.h"

namespace reliquary::testing {

inline prime::Schema compile_prime(std::string_view text) {
  base::Source source{"schema", text};
  return prime::compile_schema(source);
}

/// A run-unit of a new database.
class Prime : public Scratch {
 public:
  explicit Prime(std::string_view schema) : invoked{make(compile_prime(schema))} {}

  /// Runs statements until one fails, and returns its status.
  int run(std::string_view text) {
    base::Source source{"dml", text};
    prime::Words words{source};
    do {
      outcome = unit.execute(read_statement(words, invoked.schema, invoked.subschema), operands);
    } while (outcome.status == 0 && words.accept(".") && !words.at_end());
    return outcome.status;
  }

  void move(const std::string& name, const std::string& text) {
    const prime::ItemId id = item(name);
    area.write(id, {}, column_of(invoked.schema.item(id).format->type, {text}));
  }

  std::string value(const std::string& name) {
    const value::Type& type = invoked.schema.item(item(name)).format->type;
    value::Column cell{type.layout()};
    area.read(item(name), {}, cell);
    return texts_of(cell, type).front();
  }

  prime::Invoked invoked;
  prime::ValueArea area;
  prime::RunUnit unit{invoked, area, false};
  prime::Operands operands;
  prime::Outcome outcome;

 private:
  prime::ItemId item(const std::string& name) const {
    return find_field(invoked.subschema, {.text = name}, {}).value();
  }

  prime::Invoked make(const prime::Schema& schema) const {
    prime::create_schema(*this / "TEST.db", schema, "schema", store::Replace::never, {"test"});
    prime::Invoked it = prime::Invoked::open(*this / "TEST.db", "", {"test"});
    prime::change_state(it.database, [&](prime::State&, table::Transaction& transaction) {
      allocate_files(transaction, schema);
    });
    return it;
  }
};

}  // namespace reliquary::testing
