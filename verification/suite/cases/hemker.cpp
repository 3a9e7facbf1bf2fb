#include "cases/hemker.hpp"

#include <boost/math/special_functions/bessel.hpp>
#include <memory>
#include <numeric>
#include <vector>

#include "annulus/error.hpp"
#include "annulus/precise.hpp"
#include "threads/once_cache.hpp"

namespace annulus::verify {
namespace {

/// K_0(z) ... K_{count-1}(z). The upward recurrence is stable for K.
std::vector<Precise> bessel_k(const Precise& z, std::size_t count) {
  std::vector<Precise> k{boost::math::cyl_bessel_k(0, z), boost::math::cyl_bessel_k(1, z)};
  for (std::size_t n = 1; k.size() < count; ++n) k.push_back(k[n - 1] + 2 * n / z * k[n]);
  return k;
}

class Series {
 public:
  explicit Series(double eps) : k_(1 / (2 * Precise(eps))) {
    // Since K_n(kr) <= K_n(k) exp(k - kr), term n is at most 2 exp(k) I_n(k).
    const Precise negligible = exp(-k_) * 1e-20;
    for (int n = 0; factors_.size() < 2 || abs(factors_.back()) > negligible; ++n) {
      factors_.push_back((n == 0 ? 1 : 2) * (n % 2 == 0 ? 1 : -1) *
                         boost::math::cyl_bessel_i(n, k_));
    }
    const std::vector<Precise> on_circle = bessel_k(k_, factors_.size());
    for (std::size_t n = 0; n < factors_.size(); ++n) factors_[n] /= on_circle[n];
  }

  void evaluate(const Ray& ray, std::span<double> values) {
    const Precise cosine = ray.cos;
    std::vector<Precise> angular{1, cosine};  // cos(n theta), and then the whole factor
    while (angular.size() < factors_.size()) {
      angular.push_back(2 * cosine * angular.back() - angular[angular.size() - 2]);
    }
    for (std::size_t n = 0; n < factors_.size(); ++n) angular[n] *= factors_[n];
    for (std::size_t point = 0; point < ray.size(); ++point) {
      const double r = ray.radius[point];
      const auto& radial = by_radius_.get(r, [&] { return bessel_k(k_ * r, factors_.size()); });
      const Precise sum =
          std::inner_product(radial.begin(), radial.end(), angular.begin(), Precise(0));
      values[point] = std::exp(static_cast<double>(k_) * r * ray.cos) * static_cast<double>(sum);
    }
  }

 private:
  Precise k_;
  std::vector<Precise> factors_;
  OnceCache<double, std::vector<Precise>> by_radius_;
};

}  // namespace

Function hemker_solution(double eps) {
  if (!(eps >= 0x1p-6)) throw InputError("Hemker's series needs eps >= 2^-6");
  return [series = std::make_shared<Series>(eps)](const Ray& ray, std::span<double> values) {
    series->evaluate(ray, values);
  };
}

}  // namespace annulus::verify
