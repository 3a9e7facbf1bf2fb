#pragma once

#include <span>
#include <vector>

namespace annulus::distributed {

/// Starts MPI and hypre, and ends them. A process can do that once.
class Ranks {
 public:
  Ranks();
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  ~Ranks();

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] int on_this_machine() const { return on_this_machine_; }

  // Every rank must make these calls, in the same order.

  /// Each rank's value.
  [[nodiscard]] std::vector<double> gather(double value) const;
  /// NaN if any is.
  [[nodiscard]] double largest(double value) const;
  /// Fills the first and last line of `values` from the neighbouring ranks.
  void exchange_halo(std::span<double> values, int line_length) const;

 private:
  int rank_ = 0, count_ = 1, on_this_machine_ = 1;
};

}  // namespace annulus::distributed
