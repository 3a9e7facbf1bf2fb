#include <gmock/gmock.h>

#include <cstdlib>

#include "annulus/error.hpp"
#include "numbers/vectorise.hpp"

namespace annulus {
namespace {

TEST(InstructionSet, IsNoWiderThanItsLimitOrTheCpu) {
  const InstructionSet widest = widest_instruction_set("");
  EXPECT_EQ(widest_instruction_set("baseline"), InstructionSet::baseline);
  EXPECT_EQ(widest_instruction_set("avx2"), std::min(widest, InstructionSet::avx2));
  EXPECT_EQ(widest_instruction_set("avx512"), widest);
}

TEST(InstructionSet, FollowsTheEnvironment) {
  const char* const limit = std::getenv("ANNULUS_ISA");  // NOLINT(concurrency-mt-unsafe)
  EXPECT_EQ(instruction_set(), widest_instruction_set(limit == nullptr ? "" : limit));
}

TEST(InstructionSet, RefusesAnUnknownName) {
  EXPECT_THAT([] { widest_instruction_set("avx"); },
              testing::ThrowsMessage<InputError>(
                  testing::AllOf(testing::HasSubstr("ANNULUS_ISA"), testing::HasSubstr("avx2"))));
}

}  // namespace
}  // namespace annulus
