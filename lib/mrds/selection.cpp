#include "mrds/selection.h"

#include <algorithm>
#include <array>

#include "base/whole_number.h"
#include "mrds/errors.h"

namespace reliquary::mrds {
namespace {

using base::Fault;
using base::Token;
using query::Arithmetic;
using query::Comparison;

constexpr std::size_t kDeepest = 200;
constexpr std::size_t kMostVariables = 100;

const base::Lexicon& lexicon() {
  // PL/I's strings are quoted as other languages' names are.
  static const base::Lexicon kSelection{
      "-",
      {".V.", ".v.", ".X.", ".x.", "^=", "^<", "^>", "<=", ">=", "=<", "=>", "<>", "><", "=", "<",
       ">",   "^",   "&",   "|",   "¦",  "(",  ")",  "[",  "]",  "+",  "-",  "*",  "/",  ",", "."},
      "",
      '"'};
  return kSelection;
}

constexpr std::array<std::pair<std::string_view, Comparison>, 12> kComparisons{
    {{"=", Comparison::equal},
     {"^=", Comparison::not_equal},
     {"<>", Comparison::not_equal},
     {"><", Comparison::not_equal},
     {"<", Comparison::less},
     {">", Comparison::greater},
     {"<=", Comparison::less_or_equal},
     {"=<", Comparison::less_or_equal},
     {"^>", Comparison::less_or_equal},
     {">=", Comparison::greater_or_equal},
     {"=>", Comparison::greater_or_equal},
     {"^<", Comparison::greater_or_equal}}};

/// "7f"b4 is "01111111"b.
std::string bits_of(const Token& string, int radix_bits) {
  std::string bits;
  for (const char digit : base::lower_case(string.text)) {
    const std::size_t value = std::string_view{"0123456789abcdef"}.find(digit);
    if (value >= std::size_t{1} << radix_bits)
      throw failure(mrds_error_inv_string, "{} is not a string of bits", base::quote(string.text))
          .at(string.place);
    bits += fmt::format("{:0{}b}", value, radix_bits);
  }
  return bits;
}

class SelectionParser {
 public:
  SelectionParser(base::Source& source, Selection& out) : in_{source, lexicon()}, out_{out} {}

  void parse() {
    if (in_.at_end()) throw failure(mrds_error_no_sel_exp, "the selection expression is empty");
    if (keyword("another")) {
      out_.kind = Selection::Kind::another;
    } else if (keyword("compiled")) {
      out_.kind = Selection::Kind::compiled;
    } else if (keyword("current")) {
      out_.kind = Selection::Kind::current;
      if (keyword("dup")) throw failure(mrds_error_dup_not_alld, "-dup cannot go with -current");
      out_.set = {SelectBlock{.items = items()}};
    } else {
      out_.set = set();
    }
    if (in_.peek().is(")")) throw wrong(mrds_error_unbal_parens, "this closes no parenthesis");
    if (in_.peek().is("-")) throw unknown_keyword();
    if (!in_.at_end())
      throw expected(mrds_error_sell_syntax, "the end of the selection expression");
  }

 private:
  /// Counts one level of nesting for as long as it lives.
  class Deeper {
   public:
    explicit Deeper(SelectionParser& parser) : depth_{parser.depth_}, before_{depth_} {
      parser.descend();
    }
    Deeper(const Deeper&) = delete;
    Deeper& operator=(const Deeper&) = delete;
    ~Deeper() { depth_ = before_; }

   private:
    std::size_t& depth_;
    std::size_t before_;
  };

  void descend() {
    if (++depth_ > kDeepest)
      throw wrong(mrds_error_expr_stack_ovfl,
                  fmt::format("nesting, or a chain of operators, may go only {} deep", kDeepest));
  }

  base::Error wrong(mrds_code code, const std::string& what) {
    return failure(code, what).at(in_.peek().place);
  }
  base::Error expected(mrds_code code, std::string_view what) {
    return in_.expected(what).named(name_of(code));
  }

  base::Error unknown_keyword() {
    const std::string given = '-' + in_.peek(1).text;
    const base::Names known{"-range",    "-select", "-where",       "-union",
                            "-inter",    "-differ", "-another",     "-current",
                            "-compiled", "-dup",    "-no_optimize", "-print_search_order"};
    const bool is_known = std::ranges::count(known, given) > 0;
    return wrong(mrds_error_inv_keyword, fmt::format("{} is not expected here{}", given,
                                                     is_known ? "" : base::suggest(known, given)));
  }

  bool keyword(std::string_view word) {
    if (!in_.peek().is("-") || !in_.peek(1).is(word)) return false;
    in_.take();
    in_.take();
    return true;
  }

  Token name(mrds_code code, std::string_view what) {
    if (in_.peek().kind != Token::Kind::word) throw expected(code, what);
    return in_.take();
  }

  void close(std::string_view bracket, mrds_code code) {
    if (!in_.accept(bracket))
      throw expected(in_.at_end() ? mrds_error_unbal_parens : code, base::quote(bracket));
  }

  SelectSet set() {
    const Deeper deeper{*this};
    SelectSet left = set_operand();
    for (;; descend()) {
      const base::Place place = in_.peek().place;
      SetOperation it{SetOperation::Operator::set_union, {}, place};
      if (keyword("inter")) {
        it.operation = SetOperation::Operator::intersection;
      } else if (keyword("differ")) {
        it.operation = SetOperation::Operator::difference;
      } else if (!keyword("union")) {
        return left;
      }
      it.operands.push_back(std::move(left));
      it.operands.push_back(set_operand());
      left = {std::move(it)};
    }
  }

  SelectSet set_operand() {
    if (!in_.accept("(")) return {block()};
    SelectSet inner = set();
    if (in_.peek().is("-")) throw unknown_keyword();
    close(")", mrds_error_set_syntax);
    return inner;
  }

  SelectBlock block() {
    SelectBlock it;
    if (!keyword("range"))
      throw in_.peek().is("-") ? unknown_keyword() : expected(mrds_error_sel_blk_synt, "-range");
    for (;;) {
      if (keyword("no_optimize") || keyword("no_ot")) {
        it.keeps_order = true;
      } else if (keyword("print_search_order") || keyword("pso")) {
        it.prints_order = true;
      } else if (in_.accept("(")) {
        it.ranges.push_back(range(it.ranges));
      } else {
        break;
      }
    }
    if (it.ranges.empty())
      throw expected(mrds_error_empty_range, "a tuple variable and its relation, in parentheses");
    if (!keyword("select"))
      throw in_.peek().is("-") && !in_.peek(1).is("where")
          ? unknown_keyword()
          : expected(mrds_error_missing_select, "-select");
    it.keeps_duplicates = keyword("dup");
    it.items = items();
    if (!keyword("where")) return it;
    if (in_.at_end() || in_.peek().is(")")) throw expected(mrds_error_empty_where, "a comparison");
    it.where = qualifier();
    return it;
  }

  Range range(const std::vector<Range>& earlier) {
    if (std::ranges::any_of(earlier,
                            [&](const Range& it) { return it.variable.text == in_.peek().text; }))
      throw wrong(mrds_error_mult_def_var, in_.peek().text + " is already a tuple variable");
    if (earlier.size() == kMostVariables)
      throw wrong(mrds_error_max_tup_var,
                  fmt::format("a range may have at most {} tuple variables", kMostVariables));
    Range it{name(mrds_error_range_syntax, "a tuple variable")};
    if (in_.peek().is(".V.")) {
      it.relation = in_.peek();
      it.temporary = placeholder();
    } else {
      it.relation = name(mrds_error_range_syntax, "a relation's name, or .V. for a temporary one");
    }
    close(")", mrds_error_range_syntax);
    return it;
  }

  std::vector<Item> items() {
    std::vector<Item> all;
    do {
      Item& it = all.emplace_back(
          Item{name(mrds_error_empty_select, "a tuple variable, or one's attribute")});
      if (in_.accept(".")) it.attribute = name(mrds_error_select_syntax, "an attribute");
      it.is_key = in_.accept("*");
      if (in_.peek().is("*")) throw wrong(mrds_error_mult_asts, "one asterisk is enough");
      if (in_.peek().is(","))
        throw wrong(mrds_error_select_syntax, "these items are separated by blanks, not commas");
    } while (in_.peek().kind == Token::Kind::word);
    return all;
  }

  Placeholder placeholder() {
    out_.is_late.push_back(in_.take().is(".X."));
    return {out_.is_late.size() - 1};
  }

  Qualifier qualifier() {
    const Deeper deeper{*this};
    const auto at_or = [&] { return in_.peek().is("|") || in_.peek().is("¦"); };
    Qualifier first = factor();
    if (!in_.peek().is("&") && !at_or()) return first;
    Junction it{!at_or()};
    it.parts.push_back(std::move(first));
    while (in_.peek().is("&") || at_or()) {
      if (at_or() == it.needs_all)
        throw wrong(mrds_error_where_syntax,
                    "& and | have no precedence; use parentheses to say which comes first");
      in_.take();
      it.parts.push_back(factor());
    }
    return {std::move(it)};
  }

  Qualifier factor() {
    bool is_negated = false;
    while (in_.accept("^")) is_negated = !is_negated;
    const bool is_group = !at_repetition() && in_.accept("(");
    Qualifier it = is_group ? qualifier() : Qualifier{term()};
    if (is_group) close(")", mrds_error_where_syntax);
    it.is_negated ^= is_negated;
    return it;
  }

  Term term() {
    Operand left = atom();
    const auto* found =
        std::ranges::find_if(kComparisons, [&](const auto& it) { return in_.peek().is(it.first); });
    if (found == kComparisons.end())
      throw expected(mrds_error_where_syntax,
                     "a comparison such as =, or brackets around arithmetic");
    in_.take();
    return {found->second, std::move(left), atom()};
  }

  Operand atom() {
    const Deeper deeper{*this};
    const base::Place place = in_.peek().place;
    if (in_.peek().is(".X.") && in_expression_ > 0)
      throw wrong(mrds_error_expr_syntax, ".X. cannot be in an expression or a function; use .V.");
    if (in_.peek().is(".V.") || in_.peek().is(".X.")) return {placeholder(), place};
    if (in_.accept("[")) {
      ++in_expression_;
      Operand inner = sum();
      --in_expression_;
      close("]", mrds_error_expr_syntax);
      inner.is_bracketed = true;
      return inner;
    }
    if (in_.peek().kind == Token::Kind::quoted_name || at_repetition()) return {string(), place};
    if (in_.peek().kind != Token::Kind::word) return {number(), place};
    Token first = in_.take();
    if (in_.accept("."))
      return {AttributeName{std::move(first), name(mrds_error_bad_attr, "an attribute")}, place};
    if (!in_.peek().is("("))
      throw failure(mrds_error_ill_term,
                    "{} needs its tuple variable before it, or else quotes around it", first.text)
          .at(place);
    if (in_expression_ == 0)
      throw failure(mrds_error_fun_syntax, "a function goes in brackets: [{} (...)]", first.text)
          .at(place);
    in_.take();
    FunctionCall call{std::move(first)};
    for (; !in_.at_end() && !in_.peek().is(")") && !in_.peek().is("]"); in_.accept(","))
      call.arguments.push_back(atom());
    close(")", mrds_error_fun_syntax);
    return {std::move(call), place};
  }

  /// Operands with the operators of one level between them.
  Operand chain(Operand (SelectionParser::*operand)(),
                const std::array<std::pair<std::string_view, Arithmetic>, 2>& operators) {
    const Deeper deeper{*this};
    for (Operand left = (this->*operand)();; descend()) {
      const auto* found =
          std::ranges::find_if(operators, [&](const auto& it) { return in_.peek().is(it.first); });
      if (found == operators.end()) return left;
      const base::Place place = in_.take().place;
      Calculation it{found->second};
      it.operands.push_back(std::move(left));
      it.operands.push_back((this->*operand)());
      left = {std::move(it), place};
    }
  }

  Operand sum() {
    return chain(&SelectionParser::product,
                 {{{"+", Arithmetic::add}, {"-", Arithmetic::subtract}}});
  }
  Operand product() {
    return chain(&SelectionParser::primary,
                 {{{"*", Arithmetic::multiply}, {"/", Arithmetic::divide}}});
  }

  Operand primary() {
    if (at_repetition() || !in_.accept("(")) return atom();
    Operand inner = sum();
    close(")", mrds_error_expr_syntax);
    return inner;
  }

  bool at_repetition() {
    return in_.peek().is("(") && in_.peek(1).kind == Token::Kind::number && in_.peek(2).is(")") &&
           in_.peek(3).kind == Token::Kind::quoted_name;
  }

  Datum string() {
    std::size_t times = 1;
    if (in_.accept("(")) {
      times = base::parse_whole_number<std::uint16_t>(in_.take().text).value_or(0);
      in_.take();
    }
    const Token token = in_.take();
    const auto radix = base::find_name({"b", "b1", "b2", "b3", "b4"}, in_.peek().text);
    const bool is_bits = radix && in_.peek().kind == Token::Kind::word && !in_.peek(1).is(".");
    if (is_bits) in_.take();
    const std::string once =
        is_bits ? bits_of(token, std::max(1, static_cast<int>(*radix))) : token.text;
    if (times == 0 || (times > 1 && times * once.size() > value::kMaxLength))
      throw failure(mrds_error_inv_string_len, "a repeated string may have 1 to {} characters",
                    value::kMaxLength)
          .at(token.place);
    std::string whole;
    while (times-- > 0) whole += once;
    Datum datum = Datum::text(whole);
    if (is_bits) datum.type.kind = value::Kind::bits;
    return datum;
  }

  Datum number() {
    const base::Place place = in_.peek().place;
    const auto at_sign = [&] { return in_.peek().is("-") || in_.peek().is("+"); };
    std::string text = at_sign() && in_.peek(1).kind == Token::Kind::number ? in_.take().text : "";
    if (in_.peek().kind != Token::Kind::number)
      throw expected(mrds_error_ill_term, "an attribute, a constant, or an expression in brackets");
    text += in_.take().text;
    if (text.find('.') == std::string::npos) in_.accept(".");
    if (!text.ends_with('i') && at_sign() && in_.peek(1).kind == Token::Kind::number &&
        in_.peek(1).text.ends_with('i')) {
      text += in_.take().text;
      text += in_.take().text;
    }
    try {
      return Datum::number(text);
    } catch (const base::Error& error) {
      throw failure(mrds_error_bad_arith_const, error.what()).at(place);
    }
  }

  base::Scanner in_;
  Selection& out_;
  std::size_t depth_ = 0;
  std::size_t in_expression_ = 0;
};

}  // namespace

Selection parse_selection(std::string text, const std::string& name) {
  Selection selection{std::move(text)};
  base::Source source{name, selection.text};
  naming(Fault::syntax, mrds_error_inv_token, [&] { SelectionParser{source, selection}.parse(); });
  return selection;
}

}  // namespace reliquary::mrds
