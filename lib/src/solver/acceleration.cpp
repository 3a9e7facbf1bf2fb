#include "solver/acceleration.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "numbers/numeric.hpp"

namespace annulus {

Acceleration::Acceleration(std::size_t size)
    : changes_(size, window), effects_(size, window), gram_(window, window) {}

std::span<const double> Acceleration::step_for(std::span<const double> correction) {
  const auto proposed = Eigen::VectorXd::Map(correction.data(), std::ssize(correction));
  const double length = steps_ == 0 ? 0 : (proposed - correction_).blueNorm();
  if (!std::isnormal(length)) {
    steps_ = 1;
    step_ = correction_ = proposed;
    return {step_.data(), correction.size()};
  }
  const int newest = (steps_ - 1) % window;
  const int count = std::min(steps_++, window);
  changes_.col(newest) = ((proposed - correction_) / length).cast<float>();
  effects_.col(newest) = ((proposed - correction_ + step_) / length).cast<float>();
  step_ = correction_ = proposed;

  Eigen::VectorXd overlap(count);
  for (int k = 0; k < count; ++k) {
    const float* const change = changes_.col(k).data();
    const float* const latest = changes_.col(newest).data();
    double with_latest = 0;
    double with_proposed = 0;
#pragma omp simd reduction(+ : with_latest, with_proposed)
    for (std::size_t node = 0; node < correction.size(); ++node) {
      with_latest += static_cast<double>(change[node]) * latest[node];
      with_proposed += change[node] * correction[node];
    }
    gram_(k, newest) = gram_(newest, k) = with_latest;
    overlap[k] = with_proposed;
  }
  // Directions that differ by little more than a float's rounding count as one.
  const Eigen::MatrixXd regular =
      gram_.topLeftCorner(count, count) + 1e-10 * Eigen::MatrixXd::Identity(count, count);
  const Eigen::VectorXd weights = regular.ldlt().solve(overlap);
  for (int k = 0; k < count; ++k) step_ -= weights[k] * effects_.col(k).cast<double>();
  return {step_.data(), correction.size()};
}

}  // namespace annulus
