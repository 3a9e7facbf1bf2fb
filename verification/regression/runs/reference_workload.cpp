#include "runs/reference_workload.hpp"

#include <vector>

#include "resources/stopwatch.hpp"

namespace annulus::verify::regression {

double time_reference_workload() {
  constexpr std::size_t block = 1024;
  std::vector<double> values(std::size_t{1} << 23U, 1.0);  // 64 MiB, past most caches
  // Each block is fetched once and then worked on in the cache. Like the solver, and unlike a
  // chain of dependent operations, that slows down when a neighbour shares the core or the memory.
  Stopwatch watch;
  for (std::size_t start = 0; start < values.size(); start += block) {
    for (int round = 0; round < 4; ++round) {
      for (std::size_t k = start; k + 1 < start + block; ++k) {
        values[k] = 0.5 * (values[k] + values[k + 1]);
      }
    }
  }
  const volatile double result = values[values.size() / 2];
  static_cast<void>(result);
  return watch.lap();
}

}  // namespace annulus::verify::regression
