#pragma once

#include <map>

#include "exchange/cobol_codec.h"
#include "prime/subschema.h"

namespace reliquary::prime {

/// Which occurrence of an item is meant. Each counts from 1.
using Subscripts = std::vector<value::Word>;

/// Where a run-unit takes items from, and leaves them. Values are of the schema's types, and one
/// that cannot be converted throws `bad_value`.
class WorkArea {
 public:
  WorkArea() = default;
  WorkArea(const WorkArea&) = delete;
  WorkArea& operator=(const WorkArea&) = delete;
  virtual ~WorkArea() = default;

  /// Appends the item's value.
  virtual void read(const ItemId& id, const Subscripts& at, value::Column& out) = 0;
  /// Takes the first row of `value`.
  virtual void write(const ItemId& id, const Subscripts& at, const value::Column& value) = 0;
  /// Whether it is as `write` would leave it.
  virtual bool shows(const ItemId& id, const Subscripts& at, const value::Column& value) = 0;
};

/// One that holds values as they are. Each is missing until it is written.
class ValueArea final : public WorkArea {
 public:
  void read(const ItemId& id, const Subscripts& at, value::Column& out) override;
  void write(const ItemId& id, const Subscripts& at, const value::Column& value) override;
  bool shows(const ItemId& id, const Subscripts& at, const value::Column& value) override;

 private:
  std::map<std::tuple<std::size_t, std::size_t, Subscripts>, value::Column> values_;
};

/// A program's own bytes. The schema and the subschema must outlive it.
class HostArea final : public WorkArea {
 public:
  HostArea(const Schema& schema, const Subschema& subschema);

  void move_to(char* bytes) { bytes_ = bytes; }
  /// Gives a blank or a zero to each item that COBOL has left as zero bytes.
  void initialize();

  void read(const ItemId& id, const Subscripts& at, value::Column& out) override;
  void write(const ItemId& id, const Subscripts& at, const value::Column& value) override;
  bool shows(const ItemId& id, const Subscripts& at, const value::Column& value) override;

 private:
  char* address(const Field& field, const Subscripts& at) const;
  void initialize(const ItemId& id, Subscripts& at);
  void decode(const Field& field, const Format& format, const char* bytes, value::Column& out);
  void encode(const Field& field, const value::Type& type, const value::Column& value, char* bytes);

  const Schema& schema_;
  const Subschema& subschema_;
  exchange::CobolCodec codec_;
  char* bytes_ = nullptr;
};

/// Dates as YYYYMMDD and times as HHMMSS. The second throws `bad_value`; the date 0 is missing.
value::Word to_digits(value::Word moment, const value::Type& type);
void push_from_digits(value::Column& out, value::Word digits, const value::Type& type);

}  // namespace reliquary::prime
