// Each file of checks lists its own. registry.cpp puts them in order.
#pragma once

#include <vector>

#include "checks/check.hpp"

namespace annulus::verify {

std::vector<Check> case_checks();
std::vector<Check> mesh_checks();
std::vector<Check> stencil_checks();
std::vector<Check> m_matrix_checks();
std::vector<Check> maximum_principle_checks();
std::vector<Check> solver_checks();
std::vector<Check> solution_checks();
std::vector<Check> convergence_checks();
std::vector<Check> eps_uniform_checks();
std::vector<Check> published_checks();

}  // namespace annulus::verify
