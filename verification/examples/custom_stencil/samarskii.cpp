// Every check of the suite, for a stencil that Annulus does not ship.
#include <annulus/extend.hpp>
#include <annulus/verify/gtest.hpp>
#include <utility>

namespace {

// Samarskii's scheme: upwinding, with the diffusion lowered to offset what upwinding adds.
template <class Real>
std::pair<Real, Real> samarskii(const Real& diffusion, const Real& velocity, const Real& behind,
                                const Real& ahead) {
  const Real forwards = velocity > 0 ? velocity : Real(0);
  const Real backwards = forwards - velocity;
  const Real peclet = (forwards * behind + backwards * ahead) / (2 * diffusion);
  const Real spread = 2 * diffusion / ((1 + peclet) * (behind + ahead));
  return {(spread + forwards) / behind, (spread + backwards) / ahead};
}

annulus::Stencil stencil() {
  return annulus::make_flow_stencil("samarskii", []<class Real>(const annulus::FlowNode<Real>& p) {
    const auto [inward, outward] =
        samarskii<Real>(p.eps, p.v_r - p.eps / p.r, p.inward_width, p.outward_width);
    const auto [clockwise, counterclockwise] =
        samarskii<Real>(p.eps / (p.r * p.r), p.v_theta / p.r, p.angle_step, p.angle_step);
    return annulus::Weights<Real>{inward, outward, clockwise, counterclockwise};
  });
}

// NOLINTNEXTLINE(cert-err58-cpp): GoogleTest's own macros register before main too.
[[maybe_unused]] const bool registered =
    annulus::verify::register_tests("Samarskii", {.stencil = stencil()});

}  // namespace
