#include "outside/adapter_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "annulus/error.hpp"
#include "annulus/formula.hpp"
#include "annulus/nodes.hpp"
#include "numbers/numeric.hpp"
#include "study/exact_error.hpp"
#include "study/harness.hpp"
#include "study/location.hpp"

namespace annulus::verify::outside {
namespace {

constexpr const char* trial_case = R"toml(
  [domain]
  inner_radius = 0.75
  outer_radius = 2.5
  [equation]
  velocity = ["1.5 + y/4", "1.25 - x/4"]
  b = "1.5 + x/4"
  [exact]
  u = "2 + sin(0.8*x + 0.3) + 0.3*y + (r - R1) * (R2 - r) * 0.6 + r/2"
)toml";
constexpr double trial_eps = 0.5;

/// Of the range of u. Upwinding is within 2 % at n = 32, and each mistake below is past 6 %.
constexpr double allowed_error = 0.04;

struct Mistake {
  const char* description;
  std::function<void(Problem&)> make;
};

void scale(Problem& problem, Function& part, double factor) {
  part = formula_function("factor * part", problem, {{"factor", factor}, {"part", part}});
}

/// Both components are formulas in vx and vy.
std::function<void(Problem&)> flow_of(const char* x, const char* y) {
  return [=](Problem& p) {
    const std::map<std::string, Function> parts{{"vx", p.flow().x}, {"vy", p.flow().y}};
    p.velocity = {formula_function(x, p, parts), formula_function(y, p, parts)};
  };
}

std::vector<Mistake> usual_mistakes() {
  return {{"f is left out", [](Problem& p) { p.f = 0.0; }},
          {"f has the wrong sign", [](Problem& p) { scale(p, p.f, -1); }},
          {"b is left out", [](Problem& p) { p.b = 0.0; }},
          {"the flow is left out", flow_of("0", "0")},
          {"the flow is reversed", flow_of("-vx", "-vy")},
          {"vx is taken to be 1", flow_of("1", "vy")},
          {"vy is left out", flow_of("vx", "0")},
          {"vy has the wrong sign", flow_of("vx", "-vy")},
          {"eps is taken to be 1", [](Problem& p) { p.eps = 1; }},
          {"inner and outer are exchanged",
           [](Problem& p) {
             // Each is first projected onto its own circle, as in the problem files.
             const auto moved = [&](const Function& data, bool from_inner) -> Function {
               return [data, ends = make_grid(p, built_in_mesh("uniform"), 4, 4), from_inner](
                          const Ray& ray, std::span<double> values) {
                 Ray source = ends.ray(0).part(from_inner ? 0 : 4, 1);
                 std::tie(source.theta, source.cos, source.sin) =
                     std::tie(ray.theta, ray.cos, ray.sin);
                 for (std::size_t k = 0; k < ray.size(); ++k) data(source, values.subspan(k, 1));
               };
             };
             p.outer = moved(std::exchange(p.inner, moved(p.outer, false)), true);
           }},
          {"u is 0 on the inner circle", [](Problem& p) { p.inner = 0.0; }},
          {"u is 0 on the outer circle", [](Problem& p) { p.outer = 0.0; }},
          {"u is 0 on both circles", [](Problem& p) { p.inner = p.outer = 0.0; }}};
}

/// What a solver with this mistake would give at the answer's points.
Array<double> answer_with(const Mistake& mistake, Problem problem, const Grid& points) {
  mistake.make(problem);
  const Field field =
      solve(problem, 64, 64, {built_in_mesh("uniform"), built_in_stencil("fitted")}).field;
  return nodal_values([&](double x, double y) { return field.at(x, y); }, points).values;
}

double distance(const Array<double>& a, const Array<double>& b) {
  double largest = 0;
  for (std::size_t k = 0; k < a.size(); ++k) largest = worse(largest, std::abs(a[k] - b[k]));
  return largest;
}

std::string likely_mistake(const Problem& problem, const Field& answer, const Field& exact) {
  // A mistake is named if it explains at least half of the error.
  double nearest = distance(answer.values, exact.values) / 2;
  std::string found;
  const auto consider = [&](const std::string& description, double gap) {
    if (gap < nearest) std::tie(nearest, found) = std::tie(gap, description);
  };
  for (const Mistake& mistake : usual_mistakes()) {
    consider(fmt::format("It is near the answer if {}.", mistake.description),
             distance(answer.values, answer_with(mistake, problem, answer.grid)));
  }
  if (!found.empty()) return found;
  Array<double> sorted = answer.values;
  Array<double> sorted_exact = exact.values;
  std::ranges::sort(sorted);
  std::ranges::sort(sorted_exact);
  if (distance(sorted, sorted_exact) < nearest / 4)
    return "The values are those of other points: keep the order of points.txt, whose columns are "
           "x, y, theta and the two wall distances.";
  for (const int i : {0, answer.grid.n}) {
    for (int j = 0; j < answer.grid.m; ++j) {
      if (std::abs(answer(i, j) - exact(i, j)) > nearest)
        return fmt::format(
            "It is wrong on the {} circle itself: look at the radii, the boundary data and the "
            "points.",
            i == 0 ? "inner" : "outer");
    }
  }
  return "The boundary values are right, so look at the signs and factors in -eps Laplace(u) + vx "
         "du/dx + vy du/dy + b u = f.";
}

}  // namespace

AdapterVerdict check_adapter(const MethodFile& method) {
  const Case subject = parse_case(trial_case, "trial");
  Harness harness(subject, Pipeline{method.for_case(subject)}, {});
  const int n = std::min(32, harness.largest_n());
  const Problem& problem = harness.problem(trial_eps);
  try {
    const Field answer = harness.solve(problem, n, n);
    const Field exact = nodal_values(subject.exact(trial_eps), answer.grid);
    const Peak peak = largest_difference(harness.pipeline(), answer, exact);
    const double error = peak.value / (exact.max() - exact.min());
    const double allowed = allowed_error * 32 / n;
    std::string message =
        fmt::format("At n = {} the error is {:.3g} % of the range of u, and {:g} % is allowed.", n,
                    100 * error, 100 * allowed);
    if (!(error <= allowed)) {
      return {false,
              fmt::format("{} {}\nThe worst point is {}.", message,
                          likely_mistake(problem, answer, exact),
                          to_text(harness.locate(answer.grid, trial_eps, n, peak.i, peak.j)))};
    }
    if (!harness.is_outside()) return {true, message};
    const Answer& left = harness.answer(problem, n);
    if (!left.matrix_error.empty()) return {false, left.matrix_error};
    if (left.matrix) {
      message += left.matrix->verdict.kind == analysis::MatrixVerdict::proved
                     ? " Its matrix is an M-matrix."
                     : fmt::format(" Its matrix is not proved an M-matrix: {}.",
                                   left.matrix->verdict.reason);
    }
    return {true, message};
  } catch (const ComputeError& error) {
    return {false, error.what()};
  }
}

}  // namespace annulus::verify::outside
