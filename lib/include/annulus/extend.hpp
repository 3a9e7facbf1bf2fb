// Define a mesh or a stencil. A rule is a generic callable, so one definition serves double and
// 50 digits. The built-in rules are made here too.
//
//     const Mesh even = make_mesh("even", []<class Real>(const MeshRequest<Real>& request) {
//       return std::vector<Real>(request.n, request.width / request.n);
//     });
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "annulus/mesh.hpp"
#include "annulus/precise.hpp"
#include "annulus/stencil.hpp"
#include "annulus/system.hpp"

namespace annulus {

/// A mesh rule in each precision. make_mesh fills it.
struct Mesh::Rules {
  /// Gives the radial cell widths.
  template <class Real>
  using Rule = std::function<std::vector<Real>(const MeshRequest<Real>&)>;
  std::tuple<Rule<double>, Rule<Precise>> by_type;  ///< for std::get
};

/// A stencil rule in each precision. make_stencil fills it.
struct Stencil::Rules {
  /// Fills the weights of line j, where `a` holds the convection at its N + 1 nodes. A call for
  /// each line lets the compiler inline the node's rule.
  template <class Real>
  using Rule =
      std::function<void(BasicSystem<Real>&, int j, double eps, std::span<const double> a)>;
  std::tuple<Rule<double>, Rule<Precise>> by_type;  ///< for std::get
};

namespace detail {

template <class Real>
Node<Real> node_of(const BasicGrid<Real>& grid, int i, int j, double eps, double a) {
  return {i,
          j,
          grid.n,
          grid.m,
          eps,
          a,
          grid.radius[i],
          grid.cos[j],
          grid.sin[j],
          grid.width[i - 1],
          grid.width[i],
          grid.angle_step};
}

}  // namespace detail

/// Makes a mesh from a rule.
/// @param name  Appears in messages and reports.
/// @param rule  `rule(MeshRequest<Real>)` returns the N positive widths as a std::vector<Real>,
///              from the inner circle outwards. It is copied, and may run on several threads.
template <class Rule>
Mesh make_mesh(std::string name, const Rule& rule) {
  return {std::move(name), std::make_shared<const Mesh::Rules>(Mesh::Rules{{rule, rule}})};
}

/// Makes a stencil from a rule.
/// @param name  Appears in messages and reports.
/// @param rule  `rule(Node<Real>)` returns the node's Weights<Real>. It is copied, and may run on
///              several threads at once.
template <class Rule>
Stencil make_stencil(std::string name, const Rule& rule) {
  const auto line = [rule]<class Real>(BasicSystem<Real>& system, int j, double eps,
                                       std::span<const double> a) {
    const BasicGrid<Real>& grid = system.grid;
    for (int i = 1; i < grid.n; ++i) {
      const Weights<Real> weights = rule(detail::node_of(grid, i, j, eps, a[i]));
      const std::size_t k = grid.index(i, j);
      system.inward[k] = weights.inward;
      system.outward[k] = weights.outward;
      system.clockwise[k] = weights.clockwise;
      system.counterclockwise[k] = weights.counterclockwise;
    }
  };
  return {std::move(name), std::make_shared<const Stencil::Rules>(Stencil::Rules{{line, line}})};
}

}  // namespace annulus
