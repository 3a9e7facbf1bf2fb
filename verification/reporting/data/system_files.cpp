#include "cli/system_files.hpp"

#include <fmt/format.h>

#include "study/nodes.hpp"
#include "system/sparse.hpp"

namespace annulus::verify {

void write_matrix(const System& system, AtomicFile& file) {
  const SparseRows<double> a = to_sparse(system, RowScale::none);
  file.write(fmt::format(
      "%%MatrixMarket matrix coordinate real general\n% Node (i, j) is row {} j + i.\n{} {} {}\n",
      system.grid.n - 1, a.rows(), a.cols(), a.nonZeros()));
  for (Eigen::Index row = 0; row < a.rows(); ++row) {
    for (SparseRows<double>::InnerIterator entry(a, row); entry; ++entry) {
      file.write(fmt::format("{} {} {}\n", row + 1, entry.col() + 1, entry.value()));
    }
  }
}

void write_rhs(const System& system, AtomicFile& file) {
  file.write(fmt::format("%%MatrixMarket matrix array real general\n{} 1\n",
                         unknown(system.grid, 1, system.grid.m)));
  for_each_interior_node(system.grid, [&](int i, int j, std::size_t /*k*/) {
    file.write(fmt::format("{}\n", interior_rhs(system, i, j)));
  });
}

}  // namespace annulus::verify
