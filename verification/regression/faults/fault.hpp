// Mistakes that a maintainer could make, and rewrites that are none. All are planted from outside
// the library, by replacing a stage of the method.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "solvers/stages.hpp"

namespace annulus::verify::regression {

struct Fault {
  std::string name, description;
  std::function<void(Stages&)> plant;
  /// Empty for a fault that makes a claim or the solver's accuracy false. Otherwise, why its errors
  /// against exact solutions still fall as claimed.
  std::string why_still_sound{};
};

inline constexpr const char* first_order_shift =
    "it moves a value by one cell, which is an error of first order, though the library promises "
    "better";

std::vector<Fault> mesh_faults();
std::vector<Fault> stencil_faults();
std::vector<Fault> assembly_faults();
std::vector<Fault> solution_faults();

std::vector<Fault> harmless_mesh_rewrites();
std::vector<Fault> harmless_stencil_rewrites();
std::vector<Fault> harmless_solution_rewrites();

/// Faults that edit what a stage has made.
std::function<void(Stages&)> edit_grid(std::function<void(Grid&)> edit);
std::function<void(Stages&)> edit_system(std::function<void(System&)> edit);

std::vector<Fault> all_faults();
std::vector<Fault> all_harmless_rewrites();

}  // namespace annulus::verify::regression
