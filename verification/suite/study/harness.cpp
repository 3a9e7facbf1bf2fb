#include "study/harness.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "annulus/certify.hpp"
#include "annulus/error.hpp"
#include "annulus/limits.hpp"
#include "resources/memory.hpp"

namespace annulus::verify {

Harness::Harness(Case subject, Pipeline pipeline, Options options, Background background)
    : profile(std::move(subject), background),
      finest(options.depth == Depth::quick ? 256 : 512),
      pipeline_(std::move(pipeline)),
      options_(std::move(options)),
      memory_(0.7 * available_memory()) {}  // the rest is for the solutions that are kept

System Harness::system(double eps, int n, int m) { return pipeline_.system(problem(eps), n, m); }

bool Harness::has_signs(double eps) {
  return signs_.get(eps, [&] { return has_m_matrix_signs(system(eps, 64, 16)); });
}

SolverOptions Harness::likely_solver(double eps) {
  SolverOptions solver = method().solver;
  if (solver.name.empty() && !has_signs(eps)) solver.name = "umfpack";
  return solver;
}

MemoryBudget::Share Harness::reserve(double eps, int n, int m, double solves) {
  return {memory_, solves * bytes_to_solve(likely_solver(eps), n, m)};
}

std::shared_ptr<const Solution> Harness::solution(double eps, int n, int m, int threads) {
  const auto compute = [&] {
    validate_size(n, m);
    const auto share = reserve(eps, n, m);
    require_solvable_size(method().solver, n, m);
    Pipeline threaded = pipeline_;
    threaded.method.solver.threads = threads;
    auto result =
        std::make_shared<const Solution>(threaded.solved(threaded.system(problem(eps), n, m), eps));
    const std::scoped_lock lock(notice_mutex_);
    if (notice_.empty()) notice_ = result->message;
    return result;
  };
  if (static_cast<std::size_t>(n + 1) * m > largest_kept) return compute();
  return solutions_.get({eps, n, m}, compute);
}

void Harness::require_feasible(const std::vector<double>& eps, const std::vector<int>& sizes) {
  if (eps.empty() || sizes.empty()) throw InputError("a study needs at least one eps and one N");
  for (const int size : sizes) validate_size(size, size);
  for (const double value : eps) problem(value);
  const int largest = std::ranges::max(sizes);
  const double least = std::ranges::min(eps);
  const auto share = reserve(least, largest, largest);  // or others' solves would count against it
  require_solvable_size(likely_solver(least), largest, largest);
}

std::string Harness::solver_notice() {
  const std::scoped_lock lock(notice_mutex_);
  return notice_;
}

double Harness::least_eps() {
  const double peclet = claims().largest_peclet;
  return std::max(subject().smallest_eps, std::isinf(peclet) ? 0 : profile.eps_at(1 / peclet));
}

std::vector<double> Harness::allowed(std::vector<double> values) {
  std::erase_if(values, [least = least_eps()](double eps) { return eps < least; });
  if (values.empty()) values.push_back(least_eps());
  return values;
}

std::vector<double> Harness::swept(const std::vector<double>& fractions) {
  std::vector<double> values;
  for (const double fraction : fractions) {
    // A value too near the limit would show nothing that the limit does not.
    const double eps = profile.eps_at(fraction);
    values.push_back(eps < 1.5 * least_eps() ? least_eps() : eps);
  }
  std::ranges::sort(values, std::greater{});
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

}  // namespace annulus::verify
