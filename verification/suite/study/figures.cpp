#include "study/figures.hpp"

#include <fmt/format.h>

#include "annulus/nodes.hpp"
#include "text/names.hpp"

namespace annulus::verify {

std::vector<Figure> solution_figures(Harness& harness) {
  constexpr int n = 128;
  const double eps = std::max(harness.profile.eps_at(0x1p-10) / 3, harness.least_eps());
  const auto title = [&](const std::string& what) {
    return fmt::format("{}: {}, ε = {}", harness.subject().name, what, eps_label(eps));
  };
  try {
    const auto solution = harness.solution(eps, n, n);
    // The other solvers would take too long.
    const int finer = solution->solver == "multigrid" ? 1024 : 256;
    const auto reference = harness.solution(eps, finer, finer, harness.options().threads);
    Field error = solution->field;
    for_each_node(error.grid, [&](int i, int j, std::size_t k) {
      error.values[k] -= reference->field.at(error.grid.ray(j)[i]);
    });
    return {{title(fmt::format("solution at N = {}", n)), solution->field, false},
            {title(fmt::format("N = {} minus N = {}", n, finer)), error, true}};
  } catch (const std::exception&) {
    return {};  // the checks report a failed solve
  }
}

}  // namespace annulus::verify
