#include "measure/ranges.hpp"

#include <cmath>
#include <set>

#include "annulus/limits.hpp"

namespace annulus::verify {

std::vector<int> doublings(int first, int last) {
  std::vector<int> sizes;
  for (int n = first; n <= last; n *= 2) sizes.push_back(n);
  return sizes;
}

std::vector<double> paper_eps() {
  std::vector<double> values;
  for (int k = 0; k <= 20; ++k) values.push_back(std::ldexp(1.0, -k));
  return values;
}

std::vector<int> with_doubles(const std::vector<int>& n) {
  std::set<int> sizes;
  for (const int size : n) {
    validate_size(size, size);
    sizes.insert({size, 2 * size});
  }
  return {sizes.begin(), sizes.end()};
}

}  // namespace annulus::verify
