#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <vector>

#include "annulus/field.hpp"
#include "annulus/outside_solver.hpp"
#include "outside/protocol.hpp"
#include "resources/memory_budget.hpp"
#include "threads/once_cache.hpp"

namespace annulus::verify::outside {

/// A matrix is proved only up to this n, since larger ones take seconds each and show no more.
inline constexpr int largest_n_with_matrix = 64;

struct Answer {
  Field field{};                ///< on outside_points
  std::vector<double> extra{};  ///< at the points that the caller added
  double seconds = 0;           ///< its own figure, or else the whole process's
  std::string caveat{};         ///< as ProblemCode::caveat
  std::optional<MatrixFindings> matrix{};
  std::string matrix_error{};  ///< why a matrix that it left cannot be read
};

/// Runs an outside solver, once for each problem and n. Threads share it.
class Runner {
 public:
  explicit Runner(OutsideSolver solver) : solver_(std::move(solver)) {}

  /// Waits until fewer than `threads` solves are running. Throws StartError, InputError for an n
  /// past its limit or invalid data, and ComputeError, with all that is needed to repeat it, if it
  /// fails.
  const Answer& solve(const Problem& problem, int n, int threads,
                      const std::vector<Point>& extra = {});

  /// Throws InputError unless the solver may be asked for it.
  void require_size(int n) const;
  /// How many have ended.
  [[nodiscard]] int solves() const { return solves_; }

 private:
  struct Result {
    Answer answer;
    std::string failure;
  };
  Result run(const Problem& problem, int n, const ProblemCode& code,
             const std::vector<Point>& extra);

  OutsideSolver solver_;
  OnceCache<std::string, Result> results_;
  MemoryBudget slots_{1};  ///< each solve takes one part in `threads`
  std::atomic<int> solves_ = 0;
};

}  // namespace annulus::verify::outside
