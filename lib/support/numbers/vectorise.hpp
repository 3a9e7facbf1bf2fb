// Compiles a kernel once for each instruction set, and picks one at run time:
//
//     vectorised([&]() ANNULUS_INLINE { for (...) ... });
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

/// For a kernel, and for any large function that it calls: only inlined code gets the wider set.
#define ANNULUS_INLINE __attribute__((always_inline))

namespace annulus {

/// From the narrowest up. The baseline is what the compiler's flags allow: SSE2, or NEON on ARM.
enum class InstructionSet : std::uint8_t { baseline, avx2, avx512 };

inline constexpr std::array instruction_set_names{"baseline", "avx2", "avx512"};

/// The widest that the CPU has and `limit` allows. An empty limit allows all.
/// Throws InputError if it is no set's name.
InstructionSet widest_instruction_set(std::string_view limit);

/// That for the environment's ANNULUS_ISA, which is read once.
InstructionSet instruction_set();

#ifdef __x86_64__
namespace detail {

template <class Kernel>
[[gnu::target("avx2,fma,avx512f,avx512vl,avx512dq,avx512bw"), gnu::flatten]] auto with_avx512(
    const Kernel& kernel) {
  return kernel();
}

template <class Kernel>
[[gnu::target("avx2,fma"), gnu::flatten]] auto with_avx2(const Kernel& kernel) {
  return kernel();
}

}  // namespace detail
#endif

template <class Kernel>
[[gnu::flatten]] auto vectorised(const Kernel& kernel) {
#ifdef __x86_64__
  const InstructionSet set = instruction_set();
  if (set == InstructionSet::avx512) return detail::with_avx512(kernel);
  if (set == InstructionSet::avx2) return detail::with_avx2(kernel);
#endif
  return kernel();
}

}  // namespace annulus
