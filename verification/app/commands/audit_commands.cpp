#include <fmt/format.h>

#include "annulus/error.hpp"
#include "audit/comparison_report.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "faults/campaign.hpp"
#include "output/atomic_file.hpp"
#include "report/run_record.hpp"
#include "support/text_file.hpp"

namespace annulus::verify {
namespace {

std::string method_text(const MethodArguments& method) {
  return fmt::format("{} stencil on {}", method.stencil,
                     method.mesh.empty() ? "each case's mesh" : "the " + method.mesh + " mesh");
}

AuditRecord current_baseline(const MethodArguments& method) {
  AuditRecord record = record_baseline(Pipeline{method.for_case({})}, method.threads);
  record.method = method_text(method);
  return record;
}

std::vector<CheckResult> mathematical_failures(const MethodArguments& method) {
  std::vector<CheckResult> failures;
  for (const Case& subject : load_cases(built_in_case_names())) {
    for (const CheckResult& result :
         run_checks(subject, method.for_case(subject), {.threads = method.threads})) {
      if (result.status == Status::fail && is_mathematical(result.name)) failures.push_back(result);
    }
  }
  return failures;
}

}  // namespace

int AuditRecordCommand::run() const {
  const std::vector<Case> loaded = load_cases(cases.empty() ? built_in_case_names() : cases);
  AuditRecord record{Run().commit, method_text(method)};
  ProgressBar bar("recording");
  for (const Case& subject : loaded) {
    Workbench bench(subject, Pipeline{method.for_case(subject)}, {.threads = method.threads});
    record.cases.push_back(record_case(bench));
    bar.show(static_cast<double>(record.cases.size()) / static_cast<double>(loaded.size()));
  }
  write_record(record, std::filesystem::path(out) / "audit.json");
  return exit_ok;
}

int AuditCompareCommand::run() const {
  const AuditRecord before = read_record(old_record);
  const AuditRecord after = read_record(new_record);
  const Comparison comparison = compare(before, after);
  if (const auto png = picture.empty() ? std::nullopt : change_picture(comparison)) {
    write_file(picture, *png);
    tell("drew the change in " + picture);
  } else if (!picture.empty()) {
    tell("no value at a node changed, so there is no picture");
  }
  print(comparison_report(comparison, format));
  return comparison.is_unchanged() ? exit_ok : exit_check_failed;
}

int AuditBaselineCommand::run() const {
  const AuditRecord stored = read_record(file);
  AuditRecord current = current_baseline(method);
  current.commit = Run().commit;
  const Comparison comparison = compare(stored, current);
  print(comparison_report(comparison, format));
  if (comparison.is_unchanged() && comparison.only_before.empty() && comparison.only_after.empty())
    return exit_ok;
  tell("if the change is intended, run: ci/accept REASON");
  return exit_check_failed;
}

int AuditAcceptCommand::run() const {
  if (trimmed(reason).empty()) throw InputError("--reason must say why the numbers changed");
  read_record(file);  // so that a wrong path cannot overwrite some other file
  if (const auto failures = mathematical_failures(method); !failures.empty()) {
    tell(fmt::format("not accepted: {} mathematical checks fail. The first is {}", failures.size(),
                     trimmed(diagnosis(failures.front()))));
    return exit_check_failed;
  }
  AuditRecord current = current_baseline(method);
  current.reason = reason;
  write_record(current, file);
  tell("accepted; commit " + file + " with the change");
  return exit_ok;
}

int AuditFaultsCommand::run() const {
  const Campaign campaign = [&] {
    ProgressBar bar("planting faults");
    return run_campaign(only, threads, [&](double fraction) { bar.show(fraction); });
  }();
  print(campaign_report(campaign, format));
  return campaign.succeeded() ? exit_ok : exit_check_failed;
}

}  // namespace annulus::verify
