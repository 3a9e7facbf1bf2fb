#include "outside/runner.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <deque>

#include "annulus/limits.hpp"
#include "annulus/nodes.hpp"
#include "files/text_file.hpp"
#include "numbers/numeric.hpp"
#include "processes/child_process.hpp"
#include "processes/interruption.hpp"
#include "study/probe_grid.hpp"
#include "text/names.hpp"
#include "text/shell_word.hpp"

namespace annulus::verify::outside {
namespace {

/// New and empty, so that nothing in it is stale.
class SolveFolder {
 public:
  SolveFolder() {
    const char* const chosen = std::getenv("TMPDIR");
    std::string pattern =
        std::filesystem::absolute(chosen != nullptr && *chosen != 0 ? chosen : "/tmp") /
        "annulus-solve-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr)
      throw ComputeError(
          fmt::format("cannot make {}: {}", pattern, std::generic_category().message(errno)));
    path = pattern;
  }
  SolveFolder(const SolveFolder&) = delete;
  SolveFolder& operator=(const SolveFolder&) = delete;
  ~SolveFolder() {
    std::error_code ignored;
    if (!is_kept) std::filesystem::remove_all(path, ignored);
  }

  std::filesystem::path path;
  bool is_kept = false;
};

/// The last lines, as text that is safe in a terminal and in JSON.
std::string end_of(std::string output) {
  constexpr std::size_t most_lines = 12;
  constexpr std::size_t longest_line = 240;
  std::ranges::replace(output, '\r', '\n');
  std::ranges::replace_if(
      output, [](unsigned char c) { return (c < ' ' && c != '\n') || c == 0x7F; }, ' ');
  std::deque<std::string_view> lines;
  for (std::string_view rest = output; !rest.empty();) {
    if (const std::string_view line = take_line(rest); !trimmed(line).empty())
      lines.push_back(line);
    if (lines.size() > most_lines) lines.pop_front();
  }
  std::string text = lines.empty() ? "It printed nothing.\n" : "Its output ends:\n";
  for (std::string_view line : lines) {
    line.remove_prefix(line.size() - std::min(line.size(), longest_line));
    try {
      text += fmt::format("  | {}\n", to_utf8_text(std::string(line), "output"));
    } catch (const InputError&) {
      text += "  | (not text)\n";
    }
  }
  return text;
}

}  // namespace

void Runner::require_size(int n) const {
  validate_size(n, n);
  if (n <= solver_.largest_n) return;
  throw InputError(
      fmt::format("this needs a solve at n = {}, past the largest_n of {}, which is {}", n,
                  in_quotes(solver_.name), solver_.largest_n));
}

const Answer& Runner::solve(const Problem& problem, int n, int threads,
                            const std::vector<Point>& extra) {
  require_size(n);
  const ProblemCode code = problem_code(problem, n);
  std::string key = code.c;
  for (const Point& point : extra) key += fmt::format("{} {}\n", point.x, point.y);
  const Result& result = results_.get(key, [&] {
    const MemoryBudget::Share slot(slots_, 1 / (std::max(threads, 1) + 0.5));
    return run(problem, n, code, extra);
  });
  if (!result.failure.empty()) throw ComputeError(result.failure);
  return result.answer;
}

Runner::Result Runner::run(const Problem& problem, int n, const ProblemCode& code,
                           const std::vector<Point>& extra) {
  const Grid grid = outside_points(problem);
  // This also refuses data that are not finite, for which the solver is not to blame.
  const bool has_data = max_abs(assemble(problem, grid, Method{}.stencil).rhs) > 0;
  std::vector<Point> points(grid.size());
  for_each_node(grid, [&](int i, int j, std::size_t k) { points[k] = grid.ray(j)[i]; });
  points.insert(points.end(), extra.begin(), extra.end());

  const DeferredInterruption until_the_folder_is_gone;
  SolveFolder folder;
  write_request(folder.path, request_json(problem, n), code, points);
  std::vector<std::string> command = solver_.command;
  command.push_back(folder.path);
  const ProcessResult process = run_process(command, solver_.directory, solver_.seconds);
  ++solves_;

  const auto failure = [&](const std::string& what) {
    folder.is_kept = true;
    std::string repeat = "cd " + shell_word(solver_.directory.string()) + " &&";
    for (const std::string& word : command) repeat += " " + shell_word(word);
    return fmt::format(
        "eps = {}, n = {}: the solver {}\n{}Its folder is kept. To repeat the solve:\n  {}",
        eps_label(problem.eps), n, what, end_of(process.output), repeat);
  };
  if (!process.failure.empty())
    return {{}, failure(fmt::format("{}, in {}", process.failure, folder.path.string()))};
  Answer answer{.caveat = code.caveat};
  try {
    const std::vector<double> values = read_values(folder.path, points.size());
    const auto first_extra = values.end() - std::ssize(extra);
    answer.field = {grid, {values.begin(), first_extra}};
    answer.extra.assign(first_extra, values.end());
    answer.seconds = read_seconds(folder.path).value_or(process.seconds);
  } catch (const InputError& error) {
    return {{}, failure(std::string("left no usable answer: ") + error.what())};
  }
  // Zeros would converge at once. A coarser mesh than this may miss narrow data altogether.
  if (has_data && answer.field.max_abs() == 0 && 2 * n > std::min(solver_.largest_n, 32))
    return {
        {},
        failure("gave 0 at every point, though the data are not 0, in " + folder.path.string())};
  try {
    if (n <= largest_n_with_matrix) answer.matrix = read_matrix(folder.path);
  } catch (const InputError& error) {
    answer.matrix_error =
        failure(std::string("left a matrix that cannot be read: ") + error.what());
  }
  return {std::move(answer), ""};
}

}  // namespace annulus::verify::outside
