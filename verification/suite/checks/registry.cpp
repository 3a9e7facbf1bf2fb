#include "checks/registry.hpp"

#include <algorithm>
#include <array>

namespace annulus::verify {
namespace {

std::string_view without_case(std::string_view name) { return name.substr(name.rfind('/') + 1); }

}  // namespace

const std::vector<BuiltInCheck>& all_checks() {
  static const std::vector<BuiltInCheck> checks = [] {
    std::vector<BuiltInCheck> all;
    for (const auto& group :
         {case_checks(), mesh_checks(), stencil_checks(), m_matrix_checks(),
          maximum_principle_checks(), solver_checks(), solution_checks(), convergence_checks(),
          order_checks(), eps_uniform_checks(), reference_checks(), published_checks()}) {
      all.insert(all.end(), group.begin(), group.end());
    }
    return all;
  }();
  return checks;
}

int revision_of(std::string_view name) {
  static constexpr std::array second{"case.assumptions",
                                     "mesh.layer-width",
                                     "stencil.exactness",
                                     "stencil.truncation",
                                     "maximum-principle.barrier",
                                     "maximum-principle.stability",
                                     "maximum-principle.layer-decay",
                                     "solvers.agreement",
                                     "solvers.certificate",
                                     "manufactured.truncation",
                                     "manufactured.error",
                                     "convergence.fixed-eps",
                                     "eps-uniform.convergence",
                                     "eps-uniform.layers",
                                     "eps-uniform.settled"};
  return std::ranges::count(second, without_case(name)) != 0 ? 2 : 1;
}

std::size_t stage_order(std::string_view name) {
  return std::ranges::find(all_checks(), without_case(name), &BuiltInCheck::name) -
         all_checks().begin();
}

bool is_mathematical(std::string_view name) {
  return std::ranges::none_of(all_checks(), [&](const BuiltInCheck& check) {
    return check.name == without_case(name) && check.sort == Sort::conformance;
  });
}

bool is_evidence(std::string_view name) { return without_case(name) != "case.assumptions"; }

}  // namespace annulus::verify
