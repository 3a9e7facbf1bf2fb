#include <algorithm>
#include <cmath>

#include "annulus/extend.hpp"
#include "faults/fault.hpp"

namespace annulus::verify {
namespace {

enum class Slip {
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
  // Harmless:
  absolute_values,
  separate_terms,
  central_plus_diffusion,
};

/// The upwind stencil, with one slip.
struct UpwindVariant {
  Slip slip;

  /// `slipped` if this is the variant's slip, and otherwise `right`.
  template <class Real>
  [[nodiscard]] Real unless(Slip which, const Real& slipped, const Real& right) const {
    return slip == which ? slipped : right;
  }

  /// The parts of the velocity that are differenced backwards and forwards.
  template <class Real>
  [[nodiscard]] std::pair<Real, Real> split(const Real& velocity, bool is_backward) const {
    using std::abs;
    if (slip == Slip::absolute_values)
      return {(velocity + abs(velocity)) / 2, (velocity - abs(velocity)) / 2};
    if (slip == Slip::doubled_numerical_diffusion)
      return {velocity / 2 + abs(velocity), velocity / 2 - abs(velocity)};
    return is_backward ? std::pair{velocity, Real(0)} : std::pair{Real(0), velocity};
  }

  template <class Real>
  [[nodiscard]] std::pair<Real, Real> radial(const Node<Real>& p) const {
    const Real curvature =
        unless<Real>(Slip::no_curvature, 0, unless<Real>(Slip::flipped_curvature, -p.eps, p.eps)) /
        p.r;
    const Real velocity = p.a * unless(Slip::sine_for_cosine, p.sin, p.cos) - curvature;
    const Real behind = unless(Slip::swapped_widths, p.outward_width, p.inward_width);
    const Real ahead = unless(Slip::swapped_widths, p.inward_width, p.outward_width);
    const Real mean = unless<Real>(Slip::inward_width_as_mean, behind,
                                   (behind + ahead) / unless(Slip::sum_as_mean, 1, 2));
    const Real diffusion = p.eps * unless(Slip::radial_diffusion_off, 1.001, 1.0) / mean;
    const auto [backward, forward] =
        split(velocity,
              slip == Slip::always_backward || unless(Slip::upwind_on_a_cos, p.cos, velocity) >= 0);
    if (slip != Slip::separate_terms && slip != Slip::convection_over_mean) {
      return {(diffusion + backward) / behind, (diffusion - forward) / ahead};
    }
    return {backward / unless(Slip::convection_over_mean, mean, behind) + diffusion / behind,
            diffusion / ahead - forward / unless(Slip::convection_over_mean, mean, ahead)};
  }

  template <class Real>
  [[nodiscard]] std::pair<Real, Real> angular(const Node<Real>& p) const {
    using std::abs;
    const Real& k = p.angle_step;
    const Real velocity = unless(Slip::flipped_sine, 1, -1) * p.a * p.sin /
                          unless<Real>(Slip::convection_without_r, 1, p.r);
    const Real diffusion =
        unless(Slip::no_angular_diffusion, 0.0, unless(Slip::angular_diffusion_off, 0.999, 1.0)) *
        p.eps /
        (p.r * unless<Real>(Slip::one_over_r, 1, p.r) * unless<Real>(Slip::step_not_squared, 1, k));
    if (slip == Slip::angular_central)
      return {(diffusion + velocity / 2) / k, (diffusion - velocity / 2) / k};
    if (slip == Slip::central_plus_diffusion) {
      const Real total =
          diffusion + abs(velocity) / 2;  // the smaller weight now comes from a cancellation
      return {(total + velocity / 2) / k, (total - velocity / 2) / k};
    }
    const auto [backward, forward] =
        split(velocity, (velocity >= 0) != (slip == Slip::angular_downwind));
    return {(diffusion + backward) / k, (diffusion - forward) / k};
  }

  template <class Real>
  Weights<Real> operator()(const Node<Real>& p) const {
    const auto [inward, outward] = radial(p);
    const auto [clockwise, counterclockwise] = angular(p);
    return {inward, outward, clockwise, counterclockwise};
  }
};

std::function<void(Pipeline&)> with_slip(Slip slip) {
  return [slip](Pipeline& pipeline) {
    pipeline.method.stencil = make_stencil("upwind", UpwindVariant{slip});
  };
}

}  // namespace

std::vector<Fault> stencil_faults() {
  return {
      {"upwind-on-a-cos", "the radial direction follows a cos(theta) alone",
       with_slip(Slip::upwind_on_a_cos),
       "it stays consistent, and keeps its signs on any grid whose cells are narrower than their "
       "radius"},
      {"dropped-curvature", "the term eps/r is missing", with_slip(Slip::no_curvature)},
      {"flipped-curvature", "the term eps/r has the wrong sign",
       with_slip(Slip::flipped_curvature)},
      {"one-over-r", "1/r stands for 1/r^2", with_slip(Slip::one_over_r)},
      {"convection-without-r", "the angular velocity lacks 1/r",
       with_slip(Slip::convection_without_r)},
      {"flipped-sine", "the angular velocity has the wrong sign", with_slip(Slip::flipped_sine)},
      {"sine-for-cosine", "the radial velocity uses sin(theta)", with_slip(Slip::sine_for_cosine)},
      {"h-for-mean-width", "h stands for the mean width, which shows at the transition points",
       with_slip(Slip::inward_width_as_mean)},
      {"sum-for-mean-width", "the mean width is not halved", with_slip(Slip::sum_as_mean)},
      {"swapped-widths", "the inward and outward widths are exchanged",
       with_slip(Slip::swapped_widths)},
      {"convection-over-mean-width", "one-sided differences are divided by the mean width",
       with_slip(Slip::convection_over_mean)},
      {"always-backward", "radial differences are always backward",
       with_slip(Slip::always_backward)},
      {"angular-downwind", "angular differences look downwind", with_slip(Slip::angular_downwind)},
      {"angular-central", "angular differences are centred", with_slip(Slip::angular_central)},
      {"no-angular-diffusion", "the term in u_tt is missing",
       with_slip(Slip::no_angular_diffusion)},
      {"step-not-squared", "K stands for K^2", with_slip(Slip::step_not_squared)},
      {"radial-diffusion-off", "the radial diffusion is 0.1 % too large",
       with_slip(Slip::radial_diffusion_off)},
      {"angular-diffusion-off", "the angular diffusion is 0.1 % too small",
       with_slip(Slip::angular_diffusion_off)},
      {"doubled-numerical-diffusion", "|v| stands for |v|/2 in the upwind split",
       with_slip(Slip::doubled_numerical_diffusion),
       "more numerical diffusion keeps the signs and the first order"},
  };
}

std::vector<Fault> harmless_stencil_rewrites() {
  return {{"regrouped-weights", "the factors of each weight are grouped differently",
           with_slip(Slip::none)},
          {"absolute-values", "(v + |v|)/2 stands for max(v, 0)", with_slip(Slip::absolute_values)},
          {"separate-terms", "convection and diffusion are divided apart and added in reverse",
           with_slip(Slip::separate_terms)},
          {"central-plus-diffusion",
           "angular upwinding is written as centred differences plus diffusion",
           with_slip(Slip::central_plus_diffusion)}};
}

}  // namespace annulus::verify
