#include "formula/functions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <numbers>
#include <numeric>

#include "annulus/error.hpp"
#include "formula/spellings.hpp"
#include "text/names.hpp"

namespace annulus::formula {
namespace {

using Arguments = std::span<const Term>;

constexpr std::size_t any_number = SIZE_MAX;

struct Definition {
  std::size_t arguments;
  std::function<Term(Arguments)> build;
  std::size_t most_arguments = 0;  ///< if it takes more
};

Term number(Arguments v, double value) { return v[0].graph->constant(value); }
Term is_false(Term a) { return apply(Op::equal, a, a.graph->constant(0)); }
Term is_true(Term a) { return is_false(is_false(a)); }

Definition unary(Op op) {
  return {1, [op](Arguments v) { return apply(op, v[0]); }};
}
Definition binary(Op op) {
  return {2, [op](Arguments v) { return apply(op, v[0], v[1]); }};
}
Definition swapped(Op op) {
  return {2, [op](Arguments v) { return apply(op, v[1], v[0]); }};
}
Definition logarithm(double log_of_base) {
  return {1, [=](Arguments v) { return apply(Op::log, v[0]) / number(v, log_of_base); }};
}
Definition reciprocal_of(Op op) {
  return {1, [op](Arguments v) { return number(v, 1) / apply(op, v[0]); }};
}
Definition of_reciprocal(Op op) {
  return {1, [op](Arguments v) { return apply(op, number(v, 1) / v[0]); }};
}
/// Of two or more arguments.
Definition folded(Term (*join)(Term, Term)) {
  return {2, [join](Arguments v) { return std::accumulate(v.begin() + 1, v.end(), v[0], join); },
          any_number};
}

Term larger(Term a, Term b) { return select(apply(Op::less, a, b), b, a); }
Term smaller(Term a, Term b) { return select(apply(Op::less, a, b), a, b); }
Term both(Term a, Term b) { return select(a, is_true(b), a.graph->constant(0)); }
Term either(Term a, Term b) { return select(a, a.graph->constant(1), is_true(b)); }
Term truncated(Term a) {
  return select(apply(Op::less, a, a.graph->constant(0)), -apply(Op::floor, -a),
                apply(Op::floor, a));
}
/// 1/2 at 0, as in SymPy and MATLAB, unless a second argument says otherwise.
Term heaviside(Arguments v) {
  return select(is_false(v[0]), v.size() == 2 ? v[1] : number(v, 0.5),
                apply(Op::less, number(v, 0), v[0]));
}
/// Pairs of a value and its condition. Where none holds, it is NaN.
Term piecewise(Arguments v) {
  Term rest = number(v, not_a_number);
  for (std::size_t k = v.size(); k >= 2; k -= 2)
    rest = v[k - 1].constant() == 1.0 ? v[k - 2] : select(v[k - 1], v[k - 2], rest);
  return rest;
}
Term length(Arguments v) {
  Term sum = number(v, 0);
  for (const Term part : v) sum = sum + part * part;
  return apply(Op::sqrt, sum);
}
Term log_of_sum(Arguments v) {
  const auto from = [](Term a, Term b) { return a + apply(Op::log1p, apply(Op::exp, b - a)); };
  return select(apply(Op::less, v[0], v[1]), from(v[1], v[0]), from(v[0], v[1]));
}
Term copy_sign(Arguments v) {
  const Term size = apply(Op::abs, v[0]);
  return select(apply(Op::less, v[1], number(v, 0)), -size, size);
}
Term sign(Arguments v) {
  return apply(Op::less, number(v, 0), v[0]) - apply(Op::less, v[0], number(v, 0));
}

const std::map<std::string, Definition>& definitions() {
  // clang-format off
  static const std::map<std::string, Definition> table{
      {"+", binary(Op::add)},        {"-", binary(Op::subtract)},    {"neg", unary(Op::negate)},
      {"*", binary(Op::multiply)},   {"/", binary(Op::divide)},      {"^", binary(Op::power)},
      {"<", binary(Op::less)},       {"<=", binary(Op::less_equal)}, {"==", binary(Op::equal)},
      {">", swapped(Op::less)},      {">=", swapped(Op::less_equal)},
      {"pow", binary(Op::power)},    {"sqrt", unary(Op::sqrt)},      {"cbrt", unary(Op::cbrt)},
      {"exp", unary(Op::exp)},       {"expm1", unary(Op::expm1)},    {"log1p", unary(Op::log1p)},
      {"log", unary(Op::log)},       {"ln", unary(Op::log)},
      {"log2", logarithm(std::numbers::ln2)}, {"log10", logarithm(std::numbers::ln10)},
      {"sin", unary(Op::sin)},       {"cos", unary(Op::cos)},        {"tan", unary(Op::tan)},
      {"asin", unary(Op::asin)},     {"acos", unary(Op::acos)},      {"atan", unary(Op::atan)},
      {"sinh", unary(Op::sinh)},     {"cosh", unary(Op::cosh)},      {"tanh", unary(Op::tanh)},
      {"asinh", unary(Op::asinh)},   {"acosh", unary(Op::acosh)},    {"atanh", unary(Op::atanh)},
      {"erf", unary(Op::erf)},       {"erfc", unary(Op::erfc)},      {"atan2", binary(Op::atan2)},
      {"abs", unary(Op::abs)},       {"floor", unary(Op::floor)},    {"sign", {1, sign}},
      {"min", folded(smaller)},      {"max", folded(larger)},
      {"and", folded(both)},         {"or", folded(either)},
      {"sec", reciprocal_of(Op::cos)},    {"csc", reciprocal_of(Op::sin)},    {"cot", reciprocal_of(Op::tan)},
      {"sech", reciprocal_of(Op::cosh)},  {"csch", reciprocal_of(Op::sinh)},  {"coth", reciprocal_of(Op::tanh)},
      {"asec", of_reciprocal(Op::acos)},  {"acsc", of_reciprocal(Op::asin)},  {"acot", of_reciprocal(Op::atan)},
      {"asech", of_reciprocal(Op::acosh)}, {"acsch", of_reciprocal(Op::asinh)}, {"acoth", of_reciprocal(Op::atanh)},
      {"heaviside", {1, heaviside, 2}},   {"piecewise", {2, piecewise, any_number}},
      {"hypot", {2, length, any_number}}, {"copysign", {2, copy_sign}},
      {"reciprocal", {1, [](Arguments v) { return number(v, 1) / v[0]; }}},
      {"deg2rad", {1, [](Arguments v) { return v[0] * number(v, std::numbers::pi / 180); }}},
      {"rad2deg", {1, [](Arguments v) { return v[0] * number(v, 180 / std::numbers::pi); }}},
      {"sinpi", {1, [](Arguments v) { return apply(Op::sin, number(v, std::numbers::pi) * v[0]); }}},
      {"cospi", {1, [](Arguments v) { return apply(Op::cos, number(v, std::numbers::pi) * v[0]); }}},
      {"exp10", {1, [](Arguments v) { return apply(Op::power, number(v, 10), v[0]); }}},
      {"expit", {1, [](Arguments v) { return number(v, 1) / (number(v, 1) + apply(Op::exp, -v[0])); }}},
      {"logaddexp", {2, log_of_sum}},
      {"float", {1, [](Arguments v) { return v[0]; }}},
      {"ones_like",  {1, [](Arguments v) { return number(v, 1); }}},
      {"zeros_like", {1, [](Arguments v) { return number(v, 0); }}},
      {"square", {1, [](Arguments v) { return v[0] * v[0]; }}},
      {"exp2",  {1, [](Arguments v) { return apply(Op::power, number(v, 2), v[0]); }}},
      {"erfcx", {1, [](Arguments v) { return apply(Op::exp, v[0] * v[0]) * apply(Op::erfc, v[0]); }}},
      {"trunc", {1, [](Arguments v) { return truncated(v[0]); }}},
      {"mod",   {2, [](Arguments v) { return v[0] - v[1] * apply(Op::floor, v[0] / v[1]); }}},
      {"fmod",  {2, [](Arguments v) { return v[0] - v[1] * truncated(v[0] / v[1]); }}},
      {"clip",  {3, [](Arguments v) { return smaller(larger(v[0], v[1]), v[2]); }}},
      {"... if", {3, [](Arguments v) { return select(v[1], v[0], v[2]); }}},
      {"ceil",  {1, [](Arguments v) { return -apply(Op::floor, -v[0]); }}},
      {"if",    {3, [](Arguments v) { return select(v[0], v[1], v[2]); }}},
      {"!=",    {2, [](Arguments v) { return is_false(apply(Op::equal, v[0], v[1])); }}},
      {"not",   {1, [](Arguments v) { return is_false(v[0]); }}},
  };
  // clang-format on
  return table;
}

std::string advice_on(const std::string& unknown) {
  if (const std::string_view advice = advice_on_function(unknown); !advice.empty())
    return std::string(advice);
  std::vector<std::string> known;
  for (const auto& [name, definition] : definitions()) {
    if (name[0] >= 'a' && name != "neg") known.push_back(name == "piecewise" ? "Piecewise" : name);
  }
  // One letter more or less often makes another function.
  const std::string meant = slip_for(unknown, known, 0);
  return meant.empty() ? fmt::format("the functions are {}", fmt::join(known, " "))
                       : fmt::format("did you mean {}?", in_quotes(meant));
}

}  // namespace

bool is_function(const std::string& name) {
  return definitions().contains(own_function_name(name));
}

Term call(const std::string& name, Arguments arguments, const std::string& place) {
  const std::string own = own_function_name(name);
  const auto found = definitions().find(own);
  if (found == definitions().end())
    throw InputError(
        fmt::format("{}unknown function {}; {}", place, in_quotes(name), advice_on(own)));
  const auto& [least, build, most] = found->second;
  if (arguments.size() < least || arguments.size() > std::max(least, most)) {
    std::string count = std::to_string(least);
    if (most > least) count += most == any_number ? " or more" : fmt::format(" or {}", most);
    std::string_view hint = own == "log" ? "; for another base, write log(a)/log(base)" : "";
    if (own == "atan") hint = "; for the angle of a point, write atan2(y, x)";
    throw InputError(fmt::format("{}{} takes {} argument{}, not {}{}", place, name, count,
                                 count == "1" ? "" : "s", arguments.size(), hint));
  }
  return build(arguments);
}

}  // namespace annulus::formula
