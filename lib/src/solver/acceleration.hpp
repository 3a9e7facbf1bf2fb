// The acceleration of D. G. Anderson, J. ACM 12 (1965). On a linear problem it is GMRES on the
// preconditioned residual, cut to the last few directions. It fits here because each step starts
// from a true residual, and what it minimises has the units of u.
#pragma once

#include <Eigen/Core>
#include <span>

namespace annulus {

class Acceleration {
 public:
  /// The directions that are kept. Each takes 8 bytes a node.
  static constexpr int window = 12;

  explicit Acceleration(std::size_t size);

  void restart() { steps_ = 0; }

  /// Takes the correction that a preconditioner proposes, and returns the step to make instead. The
  /// caller must make it.
  std::span<const double> step_for(std::span<const double> correction);

 private:
  /// Floats are enough: they only steer, and the next residual shows what they have missed.
  Eigen::MatrixXf changes_;  ///< from each correction to the next, scaled to a length of 1
  Eigen::MatrixXf effects_;  ///< of the same on the corrected u, scaled alike
  Eigen::MatrixXd gram_;     ///< the inner products of the changes
  Eigen::VectorXd correction_, step_;
  int steps_ = 0;
};

}  // namespace annulus
