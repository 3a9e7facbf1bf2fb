#include "checks/sweep.hpp"

namespace annulus::verify {

std::vector<Sample> samples(const Workbench& bench, const std::vector<double>& eps,
                            const std::vector<Size>& sizes) {
  std::vector<Sample> result;
  for (const double value : bench.allowed(eps)) {
    for (const auto [n, m] : sizes) result.push_back({value, n, m});
  }
  return result;
}

std::vector<double> swept_eps(const Workbench& bench) {
  if (bench.is_quick()) return {1, 0x1p-5, 0x1p-10, 0x1p-20, 0x1p-100};
  return {1, 0x1p-2, 0x1p-4, 0x1p-5, 0x1p-6, 0x1p-8, 0x1p-10, 0x1p-14, 0x1p-20, 0x1p-50, 0x1p-100};
}

std::vector<Sample> standard_samples(const Workbench& bench) {
  std::vector<Size> sizes{{4, 4}, {8, 5}, {16, 16}, {32, 13}, {12, 40}, {64, 64}};
  if (!bench.is_quick()) sizes.insert(sizes.end(), {{128, 127}, {256, 6}, {8, 258}});
  return samples(bench, swept_eps(bench), sizes);
}

Problem without_data(Problem problem) {
  problem.f = problem.inner = problem.outer = 0.0;
  return problem;
}

System operator_system(Workbench& bench, const Sample& sample) {
  return bench.pipeline().system(without_data(bench.problem(sample.eps)), sample.n, sample.m);
}

}  // namespace annulus::verify
