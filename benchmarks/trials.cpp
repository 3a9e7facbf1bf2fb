#include "trials.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "json/json.hpp"
#include "loosest_tolerance.hpp"
#include "numbers/median.hpp"
#include "numbers/numeric.hpp"
#include "stages/command_output.hpp"
#include "text/shell_word.hpp"

namespace annulus::benchmarks {
namespace {

void add_sample(const Trial& trial, Record& record, double allowed_error, const RunTrial& run) {
  Figures figures{};
  if (!record.tolerance) {
    record.tolerance = loosest_tolerance(allowed_error, [&](double tolerance) {
      figures = run(trial, tolerance);
      return Attempt{figures.error, figures.iterations};
    });
  }
  if (record.tolerance) figures = run(trial, *record.tolerance);
  if (figures.error <= allowed_error) return record.samples.push_back(figures);
  record.samples.clear();
  record.failure = fmt::format("failed, with an error of {:.1e}", figures.error);
}

}  // namespace

double Record::median(double Figures::* figure) const {
  std::vector<double> values;
  values.reserve(samples.size());
  for (const Figures& figures : samples) values.push_back(figures.*figure);
  return values.empty() ? not_a_number : median_of(values);
}

double Record::spread() const {
  if (samples.empty()) return not_a_number;
  const auto [fastest, slowest] = std::ranges::minmax(samples, {}, &Figures::seconds);
  return (slowest.seconds - fastest.seconds) / 2 / median();
}

Figures run_in_fresh_process(const Trial& trial, double tolerance) {
  // The tunable has glibc's malloc ask for huge pages. Multigrid asks for them itself, and would
  // only have its memory rounded up.
  const std::string command = fmt::format(
      "GLIBC_TUNABLES=glibc.malloc.hugetlb={:d} OMPI_MCA_pml=ob1 OMPI_MCA_btl=self timeout 300 {} "
      "{} {} {} {} {} {} {}",
      trial.solver != "multigrid", shell_word(ANNULUS_TRIAL), trial.solver, trial.subject,
      trial.eps, trial.n, trial.threads, tolerance, trial.stencil);
  const Json json = Json::parse(command_output(command).value_or(""), nullptr, false);
  if (!json.is_object()) return {not_a_number, not_a_number, not_a_number, not_a_number, 0};
  return {json["seconds"], json["assembly"], number_from(json["peak_bytes"]) / unknowns(trial.n),
          number_from(json["error"]), json["iterations"]};
}

void run_turn_about(Records& records, double allowed_error, const RunTrial& run,
                    const std::function<void(double)>& show_progress) {
  int rounds = 0;
  double total = 0;
  for (const auto& [trial, record] : records) {
    rounds = std::max(rounds, record.processes);
    total += record.processes * unknowns(trial.n);
  }
  double done = 0;
  for (int round = 0; round < rounds; ++round) {
    for (auto& [trial, record] : records) {
      // A trial with fewer processes has them spread over all rounds.
      if ((round * record.processes) % rounds >= record.processes) continue;
      if (record.failure.empty()) add_sample(trial, record, allowed_error, run);
      done += unknowns(trial.n);
      show_progress(done / total);
    }
  }
}

}  // namespace annulus::benchmarks
