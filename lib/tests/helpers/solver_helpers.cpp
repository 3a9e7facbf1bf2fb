#include "solver_helpers.hpp"

#include <cmath>

#include "annulus/error.hpp"

namespace annulus {

std::string input_error(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

Case case_from(const std::string& rest) {
  return parse_case("[domain]\ninner_radius = 1\nouter_radius = 4\n" + rest, "test.toml");
}

double value_at(const Function& function, double r, double theta) {
  const double inner = r - 1;
  const double outer = 4 - r;
  double value = 0;
  function({theta, std::cos(theta), std::sin(theta), {&r, 1}, {&inner, 1}, {&outer, 1}},
           {&value, 1});
  return value;
}

}  // namespace annulus
