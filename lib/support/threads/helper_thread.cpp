#include "threads/helper_thread.hpp"

#include <chrono>
#include <utility>

#include "threads/parallel.hpp"

namespace annulus {
namespace {

void wait_while(const std::atomic<int>& state, int value) {
  const auto patience = std::chrono::steady_clock::now() + std::chrono::milliseconds(3);
  while (state == value && std::chrono::steady_clock::now() < patience) std::this_thread::yield();
  state.wait(value);
}

}  // namespace

HelperThread::HelperThread() : thread_([this] { serve(); }) { move_to_another_core(thread_); }

HelperThread::~HelperThread() {
  state_ = closed;
  state_.notify_all();
  thread_.join();
}

void HelperThread::serve() {
  for (int state = state_; state != closed; state = state_) {
    if (state == offered) {
      try_second_half();
    } else {
      wait_while(state_, state);
    }
  }
}

void HelperThread::try_second_half() {
  int expected = offered;
  if (!state_.compare_exchange_strong(expected, taken)) return;
  try {
    (*job_)(1);
  } catch (...) {
    error_ = std::current_exception();
  }
  state_ = idle;
  state_.notify_all();
}

void HelperThread::share(const std::function<void(std::size_t)>& job) {
  job_ = &job;
  state_ = offered;
  state_.notify_all();
  std::exception_ptr error;
  try {
    job(0);
  } catch (...) {
    error = std::current_exception();
  }
  try_second_half();
  wait_while(state_, taken);
  const std::exception_ptr second = std::exchange(error_, nullptr);
  if (error || second) std::rethrow_exception(error ? error : second);
}

}  // namespace annulus
