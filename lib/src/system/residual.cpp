#include "system/residual.hpp"

#include <vector>

#include "numbers/numeric.hpp"
#include "numbers/vectorise.hpp"
#include "threads/parallel.hpp"

namespace annulus {
namespace {

ANNULUS_VECTORISED double line_norm(std::span<const double> line) { return max_abs(line); }

}  // namespace

ANNULUS_VECTORISED void scaled_residual_line(const System& system, std::span<const double> rhs,
                                             std::span<const double> u, int j,
                                             std::span<double> out) {
  const Grid& grid = system.grid;
  const std::size_t start = grid.index(0, j);
  const double* const w = &system.inward[start];
  const double* const e = &system.outward[start];
  const double* const s = &system.clockwise[start];
  const double* const t = &system.counterclockwise[start];
  const double* const f = &rhs[start];
  const double* const here = &u[start];
  const double* const before = &u[grid.index(0, grid.before(j))];
  const double* const after = &u[grid.index(0, grid.after(j))];
  const auto run = [&, n = grid.n](const auto& b) {
#pragma omp simd
    for (int i = 1; i < n; ++i) {
      const double value = here[i];
      out[i] = (f[i] - (w[i] * (value - here[i - 1]) + e[i] * (value - here[i + 1])) -
                (s[i] * (value - before[i]) + t[i] * (value - after[i])) - b(i) * value) /
               (std::abs(w[i]) + std::abs(e[i]) + std::abs(s[i]) + std::abs(t[i]) + b(i));
    }
  };
  if (system.reaction.empty()) {
    run([](int /*i*/) { return 0.0; });
  } else {
    run([b = &system.reaction[start]](int i) { return b[i]; });
  }
  out[0] = out[grid.n] = 0;
}

double scaled_residual_norm(const System& system, std::span<const double> rhs,
                            std::span<const double> u, int threads) {
  const int m = system.grid.m;
  std::vector<double> norms(system.grid.size() < (1U << 17U) ? 1 : std::clamp(threads, 1, m));
  parallel_for(norms.size(), threads, [&](std::size_t part) {
    Array<double> line(system.grid.radius.size());
    double norm = 0;
    for (std::size_t j = m * part / norms.size(); j < m * (part + 1) / norms.size(); ++j) {
      scaled_residual_line(system, rhs, u, static_cast<int>(j), line);
      norm = worse(norm, line_norm(line));
    }
    norms[part] = norm;
  });
  return max_abs(norms);
}

}  // namespace annulus
