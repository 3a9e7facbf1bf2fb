#include "formula/functions.hpp"

#include <fmt/format.h>

#include <functional>
#include <map>
#include <numbers>

#include "annulus/error.hpp"
#include "text/names.hpp"

namespace annulus::formula {
namespace {

using Arguments = std::span<const Term>;

struct Definition {
  std::size_t arguments;  ///< 0 means two or more
  std::function<Term(Arguments)> build;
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
Definition extreme(bool largest) {
  return {0, [largest](Arguments v) {
            Term best = v[0];
            for (const Term next : v.subspan(1)) {
              const Term is_less = apply(Op::less, best, next);
              best = largest ? select(is_less, next, best) : select(is_less, best, next);
            }
            return best;
          }};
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
      {"min", extreme(false)},       {"max", extreme(true)},
      {"ceil",  {1, [](Arguments v) { return -apply(Op::floor, -v[0]); }}},
      {"hypot", {2, [](Arguments v) { return apply(Op::sqrt, v[0] * v[0] + v[1] * v[1]); }}},
      {"if",    {3, [](Arguments v) { return select(v[0], v[1], v[2]); }}},
      {"!=",    {2, [](Arguments v) { return is_false(apply(Op::equal, v[0], v[1])); }}},
      {"not",   {1, [](Arguments v) { return is_false(v[0]); }}},
      {"and",   {2, [](Arguments v) { return select(v[0], is_true(v[1]), number(v, 0)); }}},
      {"or",    {2, [](Arguments v) { return select(v[0], number(v, 1), is_true(v[1])); }}},
  };
  // clang-format on
  return table;
}

}  // namespace

Term call(const std::string& name, Arguments arguments, const std::string& place) {
  const auto found = definitions().find(name);
  if (found == definitions().end()) {
    std::vector<std::string> known;
    for (const auto& entry : definitions()) {
      if (entry.first[0] >= 'a') known.push_back(entry.first);
    }
    throw InputError(place + unknown_name("function", name, known));
  }
  const auto& [count, build] = found->second;
  if (count == 0 ? arguments.size() < 2 : arguments.size() != count) {
    throw InputError(fmt::format("{}{} takes {} argument{}, not {}", place, name,
                                 count == 0 ? "2 or more" : std::to_string(count),
                                 count == 1 ? "" : "s", arguments.size()));
  }
  return build(arguments);
}

}  // namespace annulus::formula
