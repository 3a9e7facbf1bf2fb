#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <optional>
#include <set>

#include "commands/commands.hpp"
#include "documents/terminal.hpp"
#include "documents/work_precision_report.hpp"
#include "files/atomic_file.hpp"
#include "files/text_file.hpp"
#include "study/ranges.hpp"
#include "text/names.hpp"

namespace annulus::verify::app {
namespace {

/// Leaves out, and says so, what is past an outside solver's largest_n. Throws InputError if
/// nothing is left, or the rest cannot be solved.
std::vector<int> sizes_within_reach(Harness& harness, double eps, std::vector<int> sizes) {
  const int reach = harness.subject().exact ? 1 : 2;
  if (const auto& solver = harness.method().outside;
      solver && reach * sizes.front() <= solver->largest_n &&
      std::erase_if(sizes, [&](int n) { return reach * n > solver->largest_n; }) > 0) {
    reporting::print_message(fmt::format("{} stops at N = {}, since its largest_n is {}",
                                         solver->name, sizes.back(), solver->largest_n));
  }
  harness.require_feasible({eps}, reach == 1 ? sizes : with_doubles(sizes));
  return sizes;
}

}  // namespace

int CompareCommand::run() const {
  const Case loaded = load_case(subject);
  reporting::MethodComparison result{loaded.name, parse_eps(eps), static_cast<bool>(loaded.exact)};
  const std::vector<int> typed = parse_size_list(n);
  const std::set<int> sizes(typed.begin(), typed.end());
  if (!plot.empty() && !lower_case(plot).ends_with(".png"))
    throw InputError("--plot writes a .png file");

  // All the input is checked before the first solve.
  std::deque<Harness> harnesses;
  std::vector<std::string> names;
  std::vector<std::vector<int>> own_sizes;
  for (const std::string& argument : methods) {
    const MethodFile method = load_method(argument);
    names.push_back(method.name);
    Harness& harness =
        harnesses.emplace_back(loaded, Pipeline{method.for_case(loaded)}, Options{.threads = 1});
    own_sizes.push_back(sizes_within_reach(harness, result.eps, {sizes.begin(), sizes.end()}));
  }
  std::optional<AtomicFile> picture;
  if (!plot.empty()) picture.emplace(plot);

  bool has_failed = false;
  for (std::size_t k = 0; k < methods.size(); ++k, harnesses.pop_front()) {
    const std::string& name = std::ranges::count(names, names[k]) == 1 ? names[k] : methods[k];
    Harness& harness = harnesses.front();
    {
      reporting::ProgressBar bar(name);
      harness.progress = [&](double fraction) { bar.show(fraction); };
      result.methods.push_back(work_precision(name, harness, result.eps, own_sizes[k]));
    }
    const std::string& failure = result.methods.back().failure;
    for (const std::string& message : {harness.solver_notice(), failure}) {
      if (!message.empty()) reporting::print_message(fmt::format("{}: {}", name, message));
    }
    has_failed = has_failed || !failure.empty();
  }
  reporting::print(reporting::work_precision_report(result, format));
  if (has_failed) return reporting::exit_could_not_compute;
  if (picture) {
    picture->write(reporting::work_precision_plot(result));
    picture->commit();
  }
  return reporting::exit_ok;
}

}  // namespace annulus::verify::app
