#include "machine/functions.h"

#include <algorithm>
#include <array>

#include "base/error.h"
#include "base/names.h"
#include "query/arithmetic.h"
#include "query/functions.h"

namespace reliquary::machine {
namespace {

using base::Error;
using base::Fault;
using query::Expression;
using value::Excess;
using value::Type;

class Arguments {
 public:
  Arguments(const Function& function, const BindArgument& bind)
      : nodes_{function.arguments}, bind_{bind} {}

  Expression any(std::size_t at) const { return bind_(nodes_[at], std::nullopt); }
  Expression number(std::size_t at) const { return bind_(nodes_[at], Type::integer()); }

  /// A whole constant, such as a length.
  int constant(std::size_t at, int least, int most) const {
    const Expression given = number(at);
    const value::Column* known = query::as_constant(given);
    if (known == nullptr || given->type.kind != value::Kind::integer || known->is_missing(0) ||
        known->word(0) < least || known->word(0) > most) {
      throw Error{Fault::bad_value, "this must be a constant from {} to {}", least, most}.at(
          nodes_[at].place);
    }
    return static_cast<int>(known->word(0));
  }
  /// A length or precision, where 0 means as much as is needed.
  int size(std::size_t at, int most) const {
    const int given = constant(at, 0, most);
    return given == 0 ? most : given;
  }

  Expression convert(std::size_t at, const Type& type) const {
    const Expression given = any(at);
    if (type.is_number() && !given->type.is_number() && given->type.kind != value::Kind::text) {
      throw Error{Fault::wrong_type, "cannot convert {} to {}", given->type.name(), type.name()}.at(
          nodes_[at].place);
    }
    return query::cast(given, type, Excess::drop);
  }

 private:
  const std::vector<Node>& nodes_;
  const BindArgument& bind_;
};

template <int kBits>
Expression to_integer(const Arguments& in) {
  return in.convert(0, Type::integer(kBits));
}
Expression to_bcd(const Arguments& in) {
  return in.convert(1, Type::decimal(in.size(0, value::kMaxDigits), 0));
}
Expression to_bcdflt(const Arguments& in) {
  return in.convert(1, Type::decimal_float(in.size(0, value::kMaxDigits)));
}
Expression to_string(const Arguments& in) {
  return in.convert(1, Type::text(in.size(0, value::kMaxLength)));
}

Expression to_bcdfixed(const Arguments& in) {
  const int digits = in.size(0, value::kMaxDigits);
  const int fraction = in.constant(1, 0, digits);
  if (fraction > 0) return in.convert(2, Type::decimal(digits, fraction));
  // Converting straight to a whole number would truncate.
  const Expression exact = in.convert(2, Type::decimal_float(value::kMaxDigits));
  return query::cast(query::round_to_whole(exact), Type::decimal(digits, 0), Excess::drop);
}

struct Builtin {
  std::string_view name;
  std::size_t arguments;
  Expression (*build)(const Arguments&);
};

constexpr std::array kBuiltins{
    Builtin{"abs", 1, [](const Arguments& in) { return query::absolute(in.number(0)); }},
    Builtin{"mod", 2,
            [](const Arguments& in) {
              return query::arithmetic(query::Arithmetic::modulo, in.number(0), in.number(1));
            }},
    Builtin{"concat", 2,
            [](const Arguments& in) { return query::concatenate(in.any(0), in.any(1)); }},
    Builtin{"substring", 3,
            [](const Arguments& in) {
              return query::substring(in.any(2), in.constant(0, 1, value::kMaxLength),
                                      in.constant(1, 1, value::kMaxLength));
            }},
    Builtin{"int1", 1, to_integer<7>},
    Builtin{"int2", 1, to_integer<15>},
    Builtin{"int4", 1, to_integer<31>},
    Builtin{"int8", 1, to_integer<63>},
    Builtin{"bcd", 2, to_bcd},
    Builtin{"bcdflt", 2, to_bcdflt},
    Builtin{"bcdfixed", 3, to_bcdfixed},
    Builtin{"string", 2, to_string},
    // `fixed` asks for padding, which is never stored or shown here.
    Builtin{"fixed bcd", 2, to_bcd},
    Builtin{"fixed bcdflt", 2, to_bcdflt},
    Builtin{"fixed string", 2, to_string},
};

}  // namespace

Expression call_function(const Function& function, const BindArgument& bind) {
  const auto* builtin = std::ranges::find(kBuiltins, function.name, &Builtin::name);
  if (builtin == kBuiltins.end()) {
    base::Names names = base::names_of(kBuiltins);
    names.insert(names.end(), {"count", "any", "sum", "avg", "min", "max", "once"});
    throw Error{Fault::not_found, "there is no function {}{}", base::quote(function.name),
                base::suggest(names, function.name)};
  }
  if (function.arguments.size() != builtin->arguments) {
    throw Error{Fault::syntax, "{} takes {}, not {}", builtin->name,
                base::count_of(builtin->arguments, "argument"), function.arguments.size()};
  }
  return builtin->build(Arguments{function, bind});
}

}  // namespace reliquary::machine
