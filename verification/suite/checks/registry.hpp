// Each file of checks lists its own. registry.cpp puts them in order.
#pragma once

#include <vector>

#include "checks/check.hpp"

namespace annulus::verify {

std::vector<BuiltInCheck> case_checks();
std::vector<BuiltInCheck> mesh_checks();
std::vector<BuiltInCheck> stencil_checks();
std::vector<BuiltInCheck> m_matrix_checks();
std::vector<BuiltInCheck> maximum_principle_checks();
std::vector<BuiltInCheck> solver_checks();
std::vector<BuiltInCheck> solution_checks();
std::vector<BuiltInCheck> convergence_checks();
std::vector<BuiltInCheck> order_checks();
std::vector<BuiltInCheck> eps_uniform_checks();
std::vector<BuiltInCheck> reference_checks();
std::vector<BuiltInCheck> published_checks();

}  // namespace annulus::verify
