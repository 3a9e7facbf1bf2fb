#include "commands/solve_report.hpp"

#include <fmt/format.h>

#include "commands/commands.hpp"
#include "documents/terminal.hpp"
#include "json/json.hpp"
#include "text/names.hpp"

namespace annulus::verify::app {
namespace {

std::string as_json(const SolveReport& r) {
  const auto trusted = [&](double value) { return r.converged ? Json(value) : Json(); };
  Json at = Json::array();
  for (std::size_t k = 0; k < r.points.size(); ++k) {
    at.push_back({{"x", r.points[k].x}, {"y", r.points[k].y}, {"u", trusted(r.values[k])}});
  }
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
            {"at", at},
            {"seconds", {{"assemble", r.assemble_seconds}, {"solve", r.solve_seconds}}}};
  json["peak_bytes"] = r.peak_bytes;
  if (r.error_bound) json["error_bound"] = *r.error_bound;
  if (r.error) json["error"] = *r.error;
  if (r.is_outside)
    json["m"] = json["mesh"]["kind"] = json["stencil"] = json["iterations"] = nullptr;
  return json_text(versioned(json));
}

std::string method_lines(const SolveReport& r) {
  if (r.is_outside) {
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
  if (r.error) text += fmt::format("error    {:.4e} against the exact solution\n", *r.error);
  if (r.error_bound && r.succeeded()) {
    text += fmt::format("proved   within {:.2e} of the exact discrete solution\n", *r.error_bound);
  }
  for (std::size_t k = 0; k < r.points.size(); ++k) {
    text += fmt::format("u({}, {}) = {:.10g}\n", r.points[k].x, r.points[k].y, r.values[k]);
  }
  return text;
}

}  // namespace

int SolveReport::print_as(reporting::Format format) const {
  if (!message.empty()) reporting::print_message(message);
  if (format == reporting::Format::json) {
    reporting::print(as_json(*this));
  } else if (converged) {
    reporting::print(as_text(*this));
  }
  return succeeded() ? reporting::exit_ok : reporting::exit_could_not_compute;
}

}  // namespace annulus::verify::app
