#include "hypre/ranks.hpp"

#include <HYPRE_utilities.h>
#include <mpi.h>

#include <algorithm>
#include <exception>
#include <numeric>

#include "numbers/numeric.hpp"

namespace annulus::distributed {

Ranks::Ranks() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &count_);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &on_this_machine_);
  MPI_Comm_free(&machine);
  HYPRE_Init();
}

Ranks::~Ranks() {
  // The others may be waiting for this rank. Leaving without MPI_Finalize makes mpirun end them.
  if (std::uncaught_exceptions() > 0) return;
  HYPRE_Finalize();
  MPI_Finalize();
}

std::vector<double> Ranks::gather(double value) const {
  std::vector<double> values(count_);
  MPI_Allgather(&value, 1, MPI_DOUBLE, values.data(), 1, MPI_DOUBLE, MPI_COMM_WORLD);
  return values;
}

double Ranks::largest(double value) const {
  const std::vector<double> values = gather(value);  // MPI_MAX may drop a NaN
  return std::accumulate(values.begin(), values.end(), -infinity, worse);
}

void Ranks::exchange_halo(std::span<double> values, int line_length) const {
  const int previous = (rank_ + count_ - 1) % count_;
  const int next = (rank_ + 1) % count_;
  const auto shift = [&](const double* from, int target, double* to, int source) {
    MPI_Sendrecv(from, line_length, MPI_DOUBLE, target, 0, to, line_length, MPI_DOUBLE, source, 0,
                 MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  };
  double* const last = values.last(line_length).data();
  shift(last - line_length, next, values.data(), previous);
  shift(values.data() + line_length, previous, last, next);
}

}  // namespace annulus::distributed
