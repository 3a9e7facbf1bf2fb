#include "processes/interruption.hpp"

#include <array>
#include <atomic>
#include <csignal>
#include <mutex>

namespace annulus {
namespace {

constexpr std::array ending_signals{SIGINT, SIGTERM, SIGHUP, SIGQUIT};

std::atomic<int> pending_signal = 0;
std::mutex holders_mutex;
int holders = 0;
std::array<struct sigaction, ending_signals.size()> earlier_actions;

void defer_signal(int signal) { pending_signal = signal; }

}  // namespace

DeferredInterruption::DeferredInterruption() {
  const std::scoped_lock lock(holders_mutex);
  if (holders++ > 0) return;
  struct sigaction deferring{};
  deferring.sa_handler = defer_signal;
  deferring.sa_flags = SA_RESTART;
  for (std::size_t k = 0; k < ending_signals.size(); ++k) {
    sigaction(ending_signals[k], nullptr, &earlier_actions[k]);
    if (earlier_actions[k].sa_handler != SIG_IGN)  // as under nohup
      sigaction(ending_signals[k], &deferring, nullptr);
  }
}

DeferredInterruption::~DeferredInterruption() {
  const std::scoped_lock lock(holders_mutex);
  if (--holders > 0) return;
  for (std::size_t k = 0; k < ending_signals.size(); ++k)
    sigaction(ending_signals[k], &earlier_actions[k], nullptr);
  if (const int signal = pending_signal.exchange(0)) static_cast<void>(std::raise(signal));
}

bool DeferredInterruption::is_pending() { return pending_signal != 0; }

}  // namespace annulus
