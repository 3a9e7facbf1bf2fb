#include <fmt/format.h>

#include "commands/commands.hpp"
#include "documents/terminal.hpp"
#include "json/json.hpp"
#include "study/double_mesh.hpp"
#include "study/study_table.hpp"
#include "text/names.hpp"

namespace annulus::verify::app {
namespace {

Json as_json(const Study& study, const std::vector<int>& sizes) {
  const auto columns = [&](const Sequence& differences, Json row) {
    for (const int n : sizes) {
      row["difference"].push_back(differences.at(n));
      row["order"].push_back(orders(differences).at(n));
    }
    return row;
  };
  Json rows = Json::array();
  for (const Study::Row& row : study.rows) rows.push_back(columns(row.values, {{"eps", row.eps}}));
  return {{"n", sizes}, {"rows", rows}, {"uniform", columns(study.uniform(), {})}};
}

/// One row for each (eps, N), at full precision.
analysis::Table as_records(const Study& study, const std::vector<int>& sizes) {
  analysis::Table table{"", {"eps", "n", "difference", "order"}};
  const auto add_rows = [&](const std::string& label, const Sequence& differences) {
    for (const int n : sizes) {
      table.rows.push_back({label, std::to_string(n), fmt::to_string(differences.at(n)),
                            fmt::to_string(orders(differences).at(n))});
    }
  };
  for (const Study::Row& row : study.rows) add_rows(fmt::to_string(row.eps), row.values);
  add_rows("uniform", study.uniform());
  return table;
}

}  // namespace

int TableCommand::run() const {
  const Case loaded = load_case(subject);
  const std::vector<int> sizes = parse_size_list(n);
  Harness harness(loaded, Pipeline{method.for_case(loaded)}, {.threads = method.threads});
  harness.largest_kept = 0;
  const std::vector<double> values =
      eps.empty() ? harness.allowed(paper_eps()) : parse_eps_list(eps);
  if (const double last = values.back(); !loaded.problem(last).layers) {
    const LayerConstants layers = layer_constants(harness.problem(last));
    reporting::print_message(
        fmt::format("estimated mesh constants: {:.6g} (inner) and {:.6g} (outer) at eps = {}",
                    layers.inner, layers.outer, eps_text(last)));
  }
  const Study study = [&] {
    reporting::ProgressBar bar(loaded.name);
    harness.progress = [&](double fraction) { bar.show(fraction); };
    return double_mesh_study(harness, values, with_doubles(sizes));
  }();
  if (const std::string notice = harness.solver_notice(); !notice.empty())
    reporting::print_message(notice);

  reporting::Document document(format);
  if (format == reporting::Format::csv) {
    document.table(as_records(study, sizes));
  } else if (format != reporting::Format::json) {
    document.table(study_table(loaded.name + ": differences D^N", study, sizes, Show::values));
    document.table(study_table(loaded.name + ": orders p^N", study, sizes, Show::orders));
  }
  reporting::print(format == reporting::Format::json ? json_text(versioned(as_json(study, sizes)))
                                                     : document.str());
  return reporting::exit_ok;
}

}  // namespace annulus::verify::app
