#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <iterator>
#include <span>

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
  analysis::Table table{"", {"check", "sort", "claim"}};
  Json checks = Json::array();
  const Method method = command.method.for_case({});
  for (const BuiltInCheck& check : all_checks()) {
    if (!is_selected(check.name, command.only)) continue;
    table.rows.push_back({check.name, name_of(check.sort, sort_names), check.claim});
    checks.push_back({{"name", check.name},
                      {"claim", check.claim},
                      {"limit", check.limit(method).value},
                      {"limit_reason", check.limit(method).reason},
                      {"sort", name_of(check.sort, sort_names)}});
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
  return fmt::format("annulus verify {}{}{}{} --only {}", shell_path(subject),
                     command.quick ? " --quick" : "", command.method.options(),
                     command.eps.empty() ? "" : " --eps " + shell_word(command.eps),
                     full_name.substr(full_name.rfind('/') + 1));
}

/// A case as it was named on the command line.
struct Request {
  std::string argument, name;
  std::optional<Case> subject{};
  std::string error{};
};

std::vector<Request> load_each(const std::vector<std::string>& arguments) {
  std::vector<Request> requests;
  for (const std::string& argument : arguments) {
    Request request{argument, std::filesystem::path(argument).stem()};
    if (std::ranges::count(requests, request.name, &Request::name) != 0)
      throw InputError(fmt::format("two cases are named {}", in_quotes(request.name)));
    try {
      request.subject = load_case(argument);
    } catch (const InputError& error) {
      request.error = error.what();
    }
    requests.push_back(std::move(request));
  }
  return requests;
}

/// A misspelt pattern must not turn into a green run.
void require_matches(const std::vector<Request>& requests,
                     const std::vector<std::string>& patterns) {
  for (const std::string& pattern : patterns) {
    bool matched = false;
    for (const Request& request : requests) {
      for (const std::string& name : check_names())
        matched = matched || is_selected(request.name + "/" + name, {pattern});
    }
    if (!matched) throw InputError("--only: " + unknown_name("check", pattern, check_names()));
  }
}

/// Throws DataError, and adds nothing, if the case cannot be evaluated.
void add_case(const VerifyCommand& command, const Request& request, const Case& subject,
              const std::string& label, regression::Run& run) {
  const Options options{command.quick ? Depth::quick : Depth::full, command.only,
                        command.method.threads,
                        command.eps.empty() ? std::vector<double>{} : parse_eps_list(command.eps)};
  const Pipeline pipeline{command.method.for_case(subject)};
  const auto earlier = std::ssize(run.outcomes);
  {
    Harness harness(subject, pipeline, options, Background::removed);
    std::vector<Outcome> outcomes = [&] {
      reporting::ProgressBar bar(label);
      harness.progress = [&](double fraction) { bar.show(fraction); };
      return run_selected(harness);
    }();
    run.cases.push_back(case_verdict(harness, outcomes));
    for (Outcome& outcome : outcomes) {
      outcome.result.repeat = repeat_command(command, request.argument, outcome.result.name);
      run.outcomes.push_back(std::move(outcome));
    }
    if (const std::string notice = harness.solver_notice(); !notice.empty())
      reporting::print_message(subject.name + ": " + notice);
  }
  if (command.out.empty()) return;
  Harness harness(subject, pipeline, options);
  for (const Outcome& outcome : std::span(run.outcomes).subspan(earlier)) {
    const CheckResult& result = outcome.result;
    if (result.status != Status::fail || !result.worst) continue;
    run.failure_figures.emplace(result.name, failure_figure(harness, *result.worst));
    break;
  }
  if (!command.only.empty()) return;
  std::ranges::move(solution_figures(harness), std::back_inserter(run.figures));
}

reporting::Detail detail_of(const VerifyCommand& command) {
  using reporting::Detail;
  if (command.verbose) return Detail::verbose;
  if (!command.only.empty() || command.format == reporting::Format::markdown) return Detail::list;
  return command.quick ? Detail::brief : Detail::tables;
}

}  // namespace

int VerifyCommand::run() const {
  const std::vector<Request> requests = load_each(cases.empty() ? built_in_case_names() : cases);
  require_matches(requests, only);
  if (list) {
    list_checks(*this);
    return reporting::exit_ok;
  }

  regression::Run run;
  run.method = method.description();
  run.claims = method.for_case({}).claims;
  for (const Request& request : requests) {
    std::string error = request.error;
    try {
      const std::string label =
          fmt::format("{} ({} of {})", request.name, run.cases.size() + 1, requests.size());
      if (request.subject) add_case(*this, request, *request.subject, label, run);
    } catch (const DataError& bad) {
      error = bad.what();
    }
    if (error.empty()) continue;
    reporting::print_message(error);
    run.cases.push_back(
        {request.name, {Uniformity::not_shown, "the case could not be evaluated"}, error});
  }
  if (run.outcomes.empty() && run.bad_cases() == std::ssize(requests))
    return reporting::exit_bad_input;

  const Json record = regression::run_record(run);
  reporting::print(format == reporting::Format::json
                       ? json_text(record)
                       : reporting::summary(run, format, detail_of(*this)));
  if (for_ctest) reporting::print(reporting::ctest_measurements(regression::night_from(record)));
  if (!out.empty()) {
    reporting::write_report(run, record, out);
    reporting::print_message("the report is " +
                             (std::filesystem::path(out) / "index.html").string());
  }
  if (run.bad_cases() > 0) return reporting::exit_bad_input;
  if (run.count(Status::fail) == 0 && !run.has_evidence())
    reporting::print_message("every check that could fail was skipped, so nothing is verified");
  return run.passed() ? reporting::exit_ok : reporting::exit_check_failed;
}

}  // namespace annulus::verify::app
