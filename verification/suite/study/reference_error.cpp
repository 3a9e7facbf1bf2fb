#include "study/reference_error.hpp"

#include <algorithm>

#include "study/exact_error.hpp"

namespace annulus::verify {

Study reference_error_study(Harness& harness, const std::vector<double>& eps,
                            const std::vector<int>& n) {
  if (harness.subject().exact) return exact_error_study(harness, eps, n);
  const Pipeline reference{{built_in_mesh("bakhvalov-shishkin"), built_in_stencil("fitted")}};
  const int fine = std::clamp(4 * std::ranges::max(n), 512, 2048);
  Study study;
  for (const double value : eps) {
    const Field u =
        reference.solved(reference.system(harness.problem(value), fine, fine), value).field;
    Study::Row& row = study.rows.emplace_back(Study::Row{value, {}, {}, u.max_abs()});
    for (const int size : n) {
      const Field answer = harness.solve(harness.problem(value), size, size);
      const Peak peak = largest_difference(reference, u, answer);
      row.values[size] = peak.value;
      row.worst[size] = harness.locate(answer.grid, value, size, peak.i, peak.j);
    }
  }
  return study;
}

}  // namespace annulus::verify
