#include "formula/cancelling.hpp"

#include <memory>
#include <vector>

#include "formula/precise_program.hpp"
#include "formula/program.hpp"

namespace annulus::formula {
namespace {

constexpr double half_the_digits = 0x1p-26;

}  // namespace

FunctionFamily compile_cancelling(Term term, Term part, std::function<double(double eps)> peclet,
                                  const std::string& origin) {
  return
      [whole = compile(term, origin), large = compile(part, origin),
       program = std::make_shared<const PreciseProgram>(term, PreciseProgram::Functions::in_double),
       peclet = std::move(peclet), origin](double eps) {
        Function plain = whole(eps);
        if (peclet(eps) * half_the_digits <= 1) return plain;
        Function function = [f = plain, size = large(eps), program, eps](const Ray& ray,
                                                                         std::span<double> values) {
          std::vector<double> sizes(ray.size());
          f(ray, values);
          size(ray, sizes);
          for (std::size_t k = 0; k < ray.size(); ++k) {
            const double bound = half_the_digits * std::abs(sizes[k]);
            if (!(std::abs(values[k]) < bound)) continue;
            // Its functions have the range of a double, so a part may overflow that did not in `f`.
            const auto precise = static_cast<double>(program->at(variables_on(ray, &eps), k));
            if (std::isfinite(precise)) values[k] = precise;
          }
        };
        function.origin = origin;
        function.formula = plain.formula;
        return function;
      };
}

}  // namespace annulus::formula
