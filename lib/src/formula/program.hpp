#pragma once

#include "annulus/case.hpp"
#include "formula/graph.hpp"

namespace annulus::formula {

/// A term as steps that run on many points at once. It no longer needs the graph.
class Program {
 public:
  struct Step {
    Op op;
    std::array<int, 3> operands;  ///< slots
    int slot;
    double value;
  };

  explicit Program(Term term);

  /// Fills `values`, one for each point.
  void evaluate(const Variables<double>& variables, std::span<double> values) const;

 private:
  std::vector<Step> once_;  ///< steps that are the same at every point
  std::vector<Step> varying_;
  int slots_ = 0;
  int result_ = 0;
};

/// A term in the position and eps. `origin` becomes Function::origin.
FunctionFamily compile(Term term, const std::string& origin);

}  // namespace annulus::formula
