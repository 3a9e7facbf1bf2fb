#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "annulus/case.hpp"
#include "formula/graph.hpp"
#include "formula/wide.hpp"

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

  /// Which points are computed again with a wider range.
  enum class Rescue : std::uint8_t {
    none,
    suspect  ///< those that are not finite, or have a part so large or small that they may be wrong
  };

  explicit Program(Term term, Rescue rescue = Rescue::suspect);

  /// Fills `values`, one for each point.
  void evaluate(const Variables<double>& variables, std::span<double> values) const;

 private:
  /// Returns whether one of those steps is suspect.
  [[nodiscard]] bool run_once(const Variables<double>& variables, std::size_t copies,
                              std::span<double> storage, std::span<const double*> slots) const;
  [[nodiscard]] double wide_value(const Variables<double>& variables, std::size_t point,
                                  std::vector<Wide>& slots) const;

  Rescue rescue_;
  std::vector<Step> once_;  ///< steps that are the same at every point
  std::vector<Step> varying_;
  int slots_ = 0;
  int result_ = 0;
};

/// Nothing if the term depends on a variable.
std::optional<double> value_of(Term term);

/// A term in the position and eps. `origin` becomes Function::origin.
FunctionFamily compile(Term term, const std::string& origin,
                       Program::Rescue rescue = Program::Rescue::suspect);

}  // namespace annulus::formula
