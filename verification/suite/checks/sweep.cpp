#include "checks/sweep.hpp"

namespace annulus::verify {

std::vector<Sample> samples(const Harness& harness, const std::vector<double>& eps,
                            const std::vector<Size>& sizes) {
  std::vector<Sample> result;
  for (const double value : harness.allowed(eps)) {
    for (const auto [n, m] : sizes) result.push_back({value, n, m});
  }
  return result;
}

std::vector<double> swept_eps(const Harness& harness) {
  if (harness.is_quick()) return {1, 0x1p-5, 0x1p-10, 0x1p-20, 0x1p-100};
  return {1, 0x1p-2, 0x1p-4, 0x1p-5, 0x1p-6, 0x1p-8, 0x1p-10, 0x1p-14, 0x1p-20, 0x1p-50, 0x1p-100};
}

std::vector<Sample> standard_samples(const Harness& harness) {
  std::vector<Size> sizes{{4, 4}, {8, 5}, {16, 16}, {32, 13}, {12, 40}, {64, 64}};
  if (!harness.is_quick()) sizes.insert(sizes.end(), {{128, 127}, {256, 6}, {8, 258}});
  return samples(harness, swept_eps(harness), sizes);
}

Problem without_data(Problem problem) {
  problem.f = problem.inner = problem.outer = 0.0;
  return problem;
}

System operator_system(Harness& harness, const Sample& sample) {
  return harness.pipeline().system(without_data(harness.problem(sample.eps)), sample.n, sample.m);
}

}  // namespace annulus::verify
