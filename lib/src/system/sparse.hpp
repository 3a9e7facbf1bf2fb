#pragma once

#include "annulus/matrix.hpp"
#include "sparse/sparse_rows.hpp"

namespace annulus {

inline SparseRows to_sparse(const System& system, RowScale scale) {
  const std::int64_t rows = unknown_count(system.grid);
  return from_sorted_entries(rows, 5 * rows,
                             [&](const auto& add) { for_each_entry(system, scale, add); });
}

}  // namespace annulus
