#include <algorithm>
#include <cmath>

#include "annulus/extend.hpp"
#include "faults/fault.hpp"

namespace annulus::verify::regression {
namespace {

enum class Mistake {
  none,
  upwind_on_a_cos,
  no_curvature,
  flipped_curvature,
  one_over_r,
  convection_without_r,
  flipped_sine,
  sine_for_cosine,
  inward_width_as_mean,
  sum_as_mean,
  swapped_widths,
  convection_over_mean,
  always_backward,
  angular_downwind,
  angular_central,
  no_angular_diffusion,
  step_not_squared,
  radial_diffusion_off,
  angular_diffusion_off,
  doubled_numerical_diffusion,
  speed_cut_off,
  cancelling_factor,
  // Harmless:
  absolute_values,
  separate_terms,
  central_plus_diffusion,
};

/// The upwind stencil, with one mistake.
struct UpwindVariant {
  Mistake mistake;

  /// `mistaken` if this is the variant's mistake, and otherwise `right`.
  template <class Real>
  [[nodiscard]] Real unless(Mistake which, const Real& mistaken, const Real& right) const {
    return mistake == which ? mistaken : right;
  }

  /// The parts of the velocity that are differenced backwards and forwards.
  template <class Real>
  [[nodiscard]] std::pair<Real, Real> split(const Real& velocity, bool is_backward) const {
    using std::abs;
    if (mistake == Mistake::speed_cut_off && abs(velocity) < 1e-9) return {Real(0), Real(0)};
    if (mistake == Mistake::absolute_values)
      return {(velocity + abs(velocity)) / 2, (velocity - abs(velocity)) / 2};
    if (mistake == Mistake::doubled_numerical_diffusion)
      return {velocity / 2 + abs(velocity), velocity / 2 - abs(velocity)};
    return is_backward ? std::pair{velocity, Real(0)} : std::pair{Real(0), velocity};
  }

  template <class Real>
  [[nodiscard]] std::pair<Real, Real> radial(const Node<Real>& p) const {
    const Real curvature = unless<Real>(Mistake::no_curvature, 0,
                                        unless<Real>(Mistake::flipped_curvature, -p.eps, p.eps)) /
                           p.r;
    const Real velocity = p.a * unless(Mistake::sine_for_cosine, p.sin, p.cos) - curvature;
    const Real behind = unless(Mistake::swapped_widths, p.outward_width, p.inward_width);
    const Real ahead = unless(Mistake::swapped_widths, p.inward_width, p.outward_width);
    const Real mean = unless<Real>(Mistake::inward_width_as_mean, behind,
                                   (behind + ahead) / unless(Mistake::sum_as_mean, 1, 2));
    const Real part = mean / p.r;
    const Real diffusion = p.eps * unless(Mistake::radial_diffusion_off, 1.001, 1.0) / mean *
                           unless<Real>(Mistake::cancelling_factor, ((1 + part) - 1) / part, 1);
    const auto [backward, forward] =
        split(velocity, mistake == Mistake::always_backward ||
                            unless(Mistake::upwind_on_a_cos, p.cos, velocity) >= 0);
    if (mistake != Mistake::separate_terms && mistake != Mistake::convection_over_mean) {
      return {(diffusion + backward) / behind, (diffusion - forward) / ahead};
    }
    return {backward / unless(Mistake::convection_over_mean, mean, behind) + diffusion / behind,
            diffusion / ahead - forward / unless(Mistake::convection_over_mean, mean, ahead)};
  }

  template <class Real>
  [[nodiscard]] std::pair<Real, Real> angular(const Node<Real>& p) const {
    using std::abs;
    const Real& k = p.angle_step;
    const Real velocity = unless(Mistake::flipped_sine, 1, -1) * p.a * p.sin /
                          unless<Real>(Mistake::convection_without_r, 1, p.r);
    const Real diffusion = unless(Mistake::no_angular_diffusion, 0.0,
                                  unless(Mistake::angular_diffusion_off, 0.999, 1.0)) *
                           p.eps /
                           (p.r * unless<Real>(Mistake::one_over_r, 1, p.r) *
                            unless<Real>(Mistake::step_not_squared, 1, k));
    if (mistake == Mistake::angular_central)
      return {(diffusion + velocity / 2) / k, (diffusion - velocity / 2) / k};
    if (mistake == Mistake::central_plus_diffusion) {
      const Real total =
          diffusion + abs(velocity) / 2;  // the smaller weight now comes from a cancellation
      return {(total + velocity / 2) / k, (total - velocity / 2) / k};
    }
    const auto [backward, forward] =
        split(velocity, (velocity >= 0) != (mistake == Mistake::angular_downwind));
    return {(diffusion + backward) / k, (diffusion - forward) / k};
  }

  template <class Real>
  Weights<Real> operator()(const Node<Real>& p) const {
    const auto [inward, outward] = radial(p);
    const auto [clockwise, counterclockwise] = angular(p);
    return {inward, outward, clockwise, counterclockwise};
  }
};

std::function<void(Stages&)> with_mistake(Mistake mistake) {
  return [mistake](Stages& stages) {
    stages.method.stencil = make_stencil("upwind", UpwindVariant{mistake});
  };
}

}  // namespace

std::vector<Fault> stencil_faults() {
  return {
      {"upwind-on-a-cos", "the radial direction follows a cos(theta) alone",
       with_mistake(Mistake::upwind_on_a_cos),
       "it stays consistent, and keeps its signs on any grid whose cells are narrower than their "
       "radius"},
      {"dropped-curvature", "the term eps/r is missing", with_mistake(Mistake::no_curvature)},
      {"flipped-curvature", "the term eps/r has the wrong sign",
       with_mistake(Mistake::flipped_curvature)},
      {"one-over-r", "1/r stands for 1/r^2", with_mistake(Mistake::one_over_r)},
      {"convection-without-r", "the angular velocity lacks 1/r",
       with_mistake(Mistake::convection_without_r)},
      {"flipped-sine", "the angular velocity has the wrong sign",
       with_mistake(Mistake::flipped_sine)},
      {"sine-for-cosine", "the radial velocity uses sin(theta)",
       with_mistake(Mistake::sine_for_cosine)},
      {"h-for-mean-width", "h stands for the mean width, which shows at the transition points",
       with_mistake(Mistake::inward_width_as_mean)},
      {"sum-for-mean-width", "the mean width is not halved", with_mistake(Mistake::sum_as_mean)},
      {"swapped-widths", "the inward and outward widths are exchanged",
       with_mistake(Mistake::swapped_widths)},
      {"convection-over-mean-width", "one-sided differences are divided by the mean width",
       with_mistake(Mistake::convection_over_mean), "this is finite-volume upwinding"},
      {"always-backward", "radial differences are always backward",
       with_mistake(Mistake::always_backward)},
      {"angular-downwind", "angular differences look downwind",
       with_mistake(Mistake::angular_downwind)},
      {"angular-central", "angular differences are centred",
       with_mistake(Mistake::angular_central)},
      {"no-angular-diffusion", "the term in u_tt is missing",
       with_mistake(Mistake::no_angular_diffusion)},
      {"step-not-squared", "K stands for K^2", with_mistake(Mistake::step_not_squared)},
      {"radial-diffusion-off", "the radial diffusion is 0.1 % too large",
       with_mistake(Mistake::radial_diffusion_off)},
      {"angular-diffusion-off", "the angular diffusion is 0.1 % too small",
       with_mistake(Mistake::angular_diffusion_off)},
      {"doubled-numerical-diffusion", "|v| stands for |v|/2 in the upwind split",
       with_mistake(Mistake::doubled_numerical_diffusion)},
      {"speed-cut-off", "a speed under 1e-9 counts as 0", with_mistake(Mistake::speed_cut_off)},
      {"cancelling-factor", "the radial diffusion has a factor of 1 that cancels in a thin cell",
       with_mistake(Mistake::cancelling_factor)},
  };
}

std::vector<Fault> harmless_stencil_rewrites() {
  return {{"regrouped-weights", "the factors of each weight are grouped differently",
           with_mistake(Mistake::none)},
          {"absolute-values", "(v + |v|)/2 stands for max(v, 0)",
           with_mistake(Mistake::absolute_values)},
          {"separate-terms", "convection and diffusion are divided apart and added in reverse",
           with_mistake(Mistake::separate_terms)},
          {"central-plus-diffusion",
           "angular upwinding is written as centred differences plus diffusion",
           with_mistake(Mistake::central_plus_diffusion)}};
}

}  // namespace annulus::verify::regression
