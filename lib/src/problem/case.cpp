#include "annulus/case.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "annulus/error.hpp"
#include "annulus/limits.hpp"
#include "files/text_file.hpp"
#include "formula/cancelling.hpp"
#include "formula/derivative.hpp"
#include "formula/expression.hpp"
#include "formula/formula_file.hpp"
#include "formula/program.hpp"
#include "problem/data.hpp"
#include "text/names.hpp"

namespace annulus {
namespace {

using formula::at;
using formula::Source;
using formula::Term;

const formula::Schema& case_schema() {
  static const formula::Schema sections{
      {"case", {"description", "smallest_eps", "uniform"}},
      {"domain", {"inner_radius", "outer_radius"}},
      {"define", {}},
      {"equation", {"a", "b", "f"}},
      {"boundary", {"inner", "outer"}},
      {"mesh", {"kind", "inner_constant", "outer_constant", "alpha", "inner_delta", "outer_delta"}},
      {"exact", {"u", "series"}}};
  return sections;
}

class CaseReader {
 public:
  CaseReader(std::string_view text, std::string file)
      : file_(text, std::move(file), case_schema()) {
    formula::provide_coordinates(scope_);
    scope_.define("R1", required("domain.inner_radius"));
    scope_.define("R2", required("domain.outer_radius"));
    for (const auto& [name, source] : file_.definitions()) scope_.define(name, source);
    base_.inner_radius = positive("domain.inner_radius");
    base_.outer_radius = positive("domain.outer_radius");
    at(required("domain.outer_radius").origin, [&] { validate(base_); });
    scope_.graph.set_radii(base_.inner_radius, base_.outer_radius);
    scope_.build_all_definitions();
    base_.layers = layers();
  }

  Case read(const std::string& name, const SeriesCatalogue& series) {
    const FunctionFamily exact = exact_solution(series);
    const FunctionFamily derived = derived_source();
    const double smallest_eps = has("case.smallest_eps") ? positive("case.smallest_eps") : 0;
    const double alpha = has("mesh.alpha") ? positive("mesh.alpha") : 0;
    const auto problem = [base = base_, file = file_.name(), smallest_eps, alpha,
                          a = function(required("equation.a")), b = optional("equation.b", {}),
                          f = optional("equation.f", derived),
                          inner = optional("boundary.inner", exact),
                          outer = optional("boundary.outer", exact)](double eps) {
      validate_eps(eps);
      if (eps < smallest_eps) {
        throw InputError(fmt::format("{}: eps = {} is below the case's smallest_eps, {}", file,
                                     eps_text(eps), eps_text(smallest_eps)));
      }
      Problem result{base.inner_radius, base.outer_radius, eps,        a(eps), b(eps), f(eps),
                     inner(eps),        outer(eps),        base.layers};
      // The margin lets a equal alpha, whichever way the two were rounded.
      if (const double least = least_convection(result); least < alpha * (1 - 1e-12)) {
        throw InputError(fmt::format("{} falls to {:.6g}, below mesh.alpha = {}", result.a.origin,
                                     least, alpha));
      }
      return result;
    };
    return {name,
            problem,
            exact,
            file_.word("case.description", ""),
            mesh_kind(),
            smallest_eps,
            file_.flag("case.uniform"),
            has("equation.f") ? derived : nullptr};
  }

 private:
  [[nodiscard]] bool has(const std::string& key) const { return file_.has(key); }
  [[nodiscard]] const Source& required(const std::string& key) const { return file_.required(key); }

  double positive(const std::string& key) {
    const double value = scope_.number(required(key));
    if (value > 0) return value;
    throw InputError(fmt::format("{} must be positive, but is {}", required(key).origin, value));
  }

  FunctionFamily function(const Source& source) {
    return formula::compile(scope_.build(source), source.origin);
  }

  FunctionFamily optional(const std::string& key, const FunctionFamily& fallback) {
    if (has(key)) return function(required(key));
    return fallback ? fallback : function({0.0, ""});
  }

  [[nodiscard]] std::string mesh_kind() const {
    if (!has("mesh.kind")) return Case{}.mesh;
    const std::string kind = file_.word("mesh.kind", "");
    return at(required("mesh.kind").origin, [&] { return built_in_mesh(kind).name; });
  }

  std::optional<LayerConstants> layers() {
    const bool stated = has("mesh.inner_constant") || has("mesh.outer_constant");
    const bool general = has("mesh.alpha") || has("mesh.inner_delta") || has("mesh.outer_delta");
    if (stated && general) {
      throw InputError(file_.name() +
                       ": [mesh] takes either the two constants or alpha and the two "
                       "deltas, not both");
    }
    if (stated) return {{positive("mesh.inner_constant"), positive("mesh.outer_constant")}};
    if (!general) return std::nullopt;
    const auto constant = [&, alpha = positive("mesh.alpha")](double radius, const char* key) {
      const double delta = positive(key);
      return at(required(key).origin, [&] { return layer_constant(radius, alpha, delta); });
    };
    return {{constant(base_.inner_radius, "mesh.inner_delta"),
             constant(base_.outer_radius, "mesh.outer_delta")}};
  }

  FunctionFamily exact_solution(const SeriesCatalogue& series) {
    if (!has("exact.series")) return has("exact.u") ? function(required("exact.u")) : nullptr;
    const std::string& origin = required("exact.series").origin;
    if (has("exact.u")) throw InputError(origin + ": give either u or series, not both");
    if (!has("equation.f")) throw InputError(origin + ": a series needs equation.f");
    const std::string name = file_.word("exact.series", "");
    if (series.contains(name)) return series.at(name);
    std::vector<std::string> known;
    for (const auto& entry : series) known.push_back(entry.first);
    throw InputError(origin + ": " + unknown_name("series", name, known));
  }

  FunctionFamily derived_source() {
    if (!has("exact.u")) return nullptr;
    const Term u = scope_.build(required("exact.u"));
    const Term a = scope_.build(required("equation.a"));
    const Term b = scope_.build(has("equation.b") ? required("equation.b") : Source{0.0, ""});
    // A third of the width makes this 1/eps for the paper's annulus and a = 1.
    const auto peclet = [speed = function(required("equation.a")), r = base_.inner_radius,
                         width = base_.outer_radius - base_.inner_radius](double eps) {
      const double zero = 0;
      double value = 0;
      speed(eps)({0, 1, 0, {&r, 1}, {&zero, 1}, {&width, 1}}, {&value, 1});
      return value * width / 3 / eps;
    };
    return formula::compile_cancelling(formula::apply_operator(u, a, b),
                                       a * formula::derivative(u, formula::Op::radius), peclet,
                                       required("exact.u").origin + ": the f derived from it");
  }

  formula::FormulaFile file_;
  formula::Scope scope_;
  Problem base_;
};

}  // namespace

Case parse_case(std::string_view toml, const std::filesystem::path& source,
                const SeriesCatalogue& series) {
  return CaseReader(toml, source.string()).read(source.stem().string(), series);
}

Case read_case(const std::filesystem::path& file, const SeriesCatalogue& series) {
  return parse_case(read_text(file, formula::max_file_bytes), file, series);
}

}  // namespace annulus
