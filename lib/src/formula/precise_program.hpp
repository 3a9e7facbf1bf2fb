#pragma once

#include <vector>

#include "annulus/precise.hpp"
#include "formula/graph.hpp"

namespace annulus::formula {

/// A term in 50 digits, one point at a time. Its constants have been rounded to double.
class PreciseProgram {
 public:
  /// Where a function's value is only a factor of parts that cancel, a double is enough, and fast.
  enum class Functions { in_double, precise };

  PreciseProgram(Term term, Functions functions);

  template <class Real>
  [[nodiscard]] Precise at(const Variables<Real>& variables, std::size_t point) const {
    std::vector<Precise> values;
    values.reserve(nodes_.size());
    for (const auto& [op, operands, constant] : nodes_) {
      if (is_leaf(op)) {
        values.push_back(op == Op::constant ? Precise(constant)
                                            : Precise(*variables.from(op, point)));
      } else {
        values.push_back(apply(op, values[operands[0]], values[operands[1]], values[operands[2]]));
      }
    }
    return values.back();
  }

 private:
  [[nodiscard]] Precise apply(Op op, const Precise& a, const Precise& b, const Precise& c) const;

  std::vector<Graph::Node> nodes_;  ///< those that the term needs, renumbered from 0
  Functions functions_;
};

}  // namespace annulus::formula
