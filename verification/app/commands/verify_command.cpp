#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "cases/catalogue.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "history/exports.hpp"
#include "report/run_report.hpp"
#include "report/summary.hpp"
#include "support/names.hpp"

namespace annulus::verify {
namespace {

void list_checks(const VerifyCommand& command) {
  Table table{"", {"check", "claim"}};
  Json checks = Json::array();
  for (const Check& check : all_checks()) {
    if (!is_selected(std::string(check.name), command.only)) continue;
    table.rows.push_back({std::string(check.name), std::string(check.claim)});
    checks.push_back({{"name", check.name},
                      {"claim", check.claim},
                      {"limit", check.limit.value},
                      {"limit_reason", check.limit.reason}});
  }
  Document document(command.format == Format::json ? Format::text : command.format);
  document.table(table);
  print(command.format == Format::json ? json_text(versioned({{"checks", checks}}))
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
    return exit_ok;
  }

  Run run;
  for (std::size_t k = 0; k < loaded.size(); ++k) {
    Workbench bench(loaded[k], Pipeline{method.for_case(loaded[k])},
                    {quick ? Depth::quick : Depth::full, only, method.threads});
    {
      ProgressBar bar(fmt::format("{} ({} of {})", loaded[k].name, k + 1, loaded.size()));
      bench.progress = [&](double fraction) { bar.show(fraction); };
      for (Outcome& outcome : run_selected(bench)) {
        outcome.result.repeat = repeat_command(*this, names[k], outcome.result.name);
        run.outcomes.push_back(std::move(outcome));
      }
    }
    if (!out.empty() && only.empty()) add_figures(bench, run);
    if (const std::string notice = bench.solver_notice(); !notice.empty()) {
      tell(loaded[k].name + ": " + notice);
    }
  }

  print(format == Format::json ? json_text(run_record(run)) : summary(run, format, verbose));
  if (for_ctest) print(ctest_measurements(night_from(run_record(run))));
  if (!out.empty()) {
    write_report(run, out);
    tell("the report is " + (std::filesystem::path(out) / "index.html").string());
  }
  if (run.count(Status::skip) == std::ssize(run.outcomes))
    tell("every check was skipped, so nothing is verified");
  return run.passed() ? exit_ok : exit_check_failed;
}

}  // namespace annulus::verify
