#include <unistd.h>

#include <atomic>
#include <cmath>

#include "annulus/error.hpp"
#include "files/atomic_file.hpp"
#include "files/text_file.hpp"
#include "resources/memory.hpp"
#include "resources/memory_budget.hpp"
#include "solver_helpers.hpp"
#include "text/leading_double.hpp"
#include "threads/parallel.hpp"

namespace annulus {
namespace {

TEST(TextFile, ReadsEachEncodingAndLineEnd) {
  using namespace std::string_literals;
  for (const std::string& bytes : {"a×\nb"s,
                                   "\xEF\xBB\xBF"
                                   "a×\r\nb"s,
                                   "a\xD7\rb"s,
                                   "\xFF\xFE"
                                   "a\0\xD7\0\n\0b\0"s,
                                   "\0a\0\xD7\0\n\0b"s}) {
    EXPECT_EQ(decode_text(bytes, "f"), "a×\nb");
  }
  EXPECT_THAT(input_error([] { decode_text("ab\0\1"s, "f"); }), HasSubstr("f: not text"));
}

TEST(Threads, ReportTheFirstTasksError) {
  const auto task = [](std::size_t k) {
    if (k >= 3) throw InputError(std::to_string(k));
  };
  EXPECT_EQ(input_error([&] { parallel_for(100, 4, task); }), "3");
}

TEST(LeadingDouble, IsTheSameWithAndWithoutFromChars) {
  struct Example {
    std::string_view text;
    double value;
    std::size_t length;
  };
  for (const auto read : {leading_double, leading_double_by_strtod}) {
    for (const auto& [text, value, length] : {Example{"1.5", 1.5, 3},
                                              {"-.5e1x", -5, 5},
                                              {"2.", 2, 2},
                                              {"1e", 1, 1},
                                              {"1,5", 1, 1},
                                              {"1D3", 1, 1},
                                              {"0x10", 0, 1},
                                              {"0.1", 0.1, 3},
                                              {"5e-324", 0x1p-1074, 6},
                                              {"-inf", -HUGE_VAL, 4},
                                              {std::string_view("123", 2), 12, 2}}) {
      const LeadingDouble number = read(text).value_or(LeadingDouble{});
      EXPECT_EQ(number.value, value) << text;
      EXPECT_EQ(number.length, length) << text;
    }
    for (const char* text : {"", " 1", "+1", "-", ".", "e5", "1e999", "1e-999", "in"})
      EXPECT_FALSE(read(text)) << text;
  }
}

TEST(Threads, TakeTurnsWhereTheirMemoryWouldNotFitTogether) {
  MemoryBudget budget(100);
  std::atomic<int> held = 0;
  parallel_for(200, 4, [&](std::size_t k) {
    const int bytes = k % 10 == 0 ? 500 : 40;
    const MemoryBudget::Share share(budget, bytes);
    EXPECT_LE(held += bytes, std::max(bytes, 100));
    std::this_thread::yield();
    held -= bytes;
  });
}

double left_with(const std::map<std::string, std::string>& files) {
  const auto root =
      std::filesystem::temp_directory_path() / ("annulus-cgroup-" + std::to_string(getpid()));
  for (const auto& [name, content] : files) write_file(root / name, content);
  const double left = left_in_control_group(root);
  std::filesystem::remove_all(root);
  return left;
}

TEST(ControlGroup, FindsTheLimitOfASlurmJobAboveItsStep) {
  const std::string job = "sys/fs/cgroup/memory/slurm/uid_7/job_9/";
  EXPECT_EQ(left_with({{"proc/self/cgroup",
                        "5:cpu,cpuacct:/other\n4:memory:/slurm/uid_7/job_9/step_0\n0::/\n"},
                       {"sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"},
                       {job + "memory.limit_in_bytes", "1000\n"},
                       {job + "memory.stat", "cache 500\nrss 0\ntotal_rss 300\n"},
                       {job + "step_0/memory.limit_in_bytes", "9223372036854771712\n"}}),
            700);
}

TEST(ControlGroup, FindsTheLimitOfAContainerThatSeesOnlyItsOwnGroup) {
  EXPECT_EQ(left_with({{"proc/self/cgroup", "4:memory:/docker/abc\n"},
                       {"sys/fs/cgroup/memory/memory.limit_in_bytes", "1000\n"}}),
            1000);
}

TEST(ControlGroup, ReadsVersionTwo) {
  EXPECT_EQ(left_with({{"proc/self/cgroup", "0::/a/b\n"},
                       {"sys/fs/cgroup/a/memory.max", "1000\n"},
                       {"sys/fs/cgroup/a/memory.stat", "anon 100\n"},
                       {"sys/fs/cgroup/a/b/memory.max", "max\n"}}),
            900);
  EXPECT_EQ(left_with({}), HUGE_VAL);
}

}  // namespace
}  // namespace annulus
