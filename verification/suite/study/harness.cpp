#include "study/harness.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "annulus/certify.hpp"
#include "annulus/error.hpp"
#include "annulus/limits.hpp"
#include "resources/memory.hpp"
#include "resources/stopwatch.hpp"
#include "study/location.hpp"
#include "threads/parallel.hpp"

namespace annulus::verify {

double accuracy_of(const Method& method) {
  return method.outside ? method.outside->accuracy : SolverOptions{}.tolerance;
}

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
  if (is_outside()) return {memory_, 0};  // its memory is not known
  // Multigrid takes three times the memory if the flow circles.
  const SolverOptions solver = likely_solver(eps);
  const bool may_circle =
      !profile.flows_along_x() && (solver.name.empty() || solver.name == "multigrid");
  return {memory_, (may_circle ? 3 : 1) * solves * bytes_to_solve(solver, n, m)};
}

int Harness::largest_n() const {
  const auto& solver = method().outside;
  if (!solver) return max_cells;
  // A quick run has room for five sizes at each eps.
  return static_cast<int>(std::bit_floor(
      static_cast<unsigned>(is_quick() ? std::min(solver->largest_n, 256) : solver->largest_n)));
}

const outside::Answer& Harness::answer(const Problem& problem, int n,
                                       const std::vector<Point>& extra) {
  const outside::Answer& result = pipeline_.outside->solve(problem, n, options_.threads, extra);
  after_outside_solve_();
  return result;
}

void Harness::count_solves(int expected) {
  after_outside_solve_ = [this, expected,
                          show = std::exchange(progress, [](double /*fraction*/) {})] {
    show(std::min(0.99, static_cast<double>(pipeline_.outside->solves()) / expected));
  };
}

Field Harness::solve(const Problem& problem, int n, int m) {
  if (is_outside()) return answer(problem, n).field;
  return pipeline_.solved(pipeline_.system(problem, n, m), problem.eps).field;
}

Location Harness::locate(const Grid& grid, double eps, int n, int i, int j) const {
  return is_outside() ? locate_point(grid, eps, n, i, j) : locate_node(grid, eps, i, j);
}

std::pair<Solution, double> Harness::timed_solution(double eps, int n, int m, int threads) {
  const Problem& posed = problem(eps);
  if (const auto& solver = method().outside) {
    const outside::Answer& result = answer(posed, n);
    return {{result.field, solver->name, true, 0, result.caveat}, result.seconds};
  }
  validate_size(n, m);
  const auto share = reserve(eps, n, m);
  require_solvable_size(method().solver, n, m);
  Pipeline threaded = pipeline_;
  threaded.method.solver.threads = threads;
  Stopwatch watch;
  return {threaded.solved(threaded.system(posed, n, m), eps), watch.lap()};
}

double Harness::seconds(double eps, int n, int m) {
  const std::scoped_lock lock(notes_mutex_);
  return seconds_.at({eps, n, m});
}

std::shared_ptr<const Solution> Harness::solution(double eps, int n, int m, int threads) {
  const auto compute = [&] {
    auto [result, time] = timed_solution(eps, n, m, threads);
    const std::scoped_lock lock(notes_mutex_);
    if (notice_.empty()) notice_ = result.message;
    seconds_[{eps, n, m}] = time;
    return std::make_shared<const Solution>(std::move(result));
  };
  if (static_cast<std::size_t>(n + 1) * m > largest_kept) return compute();
  return solutions_.get({eps, n, m}, compute);
}

void Harness::require_feasible(const std::vector<double>& eps, const std::vector<int>& sizes) {
  if (eps.empty() || sizes.empty()) throw InputError("a study needs at least one eps and one N");
  for (const int size : sizes) validate_size(size, size);
  for (const double value : eps) problem(value);
  const int largest = std::ranges::max(sizes);
  if (is_outside()) return pipeline_.outside->require_size(largest);
  const double least = std::ranges::min(eps);
  const auto share = reserve(least, largest, largest);  // or others' solves would count against it
  require_solvable_size(likely_solver(least), largest, largest);
}

void Harness::solve_ahead(const std::vector<double>& eps, const std::vector<int>& sizes,
                          const std::function<void(int)>& after_each) {
  parallel_for(eps.size() * sizes.size(), options_.threads, [&](std::size_t k) {
    answer(problem(eps[k % eps.size()]), sizes[k / eps.size()]);
    after_each(sizes[k / eps.size()]);
  });
}

std::string Harness::solver_notice() {
  const std::scoped_lock lock(notes_mutex_);
  return notice_;
}

double Harness::least_eps() {
  const double peclet = claims().largest_peclet;
  return std::max(profile.least_eps(), std::isinf(peclet) ? 0 : profile.eps_at(1 / peclet));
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
