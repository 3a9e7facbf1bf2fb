#pragma once

namespace annulus {

/// While any of these exists, Ctrl-C and the other signals that end a program are put off, so that
/// each holder can clean up. The last to go raises the signal again.
class DeferredInterruption {
 public:
  DeferredInterruption();
  DeferredInterruption(const DeferredInterruption&) = delete;
  DeferredInterruption& operator=(const DeferredInterruption&) = delete;
  ~DeferredInterruption();

  /// Whether a signal is waiting.
  static bool is_pending();
};

}  // namespace annulus
