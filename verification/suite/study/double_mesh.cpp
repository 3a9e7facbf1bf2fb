#include "study/double_mesh.hpp"

#include <algorithm>
#include <cmath>

#include "study/study_progress.hpp"
#include "threads/parallel.hpp"

namespace annulus::verify {
namespace {

void record_difference(const Harness& harness, int n, const Field& coarse, const Field& fine,
                       Study::Row& row) {
  const Pipeline& pipeline = harness.pipeline();
  const Peak on_fine = largest_difference(pipeline, coarse, fine);
  const Peak on_coarse = largest_difference(pipeline, fine, coarse);
  const bool is_on_coarse = std::isnan(on_coarse.value) || on_coarse.value > on_fine.value;
  const Peak& peak = is_on_coarse ? on_coarse : on_fine;
  row.values[n] = peak.value;
  row.worst[n] = harness.locate((is_on_coarse ? coarse : fine).grid, row.eps,
                                is_on_coarse ? n : 2 * n, peak.i, peak.j);
}

}  // namespace

Study double_mesh_study(Harness& harness, const std::vector<double>& eps,
                        const std::vector<int>& n) {
  const std::vector<int> sizes = with_doubles(n);
  harness.require_feasible(eps, sizes);
  const int workers = std::clamp(harness.options().threads, 1, static_cast<int>(eps.size()));
  StudyProgress progress(harness, eps, sizes);

  Study study{std::vector<Study::Row>(eps.size())};
  parallel_for(eps.size(), workers, [&](std::size_t k) {
    Study::Row& row = study.rows[k];
    row.eps = eps[k];
    std::map<int, std::shared_ptr<const Solution>> waiting;  // for the solve at twice their N
    for (const int size : sizes) {
      const auto solution =
          harness.solution(row.eps, size, size, std::max(1, harness.options().threads / workers));
      if (const auto coarse = waiting.extract(size / 2)) {
        record_difference(harness, size / 2, coarse.mapped()->field, solution->field, row);
      }
      if (std::ranges::count(n, size) != 0) waiting[size] = solution;
      if (size == sizes.back()) row.magnitude = solution->field.max_abs();
      progress.solved(size);
    }
  });
  return study;
}

Study double_mesh_study(const Case& subject, const Method& method, const std::vector<double>& eps,
                        const std::vector<int>& n, int threads) {
  Harness harness(subject, Pipeline{method}, {.threads = threads});
  harness.largest_kept = 0;
  return double_mesh_study(harness, eps, n);
}

}  // namespace annulus::verify
