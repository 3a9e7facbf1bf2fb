#include "formula/precise_program.hpp"

#include <optional>

#include "formula/expression.hpp"

namespace annulus::formula {
namespace {

/// The functions that meshes and stencils are made of. Boost's others take long to compile.
std::optional<Precise> precise_function(Op op, const Precise& a, const Precise& b) {
  // clang-format off
  switch (op) {
    case Op::less:       return a < b ? 1 : 0;
    case Op::less_equal: return a <= b ? 1 : 0;
    case Op::equal:      return a == b ? 1 : 0;
    case Op::floor:      return floor(a);
    case Op::sqrt:       return sqrt(a);
    case Op::power:      return a > 0 ? std::optional(exp(b * log(a))) : std::nullopt;
    case Op::exp:        return exp(a);
    case Op::expm1:      return abs(a) < 1 ? expm1(a) : exp(a) - 1;
    case Op::log:        return log(a);
    case Op::log1p:      return a > -1 ? std::optional(log1p(a)) : std::nullopt;
    case Op::sin:        return sin(a);
    case Op::cos:        return cos(a);
    case Op::tan:        return sin(a) / cos(a);
    case Op::sinh:       return sinh(a);
    case Op::cosh:       return cosh(a);
    case Op::tanh:       return abs(a) < 100 ? std::optional(tanh(a)) : std::nullopt;
    default:             return std::nullopt;
  }
  // clang-format on
}

}  // namespace

PreciseProgram::PreciseProgram(Term term, Functions functions)
    : nodes_(nodes_of(term)), functions_(functions) {}

Precise PreciseProgram::apply(Op op, const Precise& a, const Precise& b, const Precise& c) const {
  // clang-format off
  switch (op) {
    case Op::add:      return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::divide:   return a / b;
    case Op::chain:    return a == 0 || b == 0 ? Precise(0) : a * b;
    case Op::select:   return a != 0 ? b : c;
    case Op::negate:   return -a;
    case Op::abs:      return abs(a);
    default:           break;
  }
  // clang-format on
  // Boost's exp slows down with the size of its argument, and past this a double's is 0 or
  // infinite.
  const bool is_huge =
      (op == Op::exp || op == Op::expm1 || op == Op::sinh || op == Op::cosh) && abs(a) > 1e4;
  if (functions_ == Functions::precise && !is_huge && isfinite(a) && isfinite(b)) {
    if (const auto value = precise_function(op, a, b)) return *value;
  }
  return in_double(op, static_cast<double>(a), static_cast<double>(b));
}

}  // namespace annulus::formula
