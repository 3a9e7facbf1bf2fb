// Refines a sequence of grids until the one rule gives a steady verdict, whichever way it leans.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "checks/check.hpp"
#include "measure/studies.hpp"

namespace annulus::verify {

using StudyRule =
    std::function<Study(CheckContext&, const std::vector<double>& eps, const std::vector<int>& n)>;

/// Away from any jump in the boundary data.
StudyRule study_of(Quantity quantity);

struct ConvergenceTest {
  std::string quantity;  ///< what the values are, for a reader
  StudyRule study;
  std::vector<double> eps;
  Grids grids;
  analysis::Expectation expected;  ///< its noise is filled in
  bool is_uniform = false;         ///< judges the table as a whole, and not each eps apart
  /// A refutation stands only if the control does better on the same grids.
  bool is_controlled = false;
};

struct Convergence {
  std::string quantity;
  Study study;
  analysis::Judgement judgement;
  bool is_uniform;
  bool is_hard = false;  ///< the control does no better

  [[nodiscard]] int finest() const { return study.rows.front().values.rbegin()->first; }
};

/// The verdict on a table as it stands. `accuracy` is that of its solves.
Convergence judged(std::string quantity, Study study, analysis::Expectation expected,
                   bool is_uniform, double accuracy);

Convergence refine(CheckContext& context, const ConvergenceTest& test);

/// Reports the order and its place. If the grids cannot tell, it says what would settle that.
void observe(CheckContext& context, Evidence& evidence, const Convergence& found);

/// The same for a sequence on the case itself, whose table and order are kept for the reports.
void observe_on_case(CheckContext& context, Evidence& evidence, const Convergence& found);

/// If the case's f or boundary data are not those of its exact solution, says so.
std::optional<std::string> blame_exact_data(CheckContext& context);

}  // namespace annulus::verify
