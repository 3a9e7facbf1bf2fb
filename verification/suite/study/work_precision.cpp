#include "study/work_precision.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include "annulus/error.hpp"
#include "study/double_mesh.hpp"
#include "study/exact_error.hpp"

namespace annulus::verify {

std::optional<double> WorkPrecision::seconds_to(double error) const {
  std::size_t first = rows.size();
  while (first > 0 && rows[first - 1].error <= error) --first;
  if (first == rows.size()) return std::nullopt;
  const Row& fine = rows[first];
  if (first == 0 || fine.error == 0 || rows[first - 1].seconds == 0) return fine.seconds;
  const Row& coarse = rows[first - 1];
  return coarse.seconds *
         std::pow(fine.seconds / coarse.seconds,
                  std::log(coarse.error / error) / std::log(coarse.error / fine.error));
}

WorkPrecision work_precision(std::string name, Harness& harness, double eps,
                             const std::vector<int>& sizes) {
  WorkPrecision result{std::move(name)};
  const bool is_exact = static_cast<bool>(harness.subject().exact);
  // A difference's finer solve is the next row's.
  harness.largest_kept = is_exact ? 0 : std::numeric_limits<std::size_t>::max();
  // Each study would start the bar again.
  const Progress show = std::exchange(harness.progress, [](double /*fraction*/) {});
  try {
    for (const int n : sizes) {
      const Study study =
          is_exact ? exact_error_study(harness, {eps}, {n}, Probes::fixed_and_cell_centres)
                   : double_mesh_study(harness, {eps}, {n});
      result.rows.push_back({n, study.rows.front().values.at(n), harness.seconds(eps, n, n)});
      show(static_cast<double>(result.rows.size()) / static_cast<double>(sizes.size()));
    }
  } catch (const ComputeError& error) {
    result.failure = error.what();
  }
  return result;
}

}  // namespace annulus::verify
