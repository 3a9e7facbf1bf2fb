#include <cmath>
#include <utility>

#include "annulus/verify/check.hpp"
#include "study/location.hpp"

namespace annulus::verify {

bool Finding::observe(double value) {
  const bool is_no_worse =
      std::isnan(result_.value) ||
      (result_.limit_is_minimum ? value >= result_.value : value <= result_.value);
  if (!std::exchange(is_empty_, false) && is_no_worse) return false;
  result_.value = value;
  result_.worst.reset();
  return true;
}

bool Finding::observe(double value, const Location& where) {
  if (!observe(value)) return false;
  result_.worst = where;
  return true;
}

bool Finding::observe(double value, const Grid& grid, double eps, int i, int j) {
  if (!observe(value)) return false;
  result_.worst = locate_node(grid, eps, i, j);
  return true;
}

bool Finding::allows(double value) const {
  return result_.limit_is_minimum ? value >= result_.limit : value <= result_.limit;
}

}  // namespace annulus::verify
