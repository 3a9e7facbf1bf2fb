// Plain threads, since ThreadSanitizer cannot see inside Debian's OpenMP and TBB.
#pragma once

#include <cstddef>
#include <functional>
#include <thread>

namespace annulus {

/// The cores that this process may use.
int available_threads();

/// Moves a new thread off this core, and leaves it free after that. A scheduler that packs tasks
/// to save power may otherwise take longer to do so than a solve lasts.
void move_to_another_core(std::thread& thread);

/// Calls task(0) ... task(count - 1), started in order, on up to `threads` threads. After a task
/// throws no more start, and the exception of the lowest index is rethrown, so that errors do not
/// depend on the thread count.
void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& task);

}  // namespace annulus
