// The checks that rest on the paper's tables.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cases/catalogue.hpp"
#include "checks/conditions.hpp"
#include "checks/registry.hpp"
#include "study/double_mesh.hpp"
#include "text/names.hpp"

namespace annulus::verify {
namespace {

constexpr double order_limit = 1e-4;

SkipReason unless_stored(Harness& harness) {
  if (!reference_table(harness.subject(), ReferenceKind::orders))
    return "only the built-in cases table1 and table2 have stored numbers";
  return harness.least_eps() <= paper_eps().back()
             ? SkipReason()
             : "the method's largest_peclet is below that of the tables";
}

void published_orders(Harness& harness, Evidence& finding) {
  const auto published = reference_table(harness.subject(), ReferenceKind::orders);
  if (!published) return;
  const std::vector<int> n = doublings(8, harness.is_quick() ? 32 : 512);
  const Study study = double_mesh_study(harness, paper_eps(), with_doubles(n));

  analysis::Table table{
      harness.subject().name + ": orders p^N, computed (published), with inferred parameters",
      {"eps \\ N"}};
  for (const int size : n) table.header.push_back(std::to_string(size));
  int entries = 0;
  int matches = 0;
  const auto compare = [&](const std::string& label, const Sequence& differences,
                           const Sequence& printed, const Study::Row* row) {
    auto& cells = table.rows.emplace_back(1, label);
    for (const auto& [size, order] : orders(differences)) {
      const double deviation = std::abs(order - printed.at(size));
      finding.observe(deviation, (row != nullptr ? *row : study.worst_row(size)).worst.at(size));
      ++entries;
      matches += deviation <= order_limit ? 1 : 0;
      cells.push_back(fmt::format("{}{:.4f} ({:.4f})", deviation <= order_limit ? "" : "!", order,
                                  printed.at(size)));
    }
  };
  for (const Study::Row& printed : published->by_eps.rows) {
    const Study::Row& row = *std::ranges::find(study.rows, printed.eps, &Study::Row::eps);
    compare(eps_text(row.eps), row.values, printed.values, &row);
  }
  compare("uniform", study.uniform(), published->uniform, nullptr);

  for (const auto& [size, order] : orders(study.uniform())) {
    // Solves good to 1e-9 move a difference of 1e-2 max|U| by 2e-7, and an order of 0.07 by 1e-5.
    finding.measure(fmt::format("uniform order/N={}", size), order, 1e-5);
  }
  finding.note(fmt::format("{} of {} entries within 1e-4", matches, entries));
  finding.show(table);
  finding.keep(study, *published);
}

void stored_differences(Harness& harness, Evidence& finding) {
  const auto stored = reference_table(harness.subject(), ReferenceKind::differences);
  if (!stored) return;
  for (const Study::Row& expected : stored->by_eps.rows) {
    const Study::Row row = double_mesh_study(harness, {expected.eps}, doublings(8, 64)).rows.at(0);
    for (const auto& [n, difference] : expected.values) {
      finding.observe(std::abs(row.values.at(n) - difference) / row.magnitude, row.worst.at(n));
    }
  }
}

}  // namespace

std::vector<BuiltInCheck> published_checks() {
  const char* const changed =
      "The paper's method has changed; `ci/audit` says where. If that is meant, add the new one as "
      "a method of its own.";
  return {
      {"published.orders", "The double-mesh orders are those of the paper's Tables 1 and 2.",
       "largest deviation from a printed order",
       always(at_most(order_limit, "one unit of the last printed digit")), published_orders,
       Sort::conformance, unless_stored, changed},
      {"published.differences", "The differences D^N equal those of an independent implementation.",
       "largest deviation, as a fraction of max|U|",
       always(at_most(5e-9, "each side has two solves good to 1e-9, and ten digits are stored")),
       stored_differences, Sort::conformance, unless_stored, changed}};
}

}  // namespace annulus::verify
