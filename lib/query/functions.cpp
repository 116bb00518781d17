#include "query/functions.h"

#include <algorithm>

#include "base/error.h"
#include "base/utf8.h"
#include "value/text_form.h"

namespace reliquary::query {
namespace {

using base::Error;
using base::Fault;
using value::Column;
using value::Kind;
using value::Type;

void require_string(const Type& type, std::string_view function) {
  if (type.kind == Kind::text || type.kind == Kind::bytes) return;
  throw Error{Fault::wrong_type, "{} needs text or bytes, and this is {}", function, type.name()};
}

Column concatenate_kernel(const Operands& in) {
  const value::Filler filler = in.result.filler();
  Column out{value::Layout::strings};
  std::string joined;
  for (std::size_t row = 0; row < in.rows(); ++row) {
    joined = value::significant(in[0].string(row), filler);
    if (joined.empty()) joined = filler.value_or(' ');
    joined += value::significant(in[1].string(row), filler);
    value::push_string(out, joined, in.result);
  }
  return out;
}

Column substring_kernel(const Operands& in) {
  const auto leading = [&](std::string_view string, std::size_t count) {
    return in.result.kind == Kind::text ? base::first_characters(string, count)
                                        : string.substr(0, count);
  };
  Column out{value::Layout::strings};
  for (std::size_t row = 0; row < in.rows(); ++row) {
    std::string_view string = in[0].string(row);
    string.remove_prefix(leading(string, static_cast<std::size_t>(in[1].word(row))).size());
    value::push_string(out, leading(string, static_cast<std::size_t>(in.result.size)), in.result);
  }
  return out;
}

}  // namespace

Expression concatenate(Expression a, Expression b) {
  require_string(a->type, "concat");
  if (a->type.kind != b->type.kind) {
    throw Error{Fault::wrong_type, "concat cannot join {} and {}", a->type.name(), b->type.name()};
  }
  const Type result{a->type.kind, std::min(a->type.size + b->type.size, value::kMaxLength)};
  return call(result, {concatenate_kernel, {std::move(a), std::move(b)}});
}

Expression substring(Expression string, int first, int length) {
  require_string(string->type, "substring");
  if (first < 1 || length < 1)
    throw Error{Fault::bad_value, "a substring's position and length start at 1"};
  Column skipped;
  skipped.push(value::Word{first - 1});
  const Type result{string->type.kind, length, 0,
                    string->type.kind == Kind::bytes ? value::Tail::filled : value::Tail::dropped};
  return call(result, {substring_kernel,
                       {std::move(string), constant(std::move(skipped), Type::integer())}});
}

}  // namespace reliquary::query
