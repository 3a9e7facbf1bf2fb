#include "documents/summary.hpp"

#include <fmt/format.h>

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

}  // namespace

std::string verdict_line(const regression::Run& run) {
  return fmt::format("{} passed, {} failed, {} skipped", run.count(Status::pass),
                     run.count(Status::fail), run.count(Status::skip));
}

std::string summary(const regression::Run& run, Format format, bool verbose) {
  Document document(format);
  // A page is read from the top, and a terminal from the bottom.
  const bool is_page = format == Format::markdown;
  const auto add_details = [&](bool failed) {
    for (const Outcome& outcome : run.outcomes) {
      const CheckResult& result = outcome.result;
      if (failed != (result.status == Status::fail)) continue;
      if (failed || verbose) document.verbatim(diagnosis(result));
      if (!outcome.table || !(failed || verbose || outcome.published)) continue;
      document.table(*outcome.table);
      if (!failed && !verbose)
        document.paragraph(
            fmt::format("{}; the largest deviation is {:.2e}.", result.detail, result.value));
    }
  };
  if (is_page) {
    document.heading("Annulus: " + verdict_line(run));
    add_details(true);
  }
  document.table(overview(run));
  add_details(false);
  if (!is_page) {
    add_details(true);
    document.paragraph(verdict_line(run));
  }
  return document.str();
}

}  // namespace annulus::verify::reporting
