#include "checks/control.hpp"

#include "annulus/error.hpp"
#include "checks/about_case/eps_uniform.hpp"
#include "checks/about_case/layer_width.hpp"

namespace annulus::verify {
namespace {

bool control_is_uniform(CheckContext& control) {
  if (!control.facts.layers().thin.empty() &&
      layer_remainder(control).order < least_remainder_order(control.claims))
    return false;
  return refine(control, uniformity_test(control, analysis::least_uniform_order))
             .judgement.verdict == analysis::Verdict::shown;
}

}  // namespace

CheckContext& control_of(CheckContext& context) {
  return *context.control.get([&] {
    static const std::unique_ptr<SolverUnderTest> papers = solver_for(Stages{});
    Case estimated = context.facts.definition();
    estimated.problem = [stated = estimated.problem](double eps) {
      Problem problem = stated(eps);
      problem.layers.reset();
      problem.widths = {};
      return problem;
    };
    return std::make_shared<CheckContext>(estimated, *papers, Claims{},
                                          Options{.threads = context.solves.threads});
  });
}

const std::optional<std::string>& why_unfair(CheckContext& context) {
  return context.unfairness.get([&]() -> std::optional<std::string> {
    CaseFacts& facts = context.facts;
    if (const auto& feature = facts.feature_off_the_walls()) return feature;
    // Where a flow stops or circles, streamlines part, and only a solve shows what lies between.
    if (facts.has_exact() || makes_headway(facts.problem(facts.typical_eps()))) return std::nullopt;
    try {
      if (control_is_uniform(control_of(context))) return std::nullopt;
    } catch (const ComputeError&) {
      return std::nullopt;  // that is no reason to skip
    }
    return "layer off the walls; even the paper's method is not shown to be uniform on it";
  });
}

}  // namespace annulus::verify
