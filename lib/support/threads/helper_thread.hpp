#pragma once

#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <thread>

namespace annulus {

/// A second thread for jobs of a few hundred microseconds, which is less than it takes to start
/// or wake one. It polls for a while after each job, and then sleeps.
class HelperThread {
 public:
  HelperThread();
  HelperThread(const HelperThread&) = delete;
  HelperThread& operator=(const HelperThread&) = delete;
  ~HelperThread();

  /// Runs job(0) on this thread and job(1) on whichever is free first. Rethrows their errors.
  void share(const std::function<void(std::size_t)>& job);

 private:
  enum State : int { idle, offered, taken, closed };

  void serve();
  void try_second_half();

  const std::function<void(std::size_t)>* job_ = nullptr;
  std::exception_ptr error_;
  std::atomic<int> state_ = idle;
  std::thread thread_;
};

}  // namespace annulus
