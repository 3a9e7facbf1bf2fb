#include "documents/summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <utility>

#include "text/names.hpp"

namespace annulus::verify::reporting {
namespace {

analysis::Table overview(const regression::Run& run) {
  analysis::Table table{"", {"status", "check", "value", "limit", "note"}};
  for (const Outcome& outcome : run.outcomes) {
    const CheckResult& r = outcome.result;
    if (r.status == Status::skip) {
      table.rows.push_back({"skip", r.name, "", "", r.detail});
    } else {
      table.rows.push_back({r.status == Status::pass ? "pass" : "FAIL", r.name,
                            fmt::format("{:.3g}", r.value + 0.0),
                            fmt::format("{} {:g}", r.limit_is_minimum ? ">=" : "<=", r.limit), ""});
    }
  }
  return table;
}

std::string case_figures(const CaseVerdict& verdict) {
  std::string line;
  for (const auto& [eps, n, error] : verdict.errors)
    line +=
        fmt::format(" At eps = {} and N = {} the error is about {:.2g}.", eps_text(eps), n, error);
  // Other flows have constants that change with eps.
  if (const auto& c = verdict.constants; c && verdict.is_papers_flow) {
    line += fmt::format(" Mesh constants: {:.3g} and {:.3g}, {}.", c->inner, c->outer,
                        verdict.are_constants_estimated ? "estimated" : "stated");
  }
  return line;
}

/// A solver that crashes fails every check, and would say the same each time.
void drop_repeated_output(std::string& detail, bool& has_shown_output) {
  const std::size_t end = detail.find('\n');
  if (end != std::string::npos && std::exchange(has_shown_output, true)) detail.resize(end);
}

}  // namespace

std::string verdict_line(const regression::Run& run) {
  return fmt::format(
      "{} passed, {} failed, {} skipped{}", run.count(Status::pass), run.count(Status::fail),
      run.count(Status::skip),
      run.bad_cases() == 0 ? "" : fmt::format("; cases not evaluated: {}", run.bad_cases()));
}

std::string case_line(const regression::Run& run, const CaseVerdict& verdict) {
  if (!verdict.error.empty())
    return fmt::format("{}: NOT EVALUATED. {}", verdict.name, verdict.error);
  std::vector<std::string> failed;
  std::vector<std::string> shown;
  std::map<std::string, std::vector<std::string>> not_shown;  // by reason
  bool has_evidence = false;
  for (const Outcome& outcome : run.outcomes) {
    const CheckResult& r = outcome.result;
    if (!r.name.starts_with(verdict.name + "/")) continue;
    if (r.status == Status::fail) failed.push_back(r.name.substr(verdict.name.size() + 1));
    has_evidence |= r.status == Status::pass && is_evidence(r.name);
    if (r.status == Status::pass && outcome.published)
      shown.push_back("the published orders (" + r.detail + ")");
    if (outcome.topic.empty()) continue;
    if (r.status == Status::pass) shown.push_back(outcome.topic);
    if (r.status == Status::skip) not_shown[r.detail].push_back(outcome.topic);
  }
  const auto& [uniformity, why] = verdict.uniformity;
  const std::string basis = verdict.is_papers_flow ? "" : " (measured, not proved)";
  if (uniformity == Uniformity::shown) shown.push_back("uniformity in eps" + basis);
  if (uniformity == Uniformity::not_shown) not_shown[why].emplace_back("uniformity in eps");

  std::string line = verdict.name + (has_evidence ? ": pass." : ": nothing shown.");
  if (!failed.empty()) line = fmt::format("{}: FAIL ({}).", verdict.name, fmt::join(failed, ", "));
  if (!shown.empty()) line += fmt::format(" Shown: {}.", fmt::join(shown, ", "));
  std::vector<std::string> gaps;
  gaps.reserve(not_shown.size());
  for (const auto& [reason, topics] : not_shown)
    gaps.push_back(fmt::format("{} ({})", fmt::join(topics, ", "), reason));
  if (!gaps.empty()) line += fmt::format(" Not shown: {}.", fmt::join(gaps, "; "));
  if (uniformity == Uniformity::refuted)
    line += fmt::format(" Uniformity in eps is refuted: {}.", why);
  return line + case_figures(verdict);
}

std::string summary(const regression::Run& run, Format format, Detail detail) {
  Document document(format);
  // A page is read from the top, and a terminal from the bottom.
  const bool is_page = format == Format::markdown;
  const bool verbose = detail == Detail::verbose;
  bool has_shown_output = false;
  const auto add_details = [&](bool failed) {
    for (const Outcome& outcome : run.outcomes) {
      CheckResult result = outcome.result;
      if (failed != (result.status == Status::fail)) continue;
      if (!verbose) drop_repeated_output(result.detail, has_shown_output);
      if (failed || verbose) document.verbatim(diagnosis(result));
      if (!outcome.table || !(failed || verbose || (outcome.published && detail >= Detail::tables)))
        continue;
      document.table(*outcome.table);
      if (!failed && !verbose)
        document.paragraph(
            fmt::format("{}; the largest deviation is {:.2e}.", result.detail, result.value));
    }
  };
  std::vector<std::string> lines;
  lines.reserve(run.cases.size());
  for (const CaseVerdict& verdict : run.cases) lines.push_back(case_line(run, verdict));
  if (is_page) {
    document.heading("Annulus: " + verdict_line(run));
    document.list(lines);
    add_details(true);
  }
  if (detail >= Detail::list) document.table(overview(run));
  add_details(false);
  if (!is_page) {
    add_details(true);
    document.verbatim(fmt::format("{}", fmt::join(lines, "\n")));
    document.paragraph(verdict_line(run));
  }
  return document.str();
}

}  // namespace annulus::verify::reporting
