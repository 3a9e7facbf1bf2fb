#include "checks/needs.hpp"

#include <fmt/format.h>

#include "checks/control.hpp"
#include "text/names.hpp"

namespace annulus::verify::need {
namespace {

SkipReason unless(bool is_met, const char* reason) { return is_met ? SkipReason() : reason; }

}  // namespace

SkipReason stages(CheckContext& context) {
  return unless(context.solver.stages() != nullptr,
                "the solver shows no mesh or rows; the check needs more than its values at points");
}

SkipReason matrix(CheckContext& context) {
  try {
    for (const auto [eps, n, m] : context.plan.small_samples()) {
      if (context.solver.inspect_matrix({context.facts.problem(eps), n, m})) return std::nullopt;
    }
  } catch (const std::exception&) {
    return std::nullopt;  // that is no reason to skip: the check will meet it, and fail
  }
  return "the solver leaves no matrix.mtx";
}

SkipReason papers_method(CheckContext& context) {
  return unless(
      context.solver.traits.may_be_papers,
      "it tests conformance to the paper's own method, the upwind stencil on the Shishkin mesh");
}

SkipReason monotone_claim(CheckContext& context) {
  return unless(context.claims.monotone, "not claimed; the method does not claim to be monotone");
}

SkipReason uniform_claim(CheckContext& context) {
  return unless(context.claims.uniform_order > 0,
                "not claimed; the method claims no uniform convergence");
}

SkipReason exact_solution(CheckContext& context) {
  return unless(context.facts.has_exact(), "the case has no exact solution");
}

SkipReason data(CheckContext& context) {
  return unless(!context.facts.assumptions().has_no_data, "not tested: u is constant");
}

SkipReason papers_flow(CheckContext& context) {
  return unless(context.facts.alpha(context.facts.typical_eps()) > 0, other_flow);
}

Need eps_down_to(double fraction) {
  return [fraction](CheckContext& context) -> SkipReason {
    CaseFacts& facts = context.facts;
    if (const double least = facts.definition().smallest_eps; least > facts.eps_at(fraction))
      return fmt::format("not tested: eps stops at {}; the case allows none below",
                         eps_label(least));
    if (const auto& [peclet, reason] = facts.flow_limit(); peclet * fraction < 1)
      return fmt::format("not tested: {}; eps stops at a Peclet number of {}", reason,
                         eps_label(peclet));
    if (context.claims.largest_peclet * fraction >= 1) return std::nullopt;
    return fmt::format(
        "not claimed at a small eps; the method claims nothing past a Peclet number of {:g}",
        context.claims.largest_peclet);
  };
}

SkipReason fair_case(CheckContext& context) {
  if (const std::optional<bool> stated = context.facts.definition().uniform)
    return unless(*stated, "not claimed: the case says so; it has uniform = false");
  const std::optional<std::string>& reason = why_unfair(context);
  return reason ? "not claimed: " + *reason : SkipReason();
}

SkipReason thin_layers(CheckContext& context) {
  return unless(!context.facts.layers().thin.empty(),
                "the solution has no boundary layer of width eps");
}

}  // namespace annulus::verify::need
