#include "study/harness.hpp"

#include <algorithm>
#include <utility>

#include "annulus/error.hpp"
#include "annulus/limits.hpp"
#include "resources/memory.hpp"

namespace annulus::verify {

Harness::Harness(Case subject, Pipeline pipeline, Options options)
    : finest(options.depth == Depth::quick ? 256 : 512),
      subject_(std::move(subject)),
      pipeline_(std::move(pipeline)),
      options_(std::move(options)) {}

const Problem& Harness::problem(double eps) {
  return problems_.get(eps, [&] {
    Problem problem = subject_.problem(eps);
    problem.layers = layer_constants(problem);
    return problem;
  });
}

double Harness::alpha(double eps) {
  return alphas_.get(eps, [&] { return least_convection(problem(eps)); });
}

System Harness::system(double eps, int n, int m) { return pipeline_.system(problem(eps), n, m); }

std::shared_ptr<const Solution> Harness::solution(double eps, int n, int m, int threads) {
  const auto compute = [&] {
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

int Harness::plan_study(const std::vector<double>& eps, const std::vector<int>& sizes) {
  if (eps.empty() || sizes.empty()) throw InputError("a study needs at least one eps and one N");
  for (const int size : sizes) validate_size(size, size);
  for (const double value : eps) problem(value);
  const int largest = std::ranges::max(sizes);
  SolverOptions solver = pipeline_.method.solver;
  require_solvable_size(solver, largest, largest);
  // The default solver may turn out to be UMFPACK, which needs far more.
  solver.name = solve(system(std::ranges::min(eps), 4, 4), solver).solver;
  require_solvable_size(solver, largest, largest);
  const double fitting = 0.8 * available_memory() / bytes_to_solve(solver, largest, largest);
  const int most = std::clamp(options_.threads, 1, static_cast<int>(eps.size()));
  return static_cast<int>(std::clamp<double>(fitting, 1, most));
}

std::string Harness::solver_notice() {
  const std::scoped_lock lock(notice_mutex_);
  return notice_;
}

std::vector<double> Harness::allowed(std::vector<double> values) const {
  std::erase_if(values, [&](double eps) { return eps < subject_.smallest_eps; });
  if (values.empty()) values.push_back(subject_.smallest_eps);
  return values;
}

}  // namespace annulus::verify
