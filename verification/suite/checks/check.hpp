// The built-in checks. They are run as a user's are, but reach each stage of the method, and leave
// tables and measurements too.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "annulus/verify/check.hpp"
#include "checks/outcome.hpp"
#include "study/harness.hpp"

namespace annulus::verify {

class Evidence : public Finding {
 public:
  explicit Evidence(Outcome& outcome) : Finding(outcome.result), outcome_(outcome) {}

  void skip(std::string reason);
  void show(analysis::Table table) { outcome_.table = std::move(table); }
  void keep(Study study, bool is_over_eps);
  void keep(Study study, ReferenceTable published);
  /// The check's name is put in front of `name`.
  void measure(const std::string& name, double value, double tolerance);

 private:
  Outcome& outcome_;
};

enum class Basis { mathematics, stored_numbers };

struct BuiltInCheck {
  std::string name, claim, measure;
  Limit limit;
  std::function<void(Harness&, Evidence&)> run;
  Basis basis = Basis::mathematics;
};

/// In the order of the stages, so that the first failure is nearest to the cause.
const std::vector<BuiltInCheck>& all_checks();

/// Whether the check needs no stored or published number.
bool is_mathematical(std::string_view name);

bool is_selected(const std::string& full_name, const std::vector<std::string>& patterns);

/// Runs the checks that the harness's options select.
std::vector<Outcome> run_selected(Harness& harness);

}  // namespace annulus::verify
