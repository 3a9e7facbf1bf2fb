// Samples a problem's data, and rejects values that the problem does not allow.
#pragma once

#include <span>
#include <string_view>

#include "annulus/mesh.hpp"
#include "annulus/problem.hpp"

namespace annulus {

/// Checks eps, the radii and the layer constants.
void validate(const Problem& problem);

enum class Sign { any, non_negative, positive };

/// Throws DataError, naming the point, at a value that is not finite or has the wrong sign.
void sample(const Function& function, std::string_view name, Sign sign, const Ray& ray,
            std::span<double> values);

/// Samples the boundary data at the two ends of a whole ray, and f between them.
void sample_rhs(const Problem& problem, const Ray& ray, std::span<double> values);

/// An even grid on which the data are inspected, whatever mesh they are solved on.
Grid survey_grid(const Problem& problem);

/// Throws InputError, naming `what`, unless there is one value for each node.
void require_one_for_each_node(const Grid& grid, std::span<const double> values,
                               std::string_view what);

}  // namespace annulus
