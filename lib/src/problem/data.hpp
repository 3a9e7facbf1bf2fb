// Samples a problem's data, and rejects values that the problem does not allow.
#pragma once

#include <cmath>
#include <span>
#include <string_view>

#include "annulus/array.hpp"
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

/// The flow at the points of a ray.
struct SampledFlow {
  SampledFlow(const Problem& problem, const Ray& ray);

  [[nodiscard]] double speed(std::size_t k) const {
    return y.empty() ? x[k] : std::hypot(x[k], y[k]);
  }

  Array<double> x;
  Array<double> y;  ///< empty if the flow is along x and never stops on this ray
};

/// An even grid on which the data are inspected, whatever mesh they are solved on.
Grid survey_grid(const Problem& problem, int n = 64);

/// Throws InputError, naming `what`, unless there is one value for each node.
void require_one_for_each_node(const Grid& grid, std::span<const double> values,
                               std::string_view what);

}  // namespace annulus
