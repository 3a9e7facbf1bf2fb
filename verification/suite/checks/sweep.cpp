#include "checks/sweep.hpp"

#include <algorithm>
#include <set>

namespace annulus::verify {

std::vector<Sample> samples(const std::vector<double>& eps, const std::vector<Size>& sizes) {
  std::vector<Sample> result;
  for (const double value : eps) {
    for (const auto [n, m] : sizes) result.push_back({value, n, m});
  }
  return result;
}

std::vector<double> with_users_eps(Harness& harness, const std::vector<double>& fractions) {
  const std::vector<double> swept = harness.swept(fractions);
  std::set<double, std::greater<>> values(swept.begin(), swept.end());
  values.insert(harness.options().eps.begin(), harness.options().eps.end());
  return {values.begin(), values.end()};
}

std::vector<double> swept_eps(Harness& harness) {
  if (harness.is_outside()) {  // few, and among those of the studies, whose solves they share
    return with_users_eps(harness, harness.is_quick() ? std::vector{0x1p-6, 0x1p-10, 0x1p-20}
                                                      : std::vector{0x1p-2, 0x1p-6, 0x1p-8, 0x1p-10,
                                                                    0x1p-15, 0x1p-20});
  }
  if (harness.is_quick())
    return with_users_eps(harness, {0x1p-2, 0x1p-7, 0x1p-12, 0x1p-22, 0x1p-100});
  return with_users_eps(harness, {0x1p-2, 0x1p-4, 0x1p-6, 0x1p-7, 0x1p-8, 0x1p-10, 0x1p-12, 0x1p-16,
                                  0x1p-22, 0x1p-50, 0x1p-100});
}

double scale_of(Harness& harness, double largest_u, double eps) {
  return largest_u + harness.profile.rounding(eps) / SolverOptions{}.tolerance;
}

int coarsest_n(const Harness& harness) {
  return harness.largest_n() < 32 ? 4 : std::clamp(harness.largest_n() / 8, 8, 16);
}

std::vector<Sample> small_samples(Harness& harness) {
  if (!harness.is_outside()) return samples(swept_eps(harness), {{16, 16}, {32, 13}});
  const int n = std::min(32, harness.largest_n());
  std::vector<Size> sizes{{n, n}};
  if (!harness.is_quick()) sizes.push_back({n / 2, n / 2});
  return samples(swept_eps(harness), sizes);
}

std::vector<Sample> standard_samples(Harness& harness) {
  std::vector<Size> sizes{{4, 4}, {8, 5}, {16, 16}, {32, 13}, {12, 40}, {64, 64}};
  if (!harness.is_quick()) sizes.insert(sizes.end(), {{128, 127}, {256, 6}, {8, 258}});
  return samples(swept_eps(harness), sizes);
}

Problem without_data(Problem problem) {
  problem.f = problem.inner = problem.outer = 0.0;
  return problem;
}

System operator_system(Harness& harness, const Sample& sample) {
  return harness.pipeline().system(without_data(harness.problem(sample.eps)), sample.n, sample.m);
}

}  // namespace annulus::verify
