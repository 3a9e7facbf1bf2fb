// The claimed orders, tested sharply on the model problems.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <set>

#include "cases/model_problems.hpp"
#include "checks/about_method/mistakes.hpp"
#include "checks/needs.hpp"
#include "checks/refinement.hpp"
#include "checks/registry.hpp"
#include "measure/axis_models.hpp"
#include "text/names.hpp"

namespace annulus::verify {
namespace {

/// On the grids of the axis models, the next term moves an order by up to 0.03, and one power of
/// ln N by 0.12.
Limit claimed(double order, const SolverUnderTest::Traits& traits) {
  if (traits.is_dear)
    return at_least(0.9 * order,
                    "nine tenths of the claim, for the terms that are left on n x n cells");
  return at_least(order - std::min(0.05, order / 2),
                  "the claim, less 0.05 for the terms that are left at these N");
}

/// The errors of the axis models are those of direct solves.
constexpr double axis_accuracy = 1e-12;

std::vector<double> peclets_up_to(double largest, const std::vector<double>& exponents) {
  std::set<double> peclets;
  for (const double exponent : exponents) peclets.insert(std::min(std::exp2(exponent), largest));
  return {peclets.begin(), peclets.end()};
}

/// A model problem on N x N cells. Only the finest grids count, so the others are not solved.
Convergence on_plane(CheckContext& model, const std::vector<double>& fractions,
                     const analysis::Expectation& expected, bool is_uniform) {
  const std::vector<double> eps = model.plan.eps(fractions);
  Grids grids = model.plan.grids(eps.back());
  grids.finest = std::min(grids.finest, 128);
  grids.coarsest = grids.finest / 4;
  const auto errors = [](CheckContext& context, const std::vector<double>& values,
                         const std::vector<int>& n) {
    return run_study(context.solves, {Quantity::error, values, n});
  };
  return refine(model, {model.facts.definition().name, errors, eps, grids, expected, is_uniform});
}

/// Reports the worst, and returns it.
const Convergence& observe_worst(CheckContext& model, Evidence& evidence,
                                 const std::vector<Convergence>& all) {
  analysis::Table& table = evidence.outcome.table.emplace(analysis::Table{
      "Errors on the model problems", {"problem", "N", "error", "order", "verdict"}});
  for (const Convergence& one : all) {
    table.rows.push_back({one.quantity, std::to_string(one.finest()),
                          fmt::format("{:.3e}", one.study.uniform().at(one.finest())),
                          fmt::format("{:.3f}", one.judgement.order),
                          name_of(one.judgement.verdict, analysis::verdict_names)});
  }
  const Convergence& worst =
      *std::ranges::min_element(all, analysis::is_worse, &Convergence::judgement);
  observe(model, evidence, worst);
  return worst;
}

void fixed_order(CheckContext& model, Evidence& evidence) {
  const analysis::Expectation expected{evidence.outcome.result.limit};
  std::vector<Convergence> all{on_plane(model, {0x1p-2}, expected, false)};
  if (const Stages* const stages = model.solver.stages()) {
    const std::vector<double> peclets = peclets_up_to(model.claims.largest_peclet, {0, 4});
    all.push_back(judged("u = sin 2r, refined along r",
                         radial_model_errors(*stages, peclets, {2048, 4096, 8192}, false)[0],
                         expected, false, axis_accuracy));
    all.push_back(judged("u = sin(theta + 1), refined along theta",
                         angular_model_errors(*stages, peclets, {1024, 2048, 4096}), expected,
                         false, axis_accuracy));
  }
  if (observe_worst(model, evidence, all).judgement.verdict != analysis::Verdict::shown)
    return blame_likely_mistake(model, evidence);
  const std::vector<std::string> terms =
      terms_not_in(model.facts.problem(model.facts.typical_eps()));
  if (!terms.empty())
    evidence.remark(
        fmt::format("Not tested, since the flow lacks it: {}.", fmt::join(terms, ", ")));
  if (model.solver.stages() != nullptr) return;  // its rows are checked to rounding
  const Study::Row& row = all.front().study.rows.front();
  evidence.remark(fmt::format(
      "These grids could not have seen an error under {:.2g} % of max|u| that does not fall.",
      100 * row.values.rbegin()->second / row.magnitude));
}

/// `is_layer_alone` if every smooth solution bears the claim out.
std::string cause_of_lower_rate(const Convergence& worst, double claimed_order,
                                bool is_layer_alone) {
  if (worst.judgement.grows_as_eps_falls) {
    return "The mesh is not uniform in eps: as eps falls, its cells in a layer grow wider beside "
           "that layer, as when the layer region grows like eps ln(1/eps). Make the region a "
           "multiple of eps ln N, or grade its cells.";
  }
  if (worst.judgement.order > std::min(claimed_order, 1.0) / 2) {
    if (is_layer_alone) {
      return fmt::format(
          "The error in a boundary layer has only {} with that power of ln N. The layer regions "
          "are too thin, or their cells too coarse, for the claim: widen or grade them, or lower "
          "uniform_order, or raise log_power.",
          analysis::order_text(worst.judgement.order));
    }
    return fmt::format(
        "The claim is stronger than the method, whose uniform order is about {:.1f} with that "
        "power of ln N. Lower uniform_order, or raise log_power.",
        worst.judgement.order);
  }
  return "The mesh does not resolve a layer: the error stalls at some eps. Its layer regions are "
         "missing or too thin, or one of its cells does not shrink as N grows, or the stencil "
         "carries the layer past their end. Grade its mesh towards the walls, or claim less: "
         "uniform_order = 0, or a largest_peclet.";
}

void uniform_order(CheckContext& model, Evidence& evidence) {
  const analysis::Expectation expected{evidence.outcome.result.limit, model.claims.log_power};
  std::vector<Convergence> all{on_plane(model, {0x1p-5, 0x1p-20}, expected, true)};
  const Problem& setting = model.facts.problem(model.facts.typical_eps());
  bool has_layers = true;
  if (const Stages* const stages = model.solver.stages()) {
    std::vector<double> exponents{12, 13, 14, 15, 16, 18, 20, 24, 30, 40, 60, 80, 100};
    for (int k = 0; k < 24; ++k) exponents.push_back(k / 2.0);
    const double largest = model.claims.largest_peclet;
    const auto [smooth, layer] =
        radial_model_errors(*stages, peclets_up_to(largest, exponents), {1024, 4096, 16384}, true);
    all.push_back(judged("u = sin 2r, refined along r", smooth, expected, true, axis_accuracy));
    all.push_back(
        judged("a pure boundary layer, refined along r", layer, expected, true, axis_accuracy));
    all.push_back(judged(
        "u = sin(theta + 1), refined along theta",
        angular_model_errors(*stages, peclets_up_to(largest, {2, 7, 12, 40}), {512, 1024, 2048}),
        expected, true, axis_accuracy));
  } else if (const std::optional<Case> layers = layer_model(setting);
             layers && !model.facts.jumps().is_in_flow) {
    CheckContext with_layers(*layers, model.solver, model.claims, model.plan.options(),
                             Background::kept);
    with_layers.plan.finest_allowed = model.plan.finest_allowed;
    all.push_back(on_plane(with_layers, {0x1p-10, 0x1p-17, 0x1p-24}, expected, true));
  } else {
    has_layers = false;
  }
  const Convergence& worst = observe_worst(model, evidence, all);
  if (worst.judgement.verdict == analysis::Verdict::refuted) {
    const auto refuted =
        std::ranges::count(all, analysis::Verdict::refuted,
                           [](const Convergence& one) { return one.judgement.verdict; });
    evidence.blame(
        cause_of_lower_rate(worst, model.claims.uniform_order,
                            refuted == 1 && worst.quantity.find("layer") != std::string::npos));
    blame_likely_mistake(model, evidence);
  } else if (!has_layers) {
    evidence.remark(
        "Not tested, since the flow has no smooth outflow: the uniform order in a boundary layer.");
  }
}

}  // namespace

std::vector<BuiltInCheck> order_checks() {
  return {
      {.name = "claims.order",
       .revision = 3,
       .about = About::the_method,
       .scope = Scope::claim,
       .phase = Phase::order,
       .topic = Topic::order,
       .claim = "At a fixed eps, the error falls at the claimed order.",
       .measure = "lowest order on the model problems",
       .limit = [](const Claims& claims,
                   const auto& traits) { return claimed(claims.order, traits); },
       .run = fixed_order,
       .cause = "The method is of the measured order, not the claimed one. Any numerical diffusion "
                "that is O(h) makes it 1, and a bilinear interpolant caps it at 2. If the order is "
                "near 0, the solver solves another problem."},
      {.name = "claims.uniform-order",
       .revision = 3,
       .about = About::the_method,
       .scope = Scope::claim,
       .phase = Phase::uniform_order,
       .topic = Topic::uniform_order,
       .claim = "The largest error over all eps falls at the claimed uniform rate.",
       .measure = "lowest order on the model problems, with the claimed power of ln N divided out",
       .limit = [](const Claims& claims,
                   const auto& traits) { return claimed(claims.uniform_order, traits); },
       .needs = {need::uniform_claim},
       .run = uniform_order}};
}

}  // namespace annulus::verify
