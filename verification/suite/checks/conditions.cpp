#include "checks/conditions.hpp"

#include <fmt/format.h>

#include "text/names.hpp"

namespace annulus::verify {

SkipReason unless_monotone(Harness& harness) {
  return harness.claims().monotone ? SkipReason() : "the method does not claim to be monotone";
}

SkipReason unless_exact(Harness& harness) {
  return harness.subject().exact ? SkipReason() : "the case has no exact solution";
}

SkipReason unless_data(Harness& harness) {
  return harness.profile.assumptions().has_no_data ? SkipReason("the solution is constant")
                                                   : std::nullopt;
}

SkipReason unless_along_x(Harness& harness) {
  return harness.profile.flows_along_x() ? SkipReason() : other_flow;
}

SkipReason unless_layers(Harness& harness) {
  if (auto reason = unless_reaching(0x1p-18)(harness)) return reason;
  if (!harness.profile.layers().empty()) return std::nullopt;
  if (harness.profile.flows_along_x()) return "the solution has no boundary layer";
  return harness.subject().exact
             ? "the solution has no boundary layer of width eps"
             : "the layers can be located only from an exact solution, or a flow along x";
}

std::function<SkipReason(Harness&)> unless_reaching(double fraction) {
  return [fraction](Harness& harness) -> SkipReason {
    if (harness.subject().smallest_eps > harness.profile.eps_at(fraction)) {
      return "the case allows no eps below " + eps_label(harness.subject().smallest_eps);
    }
    if (harness.profile.least_eps() > harness.profile.eps_at(fraction)) {
      return fmt::format("this flow traps u, so that rounding would decide it below eps = {}",
                         eps_label(harness.profile.least_eps()));
    }
    if (harness.claims().largest_peclet * fraction >= 1) return std::nullopt;
    return fmt::format("the method claims nothing past a Peclet number of {:g}",
                       harness.claims().largest_peclet);
  };
}

std::function<SkipReason(Harness&)> any_reason(
    std::vector<std::function<SkipReason(Harness&)>> conditions) {
  return [conditions = std::move(conditions)](Harness& harness) -> SkipReason {
    for (const auto& condition : conditions) {
      if (auto reason = condition(harness)) return reason;
    }
    return std::nullopt;
  };
}

SkipReason why_uniformity_does_not_bind(Harness& harness) {
  if (harness.claims().uniform_order == 0) return "the method claims no uniform convergence";
  if (const std::optional<bool> stated = harness.subject().uniform)
    return *stated ? SkipReason() : "the case says uniform = false";
  if (!harness.profile.flows_along_x())
    return std::string("Theorem 4 does not apply: ") + other_flow;
  // A manufactured solution has the layers that it was given, whatever its data look like.
  if (harness.subject().exact) return std::nullopt;
  if (const auto& broken = harness.profile.assumptions().broken)
    return "Theorem 4 does not apply: " + *broken;
  return std::nullopt;
}

}  // namespace annulus::verify
