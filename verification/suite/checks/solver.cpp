#include <fmt/format.h>

#include <cmath>
#include <set>

#include "annulus/certify.hpp"
#include "checks/conditions.hpp"
#include "checks/registry.hpp"
#include "checks/sweep.hpp"
#include "numbers/numeric.hpp"
#include "reference/fifty_digits.hpp"
#include "text/names.hpp"

namespace annulus::verify {
namespace {

/// The library's own UMFPACK solve, or another's, outside the pipeline under test.
Field reference_solution(const System& system, double eps, const SolverOptions& options) {
  return Pipeline{{.solver = options}}.solved(system, eps).field;
}

/// Says whether this is the worst so far.
bool observe_distance(Evidence& finding, const Field& field, const Field& reference, double eps) {
  const double scale = reference.max_abs();
  bool is_worst = false;
  for_each_node(field.grid, [&](int i, int j, std::size_t /*k*/) {
    is_worst |= finding.observe(relative(std::abs(field(i, j) - reference(i, j)), scale),
                                field.grid, eps, i, j);
  });
  return is_worst;
}

void agreement(Harness& harness, Evidence& finding) {
  std::vector<Size> sizes{{16, 16}, {32, 45}};
  if (!harness.is_quick()) sizes.push_back({128, 128});
  for (const auto [eps, n, m] : samples(swept_eps(harness), sizes)) {
    const System system = harness.system(eps, n, m);
    const Field direct = reference_solution(system, eps, {"umfpack"});
    const auto own = harness.solution(eps, n, m);
    if (observe_distance(finding, own->field, direct, eps))
      finding.note(own->solver + " against umfpack");
    std::set<std::string> others{"multigrid", "bicgstab", "gmres"};
    others.erase(own->solver);
    if (!has_m_matrix_signs(system)) others.clear();  // they promise nothing then
    for (const std::string& name : others) {
      if (observe_distance(finding, reference_solution(system, eps, {name}), direct, eps)) {
        finding.note(name + " against umfpack");
      }
    }
    if (m == sizes.back().m &&
        (eps == harness.profile.eps_at(0x1p-2) || eps == harness.profile.eps_at(0x1p-12))) {
      finding.measure(fmt::format("{} iterations/eps={}/N={}", own->solver, eps_label(eps), n),
                      own->iterations, 0);
    }
  }
}

void certificate(Harness& harness, Evidence& finding) {
  const int large = harness.is_quick() ? harness.finest / 2 : 1024;
  for (const auto [eps, n, m] :
       samples(harness.swept({0x1p-2, 0x1p-8, 0x1p-22}), {{12, 9}, {large, large}})) {
    if (!has_m_matrix_signs(harness.system(eps, std::min(n, 64), std::min(m, 64)))) {
      finding.observe(infinity);
      finding.note("the matrix lacks the M-matrix signs");
      return finding.blame("No bound can be proved without the signs: see m-matrix.sign-pattern.");
    }
    const auto solution = harness.solution(eps, n, m);
    const auto share = harness.reserve(eps, n, m, 1.5);  // the proof holds four more fields
    const System system = harness.system(eps, n, m);
    Solver solver(system, {});
    const Certificate proof = certify(solver, system.rhs, solution->field);
    const double scale = solution->field.max_abs();
    if (finding.observe(relative(proof.bound, scale), system.grid, eps, proof.i, proof.j))
      finding.note(proof.obstacle);
    if (n == large) continue;
    const Field exact = solve_stored_precisely(system);
    for_each_node(system.grid, [&](int i, int j, std::size_t /*k*/) {
      // The 50-digit solution was rounded to double.
      if (std::abs(solution->field(i, j) - exact(i, j)) <= proof.bound + 2 * unit_roundoff * scale)
        return;
      finding.observe(infinity, system.grid, eps, i, j);
      finding.note("the true error exceeds the proved bound");
    });
  }
}

void rounding(Harness& harness, Evidence& finding) {
  const Size size = harness.is_quick() ? Size{12, 8} : Size{24, 20};
  for (const auto [eps, n, m] : samples(swept_eps(harness), {{8, 5}, size})) {
    const System system = harness.system(eps, n, m);
    const Field precise = solve_precisely(harness.problem(eps), harness.pipeline().method, system);
    for (int i = 0; i < n; ++i) {
      if (finding.observe(std::abs(system.grid.width[i] / precise.grid.width[i] - 1), system.grid,
                          eps, i, 0)) {
        finding.note("a cell width");
      }
    }
    // The solver's usual 1e-9 would hide the rounding.
    if (observe_distance(finding, reference_solution(system, eps, {"umfpack", 1e-13}), precise,
                         eps)) {
      finding.note("the solution");
    }
  }
}

}  // namespace

std::vector<BuiltInCheck> solver_checks() {
  const char* const inaccurate =
      "A solver stops too early, or solves another system than the assembled one.";
  return {{"solvers.agreement",
           "Multigrid, BiCGSTAB and GMRES give the solution that UMFPACK gives.",
           "largest difference, as a fraction of max|U|",
           always(at_most(2e-9, "two solves, each good to 1e-9")),
           agreement,
           Sort::any_method,
           {},
           inaccurate},
          {"solvers.certificate",
           "A proved bound confirms the solver's accuracy, and holds against 50 digits.",
           "the bound, as a fraction of max|U|",
           always(at_most(1e-9, "the accuracy that the solvers promise")), certificate, Sort::claim,
           unless_monotone, inaccurate},
          {"rounding.fifty-digits",
           "Mesh, assembly and solve in double agree with the same in 50 digits.",
           "largest relative difference in a width or in the solution",
           always(at_most(1e-11, "1e-14 in each weight, amplified by at most N^2")),
           rounding,
           Sort::any_method,
           {},
           "A rule loses digits to cancellation. Use expm1 and log1p, or a series where its "
           "argument is small."}};
}

}  // namespace annulus::verify
