#pragma once

#include <vector>

#include "annulus/mesh.hpp"

namespace annulus {

template <class Real>
struct LayerRegion {
  std::vector<Real> cells;  ///< N/4 widths, from the wall on
  Real width;
};

template <class Real>
LayerRegion<Real> equal_cells(const MeshRequest<Real>& request, const Real& width) {
  const int count = request.n / 4;
  return {std::vector<Real>(count, width / count), width};
}

/// The widths of `region(constant)` at each circle, and of N/2 equal cells between them.
template <class Real>
std::vector<Real> with_layer_regions(const MeshRequest<Real>& request, const auto& region) {
  const LayerRegion<Real> inner = region(request.inner_constant);
  const LayerRegion<Real> outer = region(request.outer_constant);
  const int half = request.n / 2;
  std::vector<Real> widths = inner.cells;
  widths.insert(widths.end(), half, (request.width - inner.width - outer.width) / half);
  widths.insert(widths.end(), outer.cells.rbegin(), outer.cells.rend());
  return widths;
}

}  // namespace annulus
