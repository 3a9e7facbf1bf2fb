// Define a mesh or a stencil. A rule is a generic callable, so one definition serves double and
// 50 digits. The built-in rules are made here too.
//
//     const Mesh even = make_mesh("even", []<class Real>(const MeshRequest<Real>& request) {
//       return std::vector<Real>(request.n, request.width / request.n);
//     });
#pragma once

#include <concepts>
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

/// A stencil rule in each precision. make_stencil or make_flow_stencil fills it.
struct Stencil::Rules {
  /// Fills the weights of line j, where `a` holds the convection at its N + 1 nodes. A call for
  /// each line lets the compiler inline the node's rule.
  template <class Real>
  using Rule =
      std::function<void(BasicSystem<Real>&, int j, double eps, std::span<const double> a)>;
  /// The same for a velocity (vx, vy).
  template <class Real>
  using FlowRule = std::function<void(BasicSystem<Real>&, int j, double eps,
                                      std::span<const double> vx, std::span<const double> vy)>;
  std::tuple<Rule<double>, Rule<Precise>> by_type;  ///< for std::get
  /// Empty unless it takes any flow.
  std::tuple<FlowRule<double>, FlowRule<Precise>> for_any_flow{};
};

namespace detail {

/// Stands for the y components of a flow along x, so that its loop does not read any.
struct NoCrossFlow {};

template <class Real, class Across>
FlowNode<Real> flow_node_of(const BasicGrid<Real>& grid, int i, int j, double eps,
                            std::span<const double> vx, const Across& vy) {
  Real v_r = vx[i] * grid.cos[j];
  Real v_theta = -vx[i] * grid.sin[j];
  if constexpr (!std::same_as<Across, NoCrossFlow>) {
    v_r += vy[i] * grid.sin[j];
    v_theta += vy[i] * grid.cos[j];
  }
  return {i,
          j,
          grid.n,
          grid.m,
          eps,
          v_r,
          v_theta,
          grid.radius[i],
          grid.width[i - 1],
          grid.width[i],
          grid.angle_step};
}

/// From `line(system, j, eps, vx, vy)`, where vy is a span or NoCrossFlow.
template <class Line>
Stencil stencil_of_lines(std::string name, const Line& line) {
  const auto along_x = [line](auto& system, int j, double eps, std::span<const double> a) {
    line(system, j, eps, a, NoCrossFlow{});
  };
  return {std::move(name),
          std::make_shared<const Stencil::Rules>(Stencil::Rules{{along_x, along_x}, {line, line}})};
}

/// Stores `weights_at(i)` for each interior node of line j.
template <class Real>
void fill_line(BasicSystem<Real>& system, int j, const auto& weights_at) {
  for (int i = 1; i < system.grid.n; ++i) {
    const Weights<Real> weights = weights_at(i);
    const std::size_t k = system.grid.index(i, j);
    system.inward[k] = weights.inward;
    system.outward[k] = weights.outward;
    system.clockwise[k] = weights.clockwise;
    system.counterclockwise[k] = weights.counterclockwise;
  }
}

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

/// Makes a stencil for any flow from a rule.
/// @param name  Appears in messages and reports.
/// @param rule  `rule(FlowNode<Real>)` returns the node's Weights<Real>. It is copied, and may run
///              on several threads at once.
template <class Rule>
Stencil make_flow_stencil(std::string name, const Rule& rule) {
  return detail::stencil_of_lines(
      std::move(name), [rule]<class Real>(BasicSystem<Real>& system, int j, double eps,
                                          std::span<const double> vx, const auto& vy) {
        detail::fill_line(system, j, [&](int i) {
          return rule(detail::flow_node_of(system.grid, i, j, eps, vx, vy));
        });
      });
}

/// Makes a stencil for a flow along x from a rule. With any other flow it is refused.
/// @param name  Appears in messages and reports.
/// @param rule  `rule(Node<Real>)` returns the node's Weights<Real>. It is copied, and may run on
///              several threads at once.
template <class Rule>
Stencil make_stencil(std::string name, const Rule& rule) {
  const auto line = [rule]<class Real>(BasicSystem<Real>& system, int j, double eps,
                                       std::span<const double> a) {
    detail::fill_line(system, j,
                      [&](int i) { return rule(detail::node_of(system.grid, i, j, eps, a[i])); });
  };
  return {std::move(name), std::make_shared<const Stencil::Rules>(Stencil::Rules{{line, line}})};
}

}  // namespace annulus
