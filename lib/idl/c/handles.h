#pragma once

#include <reliquary/idm.h>
#include <unistd.h>

#include <deque>
#include <thread>

#include "idl/parser.h"
#include "machine/executor.h"
#include "table/spill.h"

/// The results of some statements, whole, so that other statements can run while they are read.
struct idm_result {
  std::unique_ptr<reliquary::exchange::RowWriter> add(const reliquary::exchange::Shape& shape);
  bool next_tuple();
  bool next_result();

  /// None if there is no result.
  std::span<const reliquary::value::Field> fields() const;
  /// These throw unless there is a tuple, and it has such an attribute.
  const char* text(int attribute);
  std::int64_t integer(int attribute);
  double real(int attribute);

 private:
  class Writer;
  struct Part {
    std::vector<reliquary::value::Field> fields;
    std::deque<reliquary::table::Block> held;
    reliquary::table::Spill::Run spilled;
  };

  const reliquary::value::Column& column(int attribute) const;
  reliquary::value::Word word_as(int attribute, const reliquary::value::Type& type) const;

  std::deque<Part> parts_;
  reliquary::table::Spill spill_;
  std::size_t bytes_ = 0;
  reliquary::table::Block block_;
  std::size_t row_ = 0;
  std::deque<std::string> texts_;
};

struct idm {
  idm(const char* database, const idm_login* login);

  reliquary::machine::Done execute(const reliquary::machine::Command& command);
  std::unique_ptr<idm_result> run(const char* idl, reliquary::idl::Declarations& names);
  /// Throws unless this process and thread may use it.
  void check_user() const;

  reliquary::idl::Declarations declarations;
  std::unique_ptr<reliquary::machine::Executor> executor;
  std::int64_t count = 0;

 private:
  idm_result* filling_ = nullptr;
  pid_t process_ = ::getpid();
  std::thread::id thread_;
};

namespace reliquary::idl {

/// IDM_OK, or the status for what `work` throws.
int attempt(const std::function<void()>& work) noexcept;

machine::Literal text_literal(const char* text);
machine::Literal real_literal(double real);

}  // namespace reliquary::idl
