// The entries of dsl_ that take values.

#include <cmath>
#include <cstring>

#include "mrds/c/library.h"
#include "value/text_form.h"

using namespace reliquary;
using namespace reliquary::mrds;

namespace {

using Args = std::span<const mrds_arg>;
using value::Type;

std::span<char> buffer_of(const mrds_arg& arg) {
  if (arg.size < 0) throw failure(error_table_badcall, "an argument's size is negative");
  return {static_cast<char*>(required(arg.data)), static_cast<std::size_t>(arg.size)};
}

void read(const mrds_arg& arg, Datum& to) {
  switch (arg.type) {
    case MRDS_INTEGER: return to.set_word(arg.size, Type::integer());
    case MRDS_INT32:
      return to.set_word(*static_cast<const std::int32_t*>(required(arg.data)), Type::integer(31));
    case MRDS_INT64:
      return to.set_word(*static_cast<const std::int64_t*>(required(arg.data)), Type::integer());
    case MRDS_DOUBLE: {
      const double real = *static_cast<const double*>(required(arg.data));
      if (!std::isfinite(real))
        throw failure(mrds_error_conversion_condition, "{} is not a number that can be held", real);
      return to.set_word(value::real_to_word(real), Type::real());
    }
    case MRDS_TEXT: return to.set_text(static_cast<const char*>(required(arg.data)));
    case MRDS_STRING:
    case MRDS_CHARS: {
      const std::span<char> buffer = buffer_of(arg);
      const std::string_view text{buffer.data(), ::strnlen(buffer.data(), buffer.size())};
      return to.set_text(arg.type == MRDS_CHARS ? value::significant(text, ' ') : text);
    }
    default: throw failure(mrds_error_unsup_type, "{} is not a type of argument", arg.type);
  }
}

Given read(Library& library, Args args) {
  if (library.given.size() < args.size()) library.given.resize(args.size());
  for (std::size_t at = 0; at < args.size(); ++at) read(args[at], library.given[at]);
  return Given{library.given}.first(args.size());
}

value::Word word_of(const value::Column& column, std::size_t row, const Type& from,
                    const Type& to) {
  if (column.is_missing(row)) return 0;
  if (from.kind == to.kind && from.size <= to.size && !from.complex) return column.word(row);
  value::Column converted;
  push_converted(converted, column, row, from, to);
  return converted.word(0);
}

void write_text(std::string_view text, const mrds_arg& arg) {
  const std::span<char> buffer = buffer_of(arg);
  const bool is_padded = arg.type == MRDS_CHARS;
  if (is_padded) text = value::significant(text, ' ');
  if (text.size() + (is_padded ? 0 : 1) > buffer.size())
    throw failure(mrds_error_size_condition, "{} does not fit in {}", base::quote(text),
                  base::count_of(buffer.size(), "byte"));
  const auto end = std::ranges::copy(text, buffer.begin()).out;
  is_padded ? std::fill(end, buffer.end(), ' ') : void(*end = '\0');
}

void write(const value::Column& column, std::size_t row, const Type& type, const mrds_arg& arg) {
  switch (arg.type) {
    case MRDS_INT32:
      *static_cast<std::int32_t*>(arg.data) =
          static_cast<std::int32_t>(word_of(column, row, type, Type::integer(31)));
      return;
    case MRDS_INT64:
      *static_cast<std::int64_t*>(arg.data) = word_of(column, row, type, Type::integer());
      return;
    case MRDS_DOUBLE:
      *static_cast<double*>(arg.data) =
          value::word_to_real(word_of(column, row, type, Type::real()));
      return;
    default: break;
  }
  if (type.kind == value::Kind::text) return write_text(column.string(row), arg);
  if (std::array<char, value::kLongestWord> digits;
      value::is_simple_word(type) && !column.is_missing(row))
    return write_text({digits.data(), value::write_word(digits.data(), column.word(row), type)},
                      arg);
  write_text(value::to_text(column, row, type), arg);
}

void check_variables(Args args) {
  for (const mrds_arg& arg : args) {
    if (arg.type < MRDS_INT32 || arg.type > MRDS_CHARS)
      throw failure(mrds_error_bad_select_value, "a value can be retrieved only into a variable");
    required(arg.data);
  }
}

/// For "-compiled", this takes the index from `args`.
Request request_for(Opening& opening, const char* selection, Args& args) {
  Request request = opening.prepare(required(selection));
  if (request->selection.kind != Selection::Kind::compiled) return request;
  if (args.empty())
    throw failure(mrds_error_insuff_args,
                  "-compiled needs the index of a compiled selection expression");
  const mrds_arg& first = args.front();
  args = args.subspan(1);
  if (first.type == MRDS_INTEGER && std::in_range<int>(first.size))
    return opening.compiled(static_cast<int>(first.size));
  Datum index;
  read(first, index);
  return opening.compiled(index.to_index(mrds_error_inval_comp_expr));
}

int update(int db_index, const char* selection, Args args,
           std::uint64_t (Opening::*change)(const Request&, Given), Library& library) {
  Opening& opening = library.session.opening(db_index);
  const Request request = request_for(opening, selection, args);
  return (opening.*change)(request, read(library, args)) > 0 ? MRDS_OK : note_not_found();
}

/// The index to be deleted.
int negated(int index) { return index == INT_MIN ? 0 : -index; }

}  // namespace

int dsl_retrieve(int db_index, const char* selection, size_t count, const mrds_arg args[]) {
  return serve([&](Library& library) -> int {
    Opening& opening = library.session.opening(db_index);
    Args all = required(args, count);
    const Request request = request_for(opening, selection, all);
    // Programs give the values again with -another.
    const bool is_another = request->selection.kind == Selection::Kind::another;
    const std::size_t inputs = is_another ? all.size() - std::min(opening.width(), all.size())
                                          : std::min(request->wanted, all.size());
    const Args outputs = all.subspan(inputs);
    check_variables(outputs);
    const Tuple* tuple = opening.retrieve(
        request, read(library, all.first(is_another ? 0 : inputs)), outputs.size());
    if (tuple == nullptr) return note_not_found();
    for (std::size_t at = 0; at < outputs.size(); ++at) {
      try {
        write(*(*tuple->columns)[at], tuple->row, tuple->fields[at].type, outputs[at]);
      } catch (base::Error& error) {
        throw error.within(tuple->fields[at].name);
      }
    }
    return MRDS_OK;
  });
}

int dsl_modify(int db_index, const char* selection, size_t count, const mrds_arg args[]) {
  return serve([&](Library& library) {
    return update(db_index, selection, required(args, count), &Opening::modify, library);
  });
}

int dsl_delete(int db_index, const char* selection, size_t count, const mrds_arg args[]) {
  return serve([&](Library& library) {
    return update(db_index, selection, required(args, count), &Opening::erase, library);
  });
}

int dsl_store(int db_index, const char* relation, size_t count, const mrds_arg args[]) {
  return serve([&](Library& library) {
    library.session.opening(db_index).store(required(relation),
                                            read(library, required(args, count)));
  });
}

int dsl_compile(int db_index, const char* selection, int* se_index, size_t count,
                const mrds_arg args[]) {
  return serve([&](Library& library) {
    Opening& opening = library.session.opening(db_index);
    if (*required(se_index) < 0) return opening.forget_compiled(negated(*se_index));
    *se_index = opening.compile(opening.prepare(required(selection)),
                                read(library, required(args, count)), *se_index);
  });
}

int dsl_define_temp_rel(int db_index, const char* selection, size_t count, const mrds_arg args[],
                        int* rel_index) {
  return serve([&](Library& library) {
    Opening& opening = library.session.opening(db_index);
    if (*required(rel_index) < 0) return opening.remove_temporary(negated(*rel_index));
    Args all = required(args, count);
    const Request request = request_for(opening, selection, all);
    *rel_index = opening.define_temporary(request, read(library, all), *rel_index);
  });
}

int dsl_declare(int db_index, const char* function) {
  return serve(
      [&](Library& library) { library.session.opening(db_index).declare(required(function)); });
}

int dsl_get_population(int db_index, mrds_arg relation, int64_t* tuple_count) {
  return serve([&](Library& library) {
    const Datum& name = read(library, {&relation, 1}).front();
    *required(tuple_count) = static_cast<std::int64_t>(
        library.session.opening(db_index).population(value::to_text(name.value, 0, name.type)));
  });
}
