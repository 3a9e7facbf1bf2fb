#include "report/run_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "annulus/error.hpp"
#include "cases/catalogue.hpp"
#include "history/exports.hpp"
#include "output/atomic_file.hpp"
#include "pictures/annulus_picture.hpp"
#include "report/page.hpp"
#include "report/summary.hpp"
#include "study/nodes.hpp"
#include "support/names.hpp"

namespace annulus::verify {
namespace {

Json sequence_json(const Sequence& sequence) {
  Json points = Json::array();
  for (const auto& [n, value] : sequence) points.push_back({{"x", n}, {"y", value}});
  return points;
}

Json study_page_json(const Outcome& outcome, const Study& study) {
  Json json{{"name", outcome.result.name},
            {"title", outcome.table.value_or(Table{}).title},
            {"uniform", sequence_json(study.uniform())}};
  for (const Study::Row& row : study.rows) {
    json["rows"].push_back(
        {{"eps", row.eps}, {"label", eps_text(row.eps)}, {"points", sequence_json(row.values)}});
  }
  return json;
}

Json published_json(const std::string& subject, const Study& study) {
  const ReferenceTable printed =
      reference_table(load_case(subject), "orders").value_or(ReferenceTable{});
  Json json{{"name", subject}};
  const auto add_row = [&](const std::string& label, const Sequence& differences,
                           const Sequence& published) {
    Json row{{"label", label}};
    for (const auto& [n, order] : orders(differences))
      row["cells"].push_back({{"n", n}, {"computed", order}, {"published", published.at(n)}});
    json["rows"].push_back(row);
  };
  for (const Study::Row& row : printed.by_eps.rows) {
    add_row(eps_text(row.eps), std::ranges::find(study.rows, row.eps, &Study::Row::eps)->values,
            row.values);
  }
  add_row("uniform", study.uniform(), printed.uniform);
  return json;
}

}  // namespace

void add_figures(Workbench& bench, Run& run) {
  constexpr int n = 128;
  const double eps = bench.allowed({0x1p-10}).front();
  try {
    const auto solution = bench.solution(eps, n, n);
    const int finer =
        solution->solver == "multigrid" ? 1024 : 256;  // the others would take too long
    const auto reference = bench.solution(eps, finer, finer, bench.options().threads);
    Field error = solution->field;
    for_each_node(error.grid, [&](int i, int j, std::size_t k) {
      error.values[k] -= reference->field.at(error.grid.ray(j)[i]);
    });
    const auto add = [&](const Field& field, const std::string& what, bool is_error) {
      const std::string title =
          fmt::format("{}: {}, ε = {}", bench.subject().name, what, eps_text(eps));
      run.figures.push_back({title, annulus_picture(field, {title, false, is_error}),
                             annulus_picture(field, {title, true, is_error})});
    };
    add(solution->field, fmt::format("solution at N = {}", n), false);
    add(error, fmt::format("N = {} minus N = {}", n, finer), true);
  } catch (const ComputeError&) {  // NOLINT(bugprone-empty-catch): the checks report a failed solve
  }
}

void write_report(const Run& run, const std::filesystem::path& directory) {
  const Json record = run_record(run);
  write_file(directory / "run.json", json_text(record));
  write_file(directory / "summary.md", summary(run, Format::markdown, false));
  Night night = night_from(record);
  Json data = record;
  data.update(
      {{"published", Json::array()}, {"studies", Json::array()}, {"figures", Json::array()}});
  for (std::size_t k = 0; k < run.outcomes.size(); ++k) {
    const Outcome& outcome = run.outcomes[k];
    const std::string& name = outcome.result.name;
    if (outcome.result.status == Status::fail)
      data["checks"][k]["diagnosis"] = night.checks[k].detail = diagnosis(outcome.result);
    if (!outcome.study) continue;
    if (name.ends_with("/published.orders")) {
      data["published"].push_back(published_json(name.substr(0, name.find('/')), *outcome.study));
    } else {
      data["studies"].push_back(study_page_json(outcome, *outcome.study));
    }
  }
  write_file(directory / "junit.xml", junit_xml(night));
  for (const Figure& figure : run.figures) {
    const std::string stem = fmt::format("figures/{}", data["figures"].size() + 1);
    write_file(directory / (stem + ".png"), figure.plain);
    write_file(directory / (stem + "-stretched.png"), figure.stretched);
    data["figures"].push_back({{"title", figure.title}, {"stem", stem}});
  }
  write_file(directory / "index.html",
             web_page("Annulus verification", verdict_line(run), run.passed(), "report.js", data));
}

}  // namespace annulus::verify
