#include <algorithm>
#include <cmath>

#include "annulus/error.hpp"
#include "annulus/extend.hpp"
#include "text/names.hpp"

namespace annulus {
namespace {

/// The width sigma of a layer region.
template <class Real>
Real transition(const MeshRequest<Real>& request, const Real& constant) {
  using std::log;
  return std::min<Real>(request.width / 4, constant * request.eps * log(Real(request.n)));
}

/// N/4 equal cells in each layer region, and N/2 between them.
template <class Real>
std::vector<Real> shishkin(const MeshRequest<Real>& request) {
  const int quarter = request.n / 4;
  const Real inner = transition(request, request.inner_constant);
  const Real outer = transition(request, request.outer_constant);
  std::vector<Real> widths(quarter, inner / quarter);
  widths.insert(widths.end(), 2 * quarter, (request.width - inner - outer) / (2 * quarter));
  widths.insert(widths.end(), quarter, outer / quarter);
  return widths;
}

/// Shishkin's regions, with a layer's nodes at the wall distances
/// -c eps ln(1 - (1 - 1/N) 4i/N), unless sigma has reached its cap.
template <class Real>
std::vector<Real> bakhvalov_shishkin(const MeshRequest<Real>& request) {
  using std::log1p;
  const int n = request.n;
  std::vector<Real> widths = shishkin(request);
  const auto grade = [&](const Real& constant, auto from_wall) {
    if (transition(request, constant) == request.width / 4) return;
    for (int i = 1; i <= n / 4; ++i) {
      // The difference of two logarithms, with their ratio formed from whole numbers.
      const Real step = Real(4) * (n - 1);
      *from_wall++ = constant * request.eps * log1p(Real(step / (Real(n) * n - step * i)));
    }
  };
  grade(request.inner_constant, widths.begin());
  grade(request.outer_constant, widths.rbegin());
  return widths;
}

template <class Real>
std::vector<Real> uniform(const MeshRequest<Real>& request) {
  return std::vector<Real>(request.n, request.width / request.n);
}

}  // namespace

Mesh built_in_mesh(std::string_view kind) {
  static const std::vector<Mesh> meshes{
      make_mesh("shishkin", [](const auto& request) { return shishkin(request); }),
      make_mesh("uniform", [](const auto& request) { return uniform(request); }),
      make_mesh("bakhvalov-shishkin",
                [](const auto& request) { return bakhvalov_shishkin(request); })};
  return find_named("mesh kind", kind, meshes);
}

}  // namespace annulus
