#pragma once

#include <benchmark/benchmark.h>

#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "stages/stage_work.hpp"

namespace annulus::benchmarks {

enum class Extent { tiny, standard, full };

struct Trial {
  std::string solver, subject;
  double eps;
  int n;
  int threads = 1;
  auto operator<=>(const Trial&) const = default;
};

/// The best of a trial's repetitions.
struct Figures {
  double seconds, assembly_seconds, bytes_per_unknown;
};

/// What the benchmarks of one run measure, for the comparison at its end.
struct Suite {
  Extent extent = Extent::standard;
  double our_tolerance = accuracy;
  std::map<Trial, std::optional<Figures>> trials{};  ///< empty where the solver failed
  std::map<int, double> pass_seconds{};              ///< by N
  std::optional<double> tables_seconds{};
  bool has_failed = false;  ///< Google Benchmark exits 0 after an error

  [[nodiscard]] std::vector<double> eps() const {
    if (extent == Extent::tiny) return {0x1p-6};
    return {1, 0x1p-6, 0x1p-10, 0x1p-20};
  }
  /// The size at which the solvers are compared.
  [[nodiscard]] int comparison_size() const { return pick(16, 256, 1024); }
  [[nodiscard]] int pick(int tiny, int standard, int full) const {
    if (extent == Extent::tiny) return tiny;
    return extent == Extent::full ? full : standard;
  }
};

inline double unknowns(int n) { return (n - 1.0) * n; }

void register_stages(Suite& suite);
void register_solvers(Suite& suite);

/// The solvers side by side, and the targets, in Markdown.
std::string comparison(const Suite& suite);
/// A PNG of each solver's time against N.
std::string cost_plot(const Suite& suite);

}  // namespace annulus::benchmarks
