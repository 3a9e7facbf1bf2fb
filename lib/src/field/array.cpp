#include "annulus/array.hpp"

#include <sys/mman.h>

#include <atomic>
#include <cstdint>

namespace annulus::detail {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20U;
constexpr std::size_t cache_line = 64;

/// Arrays that start alike in a huge page compete for the same cache sets when a loop reads them
/// side by side. So each starts some steps into its page.
constexpr std::size_t stagger_step = 8192 + 5 * cache_line;
constexpr std::size_t stagger_steps = 12;

}  // namespace

void* allocate_pages(std::size_t bytes) {
  if (bytes < huge_page) return ::operator new(bytes, std::align_val_t{cache_line});
  static std::atomic<std::size_t> count = 0;
  const std::size_t offset = count++ % stagger_steps * stagger_step;
  void* const memory = ::operator new(bytes + offset, std::align_val_t{huge_page});
#ifdef MADV_HUGEPAGE
  madvise(memory, bytes + offset, MADV_HUGEPAGE);  // a hint; it may fail
#endif
  return static_cast<std::byte*>(memory) + offset;
}

void release_pages(void* memory, std::size_t bytes) noexcept {
  if (bytes < huge_page) return ::operator delete(memory, std::align_val_t{cache_line});
  ::operator delete(
      static_cast<std::byte*>(memory) - reinterpret_cast<std::uintptr_t>(memory) % huge_page,
      std::align_val_t{huge_page});
}

}  // namespace annulus::detail

// NOLINTNEXTLINE(cert-dcl58-cpp): it depends on a type of ours, which the standard allows.
template class std::vector<double, annulus::detail::PageAllocator<double>>;
