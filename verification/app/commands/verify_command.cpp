#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <iterator>

#include "cases/catalogue.hpp"
#include "commands/commands.hpp"
#include "documents/exports.hpp"
#include "documents/summary.hpp"
#include "documents/terminal.hpp"
#include "pages/run_report.hpp"
#include "text/names.hpp"
#include "text/shell_word.hpp"

namespace annulus::verify::app {
namespace {

void list_checks(const VerifyCommand& command) {
  analysis::Table table{"", {"check", "claim"}};
  Json checks = Json::array();
  for (const BuiltInCheck& check : all_checks()) {
    if (!is_selected(check.name, command.only)) continue;
    table.rows.push_back({check.name, check.claim});
    checks.push_back({{"name", check.name},
                      {"claim", check.claim},
                      {"limit", check.limit.value},
                      {"limit_reason", check.limit.reason}});
  }
  reporting::Document document(command.format == reporting::Format::json ? reporting::Format::text
                                                                         : command.format);
  document.table(table);
  reporting::print(command.format == reporting::Format::json
                       ? json_text(versioned({{"checks", checks}}))
                       : document.str());
}

std::string repeat_command(const VerifyCommand& command, const std::string& subject,
                           const std::string& full_name) {
  const MethodArguments& method = command.method;
  std::string text =
      "annulus verify " + shell_word(subject.starts_with('-') ? "./" + subject : subject);
  if (command.quick) text += " --quick";
  if (!method.mesh.empty()) text += " --mesh " + method.mesh;
  if (method.stencil != MethodArguments{}.stencil) text += " --stencil " + method.stencil;
  if (!method.solver.empty()) text += " --solver " + method.solver;
  return text + " --only " + full_name.substr(full_name.rfind('/') + 1);
}

/// A misspelt pattern must not turn into a green run.
void require_matches(const std::vector<Case>& cases, const std::vector<std::string>& patterns) {
  for (const std::string& pattern : patterns) {
    bool matched = false;
    for (const Case& subject : cases) {
      for (const std::string& name : check_names()) {
        matched = matched || is_selected(subject.name + "/" + name, {pattern});
      }
    }
    if (!matched) throw InputError("--only: " + unknown_name("check", pattern, check_names()));
  }
}

}  // namespace

int VerifyCommand::run() const {
  const std::vector<std::string> names = cases.empty() ? built_in_case_names() : cases;
  const std::vector<Case> loaded = load_cases(names);
  require_matches(loaded, only);
  if (list) {
    list_checks(*this);
    return reporting::exit_ok;
  }

  regression::Run run;
  for (std::size_t k = 0; k < loaded.size(); ++k) {
    Harness harness(loaded[k], Pipeline{method.for_case(loaded[k])},
                    {quick ? Depth::quick : Depth::full, only, method.threads});
    {
      reporting::ProgressBar bar(
          fmt::format("{} ({} of {})", loaded[k].name, k + 1, loaded.size()));
      harness.progress = [&](double fraction) { bar.show(fraction); };
      for (Outcome& outcome : run_selected(harness)) {
        outcome.result.repeat = repeat_command(*this, names[k], outcome.result.name);
        run.outcomes.push_back(std::move(outcome));
      }
    }
    if (!out.empty() && only.empty())
      std::ranges::move(solution_figures(harness), std::back_inserter(run.figures));
    if (const std::string notice = harness.solver_notice(); !notice.empty()) {
      reporting::print_message(loaded[k].name + ": " + notice);
    }
  }

  const Json record = regression::run_record(run);
  reporting::print(format == reporting::Format::json ? json_text(record)
                                                     : reporting::summary(run, format, verbose));
  if (for_ctest) reporting::print(reporting::ctest_measurements(regression::night_from(record)));
  if (!out.empty()) {
    reporting::write_report(run, record, out);
    reporting::print_message("the report is " +
                             (std::filesystem::path(out) / "index.html").string());
  }
  if (run.count(Status::skip) == std::ssize(run.outcomes))
    reporting::print_message("every check was skipped, so nothing is verified");
  return run.passed() ? reporting::exit_ok : reporting::exit_check_failed;
}

}  // namespace annulus::verify::app
