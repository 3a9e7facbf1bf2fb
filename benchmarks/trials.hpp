// Measurements in fresh processes, turn about.
#pragma once

#include <compare>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace annulus::benchmarks {

/// What annulus_trial is asked to do. Trials of one problem sort, and so run, next to each other.
struct Trial {
  std::string subject;
  double eps;
  int n;
  std::string solver;
  int threads = 1;
  std::string stencil{};  ///< a built-in method, if not the paper's
  auto operator<=>(const Trial&) const = default;
};

/// What one process measured.
struct Figures {
  double seconds, assembly_seconds, bytes_per_unknown, error;
  int iterations;
};

struct Record {
  int processes;
  std::optional<double> tolerance;  ///< if empty, the loosest that reaches the accuracy is found
  std::vector<Figures> samples{};   ///< none after a failure
  std::string failure{};

  /// NaN without samples.
  [[nodiscard]] double median(double Figures::* figure = &Figures::seconds) const;
  /// Half the range of the seconds, as a fraction of their median.
  [[nodiscard]] double spread() const;
};

using Records = std::map<Trial, Record>;
using RunTrial = std::function<Figures(const Trial&, double tolerance)>;

inline double unknowns(int n) { return (n - 1.0) * n; }

/// The error is NaN if the process failed, or ran out of time.
Figures run_in_fresh_process(const Trial& trial, double tolerance);

/// Runs every trial once, then every trial again, and so on, so that a slow spell of the machine
/// falls on all alike. One result that misses `allowed_error` fails its trial.
void run_turn_about(Records& records, double allowed_error, const RunTrial& run,
                    const std::function<void(double fraction)>& show_progress);

}  // namespace annulus::benchmarks
