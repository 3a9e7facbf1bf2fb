#include "annulus/array.hpp"

#include <sys/mman.h>

namespace annulus::detail {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20U;
constexpr std::size_t cache_line = 64;

std::size_t alignment_for(std::size_t bytes) { return bytes < huge_page ? cache_line : huge_page; }

}  // namespace

void* allocate_pages(std::size_t bytes) {
  const std::size_t alignment = alignment_for(bytes);
  void* const memory = ::operator new(bytes, std::align_val_t{alignment});
#ifdef MADV_HUGEPAGE
  if (alignment == huge_page) madvise(memory, bytes, MADV_HUGEPAGE);  // a hint; it may fail
#endif
  return memory;
}

void release_pages(void* memory, std::size_t bytes) noexcept {
  ::operator delete(memory, std::align_val_t{alignment_for(bytes)});
}

}  // namespace annulus::detail
