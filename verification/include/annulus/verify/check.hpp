// A check of your own. It cannot pass itself: it reports figures, and the runner compares the worst
// with the limit. No figure at all, NaN, and a solve that did not converge are failures.
//
//     const Check cool{"wake.cool", "The wake has cooled by x = 3.", "U at (3, 0)",
//                      at_most(0.9, "the probe's range"),
//                      [](Experiment& experiment, Finding& finding) {
//                        finding.observe(experiment.solution(0.1, 64, 64)->field.at(3, 0));
//                      }};
//
// register_check, in <annulus/verify/gtest.hpp>, makes it a GoogleTest test.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "annulus/verify/verify.hpp"

namespace annulus::verify {

/// One case under one method, as a check sees it. Several threads may use it at once.
class Experiment {
 public:
  Experiment() = default;
  Experiment(const Experiment&) = delete;
  Experiment& operator=(const Experiment&) = delete;
  virtual ~Experiment() = default;

  [[nodiscard]] virtual const Case& subject() const = 0;   ///< the case
  [[nodiscard]] virtual const Method& method() const = 0;  ///< the method under test
  [[nodiscard]] virtual Depth depth() const = 0;           ///< how hard the check should look

  /// The case's problem at `eps`, with its layer constants filled in.
  /// @throws InputError if the case does not allow that eps, or its data are invalid.
  virtual const Problem& problem(double eps) = 0;
  /// That problem, assembled on n radial and m angular cells.
  /// @throws InputError or ComputeError, as make_grid and assemble do, and InputError for an
  /// outside solver.
  [[nodiscard]] virtual System system(double eps, int n, int m) = 0;
  /// That system, solved. Up to N = M = 512, asking again costs nothing. An outside solver is
  /// told n alone, and its field holds the points that it was asked for.
  /// @throws ComputeError too, unless the solve converges. Let it pass: it fails the check.
  virtual std::shared_ptr<const Solution> solution(double eps, int n, int m) = 0;
};

/// Collects a check's figures, and keeps the worst.
class Finding {
 public:
  /// The runner makes it.
  /// @param result  Gives the limit, and gets the worst figure. It must outlive the finding.
  explicit Finding(CheckResult& result) : result_(result) {}

  /// Reports the figure `value`, and says whether it is the worst so far. NaN is worst of all.
  bool observe(double value);
  /// The same, for a figure measured at `where`.
  bool observe(double value, const Location& where);
  /// The same, for a figure measured at node (i, j) of `grid`, in the problem at `eps`.
  bool observe(double value, const Grid& grid, double eps, int i, int j);
  /// Makes `text` the result's detail, in place of any earlier note.
  void note(std::string text) { result_.detail = std::move(text); }

  /// Whether nothing has been observed yet.
  [[nodiscard]] bool is_empty() const { return is_empty_; }
  /// Whether `value` would be within the limit.
  [[nodiscard]] bool allows(double value) const;
  /// Whether the worst figure so far is. False while there is none.
  [[nodiscard]] bool is_within_limit() const { return allows(result_.value); }

 private:
  CheckResult& result_;
  bool is_empty_ = true;
};

/// What a check's figure is held against.
struct Limit {
  double value;        ///< a figure equal to it passes
  bool is_minimum;     ///< whether larger figures are the better ones
  std::string reason;  ///< why it is this number; a failure shows it
};

/// The limit figure <= `value`, for that `reason`.
inline Limit at_most(double value, std::string reason) { return {value, false, std::move(reason)}; }
/// The limit figure >= `value`, for that `reason`.
inline Limit at_least(double value, std::string reason) { return {value, true, std::move(reason)}; }

/// A claim, and how to measure it.
struct Check {
  std::string name;     ///< such as "wake.cool"
  std::string claim;    ///< what a pass shows, as a sentence
  std::string measure;  ///< what the figure is
  Limit limit;          ///< what the figure must meet
  /// Measures, and reports each figure to the finding.
  std::function<void(Experiment&, Finding&)> run;
  /// Optional: why the check does not apply, or nothing if it does. It is asked before `run`, so
  /// that a measured failure cannot become a skip.
  std::function<std::optional<std::string>(const Case&, const Method&)> why_skipped{};
};

/// Runs a check of your own as the built-in ones are run.
/// @param check    The check.
/// @param subject  The case.
/// @param method   The method under test.
/// @param depth    Passed on to the check.
/// @throws InputError if the check has no `run`, or the case's data are invalid where it looks.
/// Any other exception fails the check.
CheckResult run_check(const Check& check, const Case& subject, const Method& method = {},
                      Depth depth = Depth::quick);

}  // namespace annulus::verify
