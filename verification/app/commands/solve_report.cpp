#include "commands/solve_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "commands/commands.hpp"
#include "documents/terminal.hpp"
#include "json/json.hpp"
#include "text/names.hpp"

namespace annulus::verify::app {
namespace {

/// `figure(k)` is that of the two fluxes, and then of each point.
Json by_quantity(const SolveReport& r, const auto& figure) {
  Json at = Json::array();
  for (std::size_t k = 0; k < r.points.size(); ++k)
    at.push_back({{"x", r.points[k].x}, {"y", r.points[k].y}, {"u", figure(k + 2)}});
  return {{"flux", {{"inner", figure(0)}, {"outer", figure(1)}}}, {"at", at}};
}

std::string quantity_name(const SolveReport& r, std::size_t k) {
  if (k < 2) return k == 0 ? "inner flux" : "outer flux";
  return fmt::format("u({}, {})", r.points[k - 2].x, r.points[k - 2].y);
}

/// Empty if every limit can be trusted.
std::string asymptotic_warning(const SolveReport& r) {
  std::vector<std::string> doubts;
  for (std::size_t k = 0; k < r.limits.size(); ++k) {
    const analysis::Extrapolation& limit = r.limits[k];
    if (limit.is_asymptotic) continue;
    doubts.push_back(quantity_name(r, k) + (std::isnan(limit.order)
                                                ? " shows no order"
                                                : fmt::format(" has order {:.2f}", limit.order)));
  }
  if (doubts.empty()) return "";
  return fmt::format(
      "N = {}, {} and {} are not yet in the asymptotic range of order {:g}: {}. Those "
      "uncertainties are widened; a larger N would narrow them.",
      r.n / 4, r.n / 2, r.n, r.expected_order, fmt::join(doubts, ", "));
}

std::string as_json(const SolveReport& r) {
  const auto trusted = [&](double value) { return r.converged ? Json(value) : Json(); };
  const Json read = by_quantity(
      r, [&](std::size_t k) { return trusted(k < 2 ? r.flux.at(k) : r.values[k - 2]); });
  Json json{{"case", r.subject},
            {"eps", r.eps},
            {"n", r.n},
            {"m", r.m},
            {"mesh",
             {{"kind", r.mesh},
              {"inner_constant", r.layers.inner},
              {"outer_constant", r.layers.outer},
              {"estimated", r.layers_are_estimated}}},
            {"stencil", r.stencil},
            {"solver", r.solver},
            {"converged", r.converged},
            {"iterations", r.iterations},
            {"min", trusted(r.min)},
            {"max", trusted(r.max)},
            {"at", read["at"]},
            {"flux", read["flux"]},
            {"seconds", {{"assemble", r.assemble_seconds}, {"solve", r.solve_seconds}}}};
  json["peak_bytes"] = r.peak_bytes;
  if (r.error_bound) json["error_bound"] = *r.error_bound;
  if (r.error) json["error"] = *r.error;
  if (r.exact_flux)
    json["exact_flux"] = {{"inner", (*r.exact_flux)[0]}, {"outer", (*r.exact_flux)[1]}};
  if (!r.limits.empty()) {
    json["extrapolated"] = by_quantity(r, [&](std::size_t k) { return r.limits[k].value; });
    json["uncertainty"] = by_quantity(r, [&](std::size_t k) { return r.limits[k].uncertainty; });
    json["observed_order"] = by_quantity(r, [&](std::size_t k) { return r.limits[k].order; });
    json["asymptotic"] = by_quantity(r, [&](std::size_t k) { return r.limits[k].is_asymptotic; });
  }
  if (r.profile) json[r.profile_key] = r.profile->json();
  if (!r.shows_mesh)
    json["m"] = json["mesh"]["kind"] = json["stencil"] = json["iterations"] = nullptr;
  return json_text(versioned(json));
}

std::string method_lines(const SolveReport& r) {
  if (!r.shows_mesh) {
    return fmt::format(
        "case     {}, eps = {}, n = {}\n"
        "method   outside solver {}\n"
        "seconds  {:.3f}\n",
        r.subject, eps_text(r.eps), r.n, r.solver, r.solve_seconds);
  }
  return fmt::format(
      "case     {}, eps = {}, N = {}, M = {}\n"
      "method   {} stencil, {} mesh, {} constants {:.6g} (inner) and {:.6g} (outer)\n"
      "solver   {}, {} iterations\n"
      "seconds  {:.3f} to assemble, {:.3f} to solve\n",
      r.subject, eps_text(r.eps), r.n, r.m, r.stencil, r.mesh,
      r.layers_are_estimated ? "estimated" : "stated", r.layers.inner, r.layers.outer, r.solver,
      r.iterations, r.assemble_seconds, r.solve_seconds);
}

std::string as_text(const SolveReport& r) {
  std::string text =
      method_lines(r) + fmt::format("min      {:.10g}\nmax      {:.10g}\n", r.min, r.max);
  text += fmt::format("flux     {:.10g} (inner), {:.10g} (outer)\n", r.flux[0], r.flux[1]);
  if (const auto& exact = r.exact_flux)
    text += fmt::format("         {:.7g} and {:.7g} for the exact solution\n", (*exact)[0],
                        (*exact)[1]);
  if (r.error) text += fmt::format("error    {:.4e} against the exact solution\n", *r.error);
  if (r.error_bound && r.succeeded()) {
    text += fmt::format("proved   within {:.2e} of the exact discrete solution\n", *r.error_bound);
  }
  for (std::size_t k = 0; k < r.points.size(); ++k) {
    text += fmt::format("u({}, {}) = {:.10g}\n", r.points[k].x, r.points[k].y, r.values[k]);
  }
  if (!r.limits.empty())
    text += fmt::format("extrapolated from N = {}, {} and {}:\n", r.n / 4, r.n / 2, r.n);
  for (std::size_t k = 0; k < r.limits.size(); ++k) {
    const analysis::Extrapolation& limit = r.limits[k];
    text += fmt::format("  {} = {:.8g} +- {:.2g}{}\n", quantity_name(r, k), limit.value,
                        limit.uncertainty, limit.is_asymptotic ? "" : ", not yet asymptotic");
  }
  return text;
}

}  // namespace

int SolveReport::print_as(reporting::Format format) const {
  if (!message.empty()) reporting::print_message(message);
  if (const std::string warning = asymptotic_warning(*this); !warning.empty())
    reporting::print_message(warning);
  if (format == reporting::Format::json) {
    reporting::print(as_json(*this));
  } else if (converged) {
    reporting::print(profile ? profile->csv() : as_text(*this));
  }
  return succeeded() ? reporting::exit_ok : reporting::exit_could_not_compute;
}

}  // namespace annulus::verify::app
