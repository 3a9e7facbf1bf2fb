// What each stage costs, in ways that a shared machine cannot blur.
//   annulus_stages list
//   annulus_stages count [STAGE]...        instructions, by Valgrind, as a run record
//   annulus_stages pair OLD [STAGE]...     time over that of the program OLD, as a run record
//   annulus_stages once|time STAGE         what those two run; `time` must stay, for later commits
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <random>
#include <span>

#include "annulus/verify/verify.hpp"
#include "numbers/numeric.hpp"
#include "resources/stopwatch.hpp"
#include "runs/paired_times.hpp"
#include "runs/run_record.hpp"
#include "stages/command_output.hpp"
#include "stages/stage_work.hpp"
#include "text/names.hpp"
#include "text/shell_word.hpp"

/// Valgrind counts only within this function, which it finds by name.
extern "C" [[gnu::noinline]] void annulus_counted(const annulus::benchmarks::Work& work) {
  work.run();
  asm volatile("");  // no tail call
}

namespace annulus::benchmarks {
namespace {

using verify::Measurement;
using verify::MeasurementKind;

/// The system has 10 MB, which is past a core's own caches, and this eps takes the most cycles.
Work prepared(const std::string& stage) {
  return find_named("stage", stage, stages())
      .prepare(verify::load_case("table1").problem(0x1p-6), 512);
}

/// The least of several runs, since other work on the machine only ever adds time.
double least_time(const Work& work) {
  double least = infinity;
  double total = 0;
  Stopwatch watch;
  for (int runs = 0; runs < 3 || total < 0.03; ++runs) {
    work.run();
    const double seconds = watch.lap();
    least = std::min(least, seconds);
    total += seconds;
  }
  return least;
}

Measurement instructions(const std::string& self, const std::string& stage) {
  const std::string command = fmt::format(
      "valgrind --tool=callgrind --toggle-collect=annulus_counted --callgrind-out-file=/dev/stdout "
      "--quiet {} once {}",
      shell_word(self), shell_word(stage));
  const std::string output = command_output(command).value_or("");
  const std::string_view label = "\nsummary: ";
  const std::size_t at = output.find(label);
  const double count =
      at == std::string::npos ? 0 : std::strtod(&output[at + label.size()], nullptr);
  if (!(count > 0)) throw ComputeError("no count came from: " + command);
  fmt::print(stderr, "{:<20} {:>12.0f} instructions\n", stage, count);
  // Counts repeat to 0.1 %; the rest is room for the allocator, and is well under the 5 % to be
  // found.
  return {"instructions/" + stage, count, "instructions", MeasurementKind::count, 0.02};
}

Measurement paired(const std::string& old, const std::string& self, const std::string& stage) {
  // A fresh process each time, since where its pages land is worth several per cent.
  const auto timer = [&](const std::string& program) {
    return [command = fmt::format("{} time {}", shell_word(program), shell_word(stage))] {
      const auto output = command_output(command);
      if (!output) throw ComputeError("no time came from: " + command);
      return std::strtod(output->c_str(), nullptr);
    };
  };
  const auto [ratio, tolerance, rounds] =
      verify::regression::time_turn_about(timer(old), timer(self));
  fmt::print(stderr, "{:<20} {:>+6.1f} % in {} rounds{}\n", stage, 100 * (ratio - 1), rounds,
             ratio > 1 + tolerance ? ": SLOWER" : "");
  return {"paired/" + stage, ratio, "new/old", MeasurementKind::ratio, tolerance};
}

void print_record(std::span<const std::string> chosen,
                  const std::function<Measurement(const std::string&)>& measure) {
  for (const std::string& name : chosen) find_named("stage", name, stages());
  const verify::regression::Run run;
  Json record = versioned({{"time", run.time},
                           {"commit", run.commit},
                           {"subject", run.subject},
                           {"machine", run.machine},
                           {"checks", Json::array()}});
  for (const Stage& stage : stages()) {
    if (chosen.empty() || std::ranges::count(chosen, stage.name) != 0)
      record["measurements"].push_back(verify::regression::to_json(measure(stage.name)));
  }
  fmt::print("{}", json_text(record));
}

void run(std::span<const std::string> words) {
  const std::string mode = words.size() > 1 ? words[1] : "";
  if (mode == "list") {
    for (const Stage& stage : stages()) fmt::print("{}\n", stage.name);
  } else if (mode == "count") {
    print_record(words.subspan(2),
                 [&](const std::string& stage) { return instructions(words[0], stage); });
  } else if (mode == "pair" && words.size() > 2) {
    print_record(words.subspan(3),
                 [&](const std::string& stage) { return paired(words[2], words[0], stage); });
  } else if (mode == "time" && words.size() == 3) {
    // Otherwise the length of the program's path fixes where small arrays land, and so favours one
    // side by up to 6 % in every round (Mytkowicz et al., ASPLOS 2009).
    const std::vector<char> heap_shift(4096 + std::random_device{}() % 4096);
    asm volatile("" : : "r"(heap_shift.data()));
    fmt::print("{}\n", least_time(prepared(words[2])));
  } else if (mode == "once" && words.size() == 3) {
    const Work work = prepared(words[2]);
    work.run();  // the first run pays for the dynamic linker
    annulus_counted(work);
  } else {
    throw InputError("usage: annulus_stages list | count [STAGE]... | pair OLD [STAGE]...");
  }
}

}  // namespace
}  // namespace annulus::benchmarks

int main(int argc, char** argv) {
  try {
    annulus::benchmarks::run(std::vector<std::string>(argv, argv + argc));
    return 0;
  } catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "annulus_stages: %s\n", error.what()));
    return dynamic_cast<const annulus::InputError*>(&error) != nullptr ? 2 : 3;
  }
}
