// The claimed orders, tested sharply on the model problems.
#include <fmt/format.h>

#include <cmath>

#include "checks/order.hpp"
#include "checks/registry.hpp"
#include "numbers/numeric.hpp"
#include "study/model_problems.hpp"
#include "study/plane_models.hpp"

namespace annulus::verify {
namespace {

/// On these grids the next term moves an order by up to 0.03. One power of ln N moves it by 0.125.
constexpr double order_margin = 0.05;

/// Returns the problem with the lowest order, once `claims.log_power` is divided out.
ModelErrors observe_models(Evidence& finding, const std::vector<ModelErrors>& problems,
                           const Claims& claims) {
  analysis::Table table{"Errors on the model problems",
                        {"problem", "N", "error", "Peclet", "N", "error", "Peclet", "order"}};
  ModelErrors lowest = problems.front();
  for (const ModelErrors& errors : problems) {
    const auto& [problem, coarse, fine] = errors;
    const double order = std::log(coarse.error / fine.error) / std::log(fine.n / coarse.n);
    auto& cells = table.rows.emplace_back(1, problem);
    for (const auto& at : {coarse, fine})
      cells.insert(cells.end(), {std::to_string(at.n), fmt::format("{:.3e}", at.error),
                                 fmt::format("{:.3g}", at.peclet)});
    cells.push_back(fmt::format("{:.3f}", order));
    if (!finding.observe(order + order_of_logarithm(claims, coarse.n, fine.n))) continue;
    lowest = errors;
    finding.note(
        fmt::format("for {}, the error is {:.3g} at N = {} and {:.3g} at N = {}, where the Peclet "
                    "number is {:.3g}",
                    problem, coarse.error, coarse.n, fine.error, fine.n, fine.peclet));
  }
  finding.show(table);
  return lowest;
}

void fixed_order(Harness& harness, Evidence& finding) {
  observe_models(finding,
                 harness.is_outside() ? plane_errors_at_fixed_eps(harness)
                                      : errors_at_fixed_eps(harness.pipeline()),
                 {.log_power = 0});
  if (harness.is_outside()) {
    finding.blame(
        "If the order is near 0, the solver solves another problem: `annulus methods --check` may "
        "say which. Otherwise claim the measured order, or raise largest_n if it is still rising.");
  }
}

void uniform_order(Harness& harness, Evidence& finding) {
  // The layers of other flows are not all located, and must be reckoned with.
  const bool has_layers = !harness.profile.layers().empty() || !harness.profile.flows_along_x();
  const ModelErrors lowest =
      observe_models(finding,
                     harness.is_outside() ? plane_errors_over_eps(harness, has_layers)
                                          : errors_over_all_eps(harness.pipeline(), has_layers),
                     harness.claims());
  // Over eight times as many cells, or twice for an outside solver.
  if (lowest.fine.error < lowest.coarse.error * (harness.is_outside() ? 0.8 : 0.5)) return;
  finding.blame(
      lowest.fine.peclet > lowest.fine.n
          ? "The error stalls where the layer is thinner than the middle cells. The layer regions "
            "are too thin or missing, or the stencil carries the layer past their end."
          : "The error stalls at a moderate eps. Some cell, such as the last of a graded layer "
            "region, does not shrink as N grows: keep every cell within a few (R2 - R1)/N.");
}

}  // namespace

std::vector<BuiltInCheck> order_checks() {
  const auto claimed = [](double Claims::* order) {
    return [order](const Method& method) {
      const Claims& claims = method.claims;
      if (method.outside)
        return at_least(0.75 * claims.*order,
                        "three quarters of the claim: on n x n cells, a logarithm or an irregular "
                        "mesh takes up to a fifth");
      return at_least(claims.*order - std::min(order_margin, claims.*order / 2),
                      "the claim, less 0.05 for the terms that are left at these N");
    };
  };
  return {
      for_any_solver(
          {"claims.order",
           "At a fixed eps, the error falls at the claimed order.",
           "lowest order on the model problems",
           claimed(&Claims::order),
           fixed_order,
           Sort::claim,
           {},
           "The method is of the measured order, not the claimed one. Any numerical diffusion that "
           "is O(h) makes it 1, and the interpolant caps it at 2.",
           "the claimed order"}),
      for_any_solver(
          {"claims.uniform-order",
           "The largest error over all eps falls at the claimed uniform rate.",
           "lowest order on the model problems, with the claimed power of ln N divided out",
           claimed(&Claims::uniform_order),
           uniform_order,
           Sort::claim,
           {},
           "The claim is stronger than the method. Lower uniform_order or raise log_power: each "
           "power of ln N adds 0.125 here.",
           "",
           UniformRole::refutes})};
}

}  // namespace annulus::verify
