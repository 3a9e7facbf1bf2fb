#pragma once

#include <condition_variable>
#include <mutex>

namespace annulus {

/// Makes threads take turns where their work would not fit in memory together.
class MemoryBudget {
 public:
  explicit MemoryBudget(double bytes) : total_(bytes) {}

  /// Waits until its bytes are free, and holds them. What could never fit runs alone. A thread must
  /// not hold two.
  class Share {
   public:
    Share(MemoryBudget& budget, double bytes) : budget_(budget), bytes_(bytes) {
      std::unique_lock lock(budget.mutex_);
      budget.freed_.wait(
          lock, [&] { return budget.holders_ == 0 || budget.held_ + bytes <= budget.total_; });
      budget.held_ += bytes;
      ++budget.holders_;
    }
    Share(const Share&) = delete;
    Share& operator=(const Share&) = delete;
    ~Share() {
      const std::scoped_lock lock(budget_.mutex_);
      budget_.held_ -= bytes_;
      --budget_.holders_;
      budget_.freed_.notify_all();
    }

   private:
    MemoryBudget& budget_;
    double bytes_;
  };

 private:
  double total_;
  double held_ = 0;
  int holders_ = 0;
  std::mutex mutex_;
  std::condition_variable freed_;
};

}  // namespace annulus
