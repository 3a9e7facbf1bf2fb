#include "annulus/verify/study.hpp"

#include <algorithm>
#include <cmath>

#include "measure/studies.hpp"
#include "numbers/numeric.hpp"

namespace annulus::verify {
namespace {

Study study_of(const Case& definition, const Method& method, int threads, const StudyPlan& plan) {
  CaseFacts facts(definition);
  const auto solver = solver_for(method, threads);
  Solves solves(facts, *solver, threads, 0);
  return run_study(solves, plan);
}

}  // namespace

Sequence orders(const Sequence& sequence) {
  Sequence result;
  for (const auto& [n, value] : sequence) {
    if (sequence.contains(2 * n)) result[n] = std::log2(value / sequence.at(2 * n));
  }
  return result;
}

Sequence Study::uniform() const {
  Sequence result;
  for (const Row& row : rows) {
    for (const auto& [n, value] : row.values) result[n] = worse(result[n], value);
  }
  return result;
}

const Study::Row& Study::worst_row(int n) const {
  return *std::ranges::max_element(
      rows, {}, [n](const Row& row) { return magnitude_bits(row.values.at(n)); });
}

Study double_mesh_study(const Case& subject, const Method& method, const std::vector<double>& eps,
                        const std::vector<int>& n, int threads) {
  return study_of(subject, method, threads, {Quantity::difference, eps, n});
}

Study exact_error_study(const Case& subject, const Method& method, const std::vector<double>& eps,
                        const std::vector<int>& n, int threads) {
  return study_of(subject, method, threads, {Quantity::error, eps, n});
}

}  // namespace annulus::verify
