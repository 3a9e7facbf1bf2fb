// A Function keeps its formula, so that it can be part of another or be written as code.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "annulus/problem.hpp"
#include "formula/scope.hpp"

namespace annulus {

struct Function::Formula {
  /// Operands are indices into it, and come first. The last node is the result.
  std::vector<formula::Graph::Node> nodes;
  double eps;  ///< what its leaf `eps` stands for
};

namespace formula {

/// The nodes of a term, for Function::Formula.
std::vector<Graph::Node> nodes_of(Term term);

/// Builds a formula again in a graph whose leaf `eps` stands for `eps`, with other terms in place
/// of some leaves.
Term rebuilt(const Function::Formula& formula, Graph& graph, double eps,
             const std::map<Op, Term>& leaves = {});

/// That for a function's own formula. Throws InputError, with its `name`, if it has none.
Term term_of(const Function& function, std::string_view name, Graph& graph, double eps);

/// x, y, r, theta, the wall distances and eps.
void provide_coordinates(Scope& scope);

}  // namespace formula
}  // namespace annulus
