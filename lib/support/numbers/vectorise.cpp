#include "numbers/vectorise.hpp"

#include <algorithm>
#include <cstdlib>

#include "text/names.hpp"

namespace annulus {
namespace {

InstructionSet widest_of_cpu() {
#ifdef __x86_64__
  __builtin_cpu_init();  // a user's static object may solve before main
  if (!(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")))
    return InstructionSet::baseline;
  const bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                          __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  return has_avx512 ? InstructionSet::avx512 : InstructionSet::avx2;
#else
  return InstructionSet::baseline;
#endif
}

}  // namespace

InstructionSet widest_instruction_set(std::string_view limit) {
  if (limit.empty()) return widest_of_cpu();
  return std::min(
      widest_of_cpu(),
      enum_named<InstructionSet>("instruction set", limit, instruction_set_names, "ANNULUS_ISA: "));
}

InstructionSet instruction_set() {
  static const InstructionSet chosen = [] {
    const char* const limit = std::getenv("ANNULUS_ISA");  // NOLINT(concurrency-mt-unsafe)
    return widest_instruction_set(limit == nullptr ? "" : limit);
  }();
  return chosen;
}

}  // namespace annulus
