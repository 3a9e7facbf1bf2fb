#pragma once

#include <benchmark/benchmark.h>

#include <vector>

#include "documents/terminal.hpp"

namespace annulus::benchmarks {

/// Shows a bar in place of Google Benchmark's rows.
class ProgressReporter final : public benchmark::BenchmarkReporter {
 public:
  explicit ProgressReporter(int rows) : rows_(rows) {}

  bool ReportContext(const Context& /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) done_ += run.run_type == Run::RT_Iteration ? 1 : 0;
    bar_.show(static_cast<double>(done_) / rows_);
  }

 private:
  verify::reporting::ProgressBar bar_{"stages"};
  int rows_;
  int done_ = 0;
};

}  // namespace annulus::benchmarks
