#pragma once

#include <cstddef>

#include "annulus/mesh.hpp"

namespace annulus::verify {

/// Calls visit(i, j, index).
void for_each_node(const Grid& grid, const auto& visit) {
  for (int j = 0; j < grid.m; ++j) {
    for (int i = 0; i <= grid.n; ++i) visit(i, j, grid.index(i, j));
  }
}

void for_each_interior_node(const Grid& grid, const auto& visit) {
  for_each_node(grid, [&](int i, int j, std::size_t k) {
    if (i > 0 && i < grid.n) visit(i, j, k);
  });
}

}  // namespace annulus::verify
