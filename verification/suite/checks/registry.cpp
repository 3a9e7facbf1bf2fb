#include "checks/registry.hpp"

namespace annulus::verify {

const std::vector<BuiltInCheck>& all_checks() {
  static const std::vector<BuiltInCheck> checks = [] {
    std::vector<BuiltInCheck> all;
    for (const auto& group : {case_checks(), mesh_checks(), stencil_checks(), m_matrix_checks(),
                              maximum_principle_checks(), solver_checks(), solution_checks(),
                              convergence_checks(), eps_uniform_checks(), published_checks()}) {
      all.insert(all.end(), group.begin(), group.end());
    }
    return all;
  }();
  return checks;
}

}  // namespace annulus::verify
