#include <algorithm>
#include <cmath>
#include <numbers>

#include "annulus/error.hpp"
#include "annulus/extend.hpp"
#include "mesh/layer_regions.hpp"
#include "text/names.hpp"

namespace annulus {
namespace {

/// The width sigma of a layer region.
template <class Real>
Real transition(const MeshRequest<Real>& request, const Real& constant) {
  using std::log;
  return std::min<Real>(request.width / 4, constant * request.eps * log(Real(request.n)));
}

/// N/4 equal cells in each layer region.
template <class Real>
std::vector<Real> shishkin(const MeshRequest<Real>& request) {
  return with_layer_regions(request, [&](const Real& constant) {
    return equal_cells(request, transition(request, constant));
  });
}

/// A layer's nodes lie at the wall distances -c eps ln(1 - (1 - q) 4i/N). The textbook's q = 1/N
/// leaves a last cell of about c eps however large N is, so q is raised to keep it within
/// (R2 - R1)/N. The region is widest at q = 1/e, and past that it gets equal cells.
template <class Real>
std::vector<Real> bakhvalov_shishkin(const MeshRequest<Real>& request) {
  using std::log;
  using std::log1p;
  const int n = request.n;
  return with_layer_regions(request, [&](const Real& constant) {
    const Real thickness = constant * request.eps;
    const Real q_times_n = std::max<Real>(1, 4 * n * thickness / request.width);
    if (q_times_n * std::numbers::e >= n) return equal_cells(request, Real(request.width / 4));
    LayerRegion<Real> region{{}, thickness * log(Real(n / q_times_n))};
    for (int i = 1; i <= n / 4; ++i) {
      // The difference of two logarithms, as one of a ratio in which nothing cancels.
      const Real ratio = 4 * (n - q_times_n) / (Real(n) * (n - 4 * i) + 4 * i * q_times_n);
      region.cells.push_back(thickness * log1p(ratio));
    }
    return region;
  });
}

template <class Real>
std::vector<Real> uniform(const MeshRequest<Real>& request) {
  return std::vector<Real>(request.n, request.width / request.n);
}

}  // namespace

const std::vector<Mesh>& built_in_meshes() {
  static const std::vector<Mesh> meshes{
      make_mesh("shishkin", [](const auto& request) { return shishkin(request); }),
      make_mesh("uniform", [](const auto& request) { return uniform(request); }),
      make_mesh("bakhvalov-shishkin",
                [](const auto& request) { return bakhvalov_shishkin(request); })};
  return meshes;
}

Mesh built_in_mesh(std::string_view kind) {
  return find_named("mesh kind", kind, built_in_meshes());
}

}  // namespace annulus
