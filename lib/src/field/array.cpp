#include "annulus/array.hpp"

#include <sys/mman.h>

#include <atomic>
#include <cstdint>
#include <cstring>

namespace annulus::detail {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20U;
constexpr std::size_t cache_line = 64;

/// Arrays that start alike in a huge page compete for the same cache sets when a loop reads them
/// side by side. So each starts some steps into its page.
constexpr std::size_t stagger_step = 8192 + 5 * cache_line;
constexpr std::size_t stagger_steps = 12;

}  // namespace

// Large arrays are aligned by hand, within blocks whose size depends only on theirs. An aligned
// `new` trims its block, which is then too small for the next array of that size. Where malloc
// keeps its heap, as it does once SuperLU is loaded with hypre, a study would take four times its
// memory.
void* allocate_pages(std::size_t bytes) {
  if (bytes < huge_page) return ::operator new(bytes, std::align_val_t{cache_line});
  static std::atomic<std::size_t> count = 0;
  const std::size_t offset = cache_line + count++ % stagger_steps * stagger_step;
  void* const block = ::operator new(bytes + huge_page + stagger_steps * stagger_step);
  std::byte* const page =
      static_cast<std::byte*>(block) + (-reinterpret_cast<std::uintptr_t>(block)) % huge_page;
#ifdef MADV_HUGEPAGE
  madvise(page, bytes + offset, MADV_HUGEPAGE);  // a hint; it may fail
#endif
  std::memcpy(page + offset - sizeof(block), static_cast<const void*>(&block), sizeof(block));
  return page + offset;
}

void release_pages(void* memory, std::size_t bytes) noexcept {
  if (bytes < huge_page) return ::operator delete(memory, std::align_val_t{cache_line});
  void* block = nullptr;
  std::memcpy(static_cast<void*>(&block), static_cast<std::byte*>(memory) - sizeof(block),
              sizeof(block));
  ::operator delete(block);
}

}  // namespace annulus::detail

// NOLINTNEXTLINE(cert-dcl58-cpp): it depends on a type of ours, which the standard allows.
template class std::vector<double, annulus::detail::PageAllocator<double>>;
