#include "checks/about_case/m_matrix.hpp"

#include <fmt/format.h>

#include "checks/about_method/mistakes.hpp"
#include "checks/needs.hpp"
#include "checks/registry.hpp"
#include "text/names.hpp"

namespace annulus::verify {
namespace {

using Defect = MatrixFindings::Defect;

template <Defect MatrixFindings::* kind>
void observe_defect(CheckContext& context, Evidence& evidence) {
  Defect worst{-infinity};
  for (const auto [eps, n, m] : context.plan.standard_samples()) {
    const auto findings = context.solver.inspect_matrix({context.facts.problem(eps), n, m});
    if (!findings || !Peak{worst.size}.is_passed_by((*findings.*kind).size)) continue;
    worst = *findings.*kind;
    if (!worst.where && worst.size > 0)
      worst.text = fmt::format("matrix.mtx at eps = {}, n = {}: {}", eps_label(eps), n, worst.text);
  }
  worst.where ? evidence.observe(worst.size, *worst.where) : evidence.observe(worst.size);
  evidence.note(worst.text);
  if (evidence.is_within_limit()) return;
  if (const auto mistake = mistake_in_rows(context.solver, context.claims))
    evidence.blame(*mistake);
  doubt_if_signs_are_rounding(context, evidence);
}

}  // namespace

void doubt_if_signs_are_rounding(CheckContext& context, Evidence& evidence, double least_of_row) {
  if (evidence.is_within_limit()) return;
  // A weight that is a difference of two equal terms carries a few dozen of their roundings.
  double share = 0;
  double size = 0;
  for (const auto [eps, n, m] : context.plan.standard_samples()) {
    const auto findings = context.solver.inspect_matrix({context.facts.problem(eps), n, m});
    if (!findings) continue;
    share = worse(share, findings->share_of_terms);
    size = worse(size, findings->signs.size);
  }
  if (!(size > least_of_row && share <= 32 * unit_roundoff)) return;
  evidence.doubt(fmt::format(
      "A weight is negative by {:.1g} of its terms, which is rounding: the method may be monotone, "
      "but no proof holds. Write that weight so that nothing cancels, or as max(weight, 0).",
      share));
}

std::vector<BuiltInCheck> m_matrix_checks() {
  return {{.name = "m-matrix.sign-pattern",
           .scope = Scope::claim,
           .phase = Phase::signs,
           .topic = Topic::monotone,
           .claim = "No off-diagonal entry is positive, and no row sum is negative.",
           .measure = "largest such entry, as a fraction of its row",
           .limit = always(at_most(0, "signs are exact")),
           .needs = {need::monotone_claim, need::matrix},
           .run = observe_defect<&MatrixFindings::signs>,
           .cause = "A weight turns negative, usually where a cell's Peclet number passes 2. Add "
                    "diffusion there, or claim monotone = false with a largest_peclet."},
          {.name = "m-matrix.nonsingular",
           .scope = Scope::claim,
           .phase = Phase::signs,
           .topic = Topic::monotone,
           .claim = "From every row a chain of negative entries leads to the boundary, which "
                    "proves a nonsingular M-matrix.",
           .measure = "rows without a chain, or with a wrong sign",
           .limit = always(at_most(0,
                                   "rows are stored as differences, so their sums are exact and "
                                   "the proof has no rounding")),
           .needs = {need::monotone_claim, need::matrix},
           .run =
               [](CheckContext& context, Evidence& evidence) {
                 observe_defect<&MatrixFindings::proof>(context, evidence);
                 if (evidence.is_within_limit()) evidence.outcome.brief = "proved";
               },
           .cause = "Either a weight is negative, or the weights that lead from some nodes to a "
                    "wall are all zero."}};
}

}  // namespace annulus::verify
