#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace annulus {
namespace detail {

void* allocate_pages(std::size_t bytes);
void release_pages(void* memory, std::size_t bytes) noexcept;

template <class T>
struct PageAllocator {
  using value_type = T;

  PageAllocator() = default;
  template <class U>
  explicit PageAllocator(const PageAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_pages(count * sizeof(T))); }
  void deallocate(T* memory, std::size_t count) { release_pages(memory, count * sizeof(T)); }
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  bool operator==(const PageAllocator&) const = default;
};

}  // namespace detail

/// A std::vector with one value for each node. It sits on huge pages where the system has them, and
/// `Array<double>(size)` is not zeroed: first touch would cost more than the solve.
template <class T>
using Array = std::vector<T, detail::PageAllocator<T>>;

}  // namespace annulus

// Or the linker may pick an unoptimised caller's copy, which destroys an array value by value.
// NOLINTNEXTLINE(cert-dcl58-cpp): it depends on a type of ours, which the standard allows.
extern template class std::vector<double, annulus::detail::PageAllocator<double>>;
