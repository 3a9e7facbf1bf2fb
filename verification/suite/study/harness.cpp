#include "study/workbench.hpp"

#include <utility>

#include "problem/data.hpp"

namespace annulus::verify {

Workbench::Workbench(Case subject, Pipeline pipeline, Options options)
    : finest(options.depth == Depth::quick ? 256 : 512),
      subject_(std::move(subject)),
      pipeline_(std::move(pipeline)),
      options_(std::move(options)) {}

const Problem& Workbench::problem(double eps) {
  return problems_.get(eps, [&] {
    Problem problem = subject_.problem(eps);
    problem.layers = layer_constants(problem);
    return problem;
  });
}

double Workbench::alpha(double eps) {
  return alphas_.get(eps, [&] { return least_convection(problem(eps)); });
}

System Workbench::system(double eps, int n, int m) { return pipeline_.system(problem(eps), n, m); }

std::shared_ptr<const Solution> Workbench::solution(double eps, int n, int m, int threads) {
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

std::string Workbench::solver_notice() {
  const std::scoped_lock lock(notice_mutex_);
  return notice_;
}

std::vector<double> Workbench::allowed(std::vector<double> values) const {
  std::erase_if(values, [&](double eps) { return eps < subject_.smallest_eps; });
  if (values.empty()) values.push_back(subject_.smallest_eps);
  return values;
}

}  // namespace annulus::verify
