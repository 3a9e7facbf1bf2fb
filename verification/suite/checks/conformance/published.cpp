// The checks that rest on the paper's tables.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cases/catalogue.hpp"
#include "checks/needs.hpp"
#include "checks/registry.hpp"
#include "measure/studies.hpp"
#include "text/names.hpp"

namespace annulus::verify {
namespace {

constexpr double order_limit = 1e-4;

SkipReason stored_numbers(CheckContext& context) {
  if (!reference_table(context.facts.definition(), ReferenceKind::orders))
    return "only the built-in cases table1 and table2 have stored numbers";
  return context.plan.least_eps() <= paper_eps().back()
             ? SkipReason()
             : "the method's largest_peclet is below that of the tables";
}

void published_orders(CheckContext& context, Evidence& evidence) {
  const auto published = reference_table(context.facts.definition(), ReferenceKind::orders);
  if (!published) return;
  const std::vector<int> n = doublings(8, context.plan.is_quick() ? 32 : 512);
  const Study study =
      run_study(context.solves, {Quantity::difference, paper_eps(), with_doubles(n)});

  analysis::Table table{context.facts.definition().name +
                            ": orders p^N, computed (published), with inferred parameters",
                        {"eps \\ N"}};
  for (const int size : n) table.header.push_back(std::to_string(size));
  int entries = 0;
  int matches = 0;
  const auto compare = [&](const std::string& label, const Sequence& differences,
                           const Sequence& printed, const Study::Row* row) {
    auto& cells = table.rows.emplace_back(1, label);
    for (const auto& [size, order] : orders(differences)) {
      const double deviation = std::abs(order - printed.at(size));
      evidence.observe(deviation, (row != nullptr ? *row : study.worst_row(size)).worst.at(size));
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
    evidence.measure(fmt::format("uniform order/N={}", size), order, 1e-5);
  }
  evidence.note(fmt::format("{} of {} entries within 1e-4", matches, entries));
  evidence.outcome.table = table;
  evidence.outcome.brief = fmt::format("{} of {}", matches, entries);
  evidence.outcome.study = study;
  evidence.outcome.published = published;
}

void stored_differences(CheckContext& context, Evidence& evidence) {
  const auto stored = reference_table(context.facts.definition(), ReferenceKind::differences);
  if (!stored) return;
  for (const Study::Row& expected : stored->by_eps.rows) {
    const Study::Row row =
        run_study(context.solves, {Quantity::difference, {expected.eps}, doublings(8, 64)})
            .rows.at(0);
    for (const auto& [n, difference] : expected.values) {
      evidence.observe(std::abs(row.values.at(n) - difference) / row.magnitude, row.worst.at(n));
    }
  }
}

}  // namespace

std::vector<BuiltInCheck> published_checks() {
  const char* const changed =
      "The paper's method has changed; `ci/audit` says where. If that is meant, add the new one as "
      "a method of its own.";
  return {{.name = "published.orders",
           .scope = Scope::conformance,
           .topic = Topic::known_values,
           .claim = "The double-mesh orders are those of the paper's Tables 1 and 2.",
           .measure = "largest deviation from a printed order",
           .limit = always(at_most(order_limit, "one unit of the last printed digit")),
           .needs = {need::stages, stored_numbers},
           .run = published_orders,
           .cause = changed},
          {.name = "published.differences",
           .scope = Scope::conformance,
           .claim = "The differences D^N equal those of an independent implementation.",
           .measure = "largest deviation, as a fraction of max|U|",
           .limit = always(
               at_most(5e-9, "each side has two solves good to 1e-9, and ten digits are stored")),
           .needs = {need::stages, stored_numbers},
           .run = stored_differences,
           .cause = changed}};
}

}  // namespace annulus::verify
