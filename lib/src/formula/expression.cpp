#include "formula/expression.hpp"

#include <algorithm>

#include "annulus/error.hpp"
#include "annulus/formula.hpp"
#include "formula/program.hpp"
#include "text/names.hpp"

namespace annulus {
namespace formula {

std::vector<Graph::Node> nodes_of(Term term) {
  const std::vector<int> ids = term.graph->needed_by(term);
  std::vector<Graph::Node> nodes;
  for (const int id : ids) {
    Graph::Node& node = nodes.emplace_back((*term.graph)[id]);
    for (int& operand : node.operands)
      operand = static_cast<int>(std::ranges::lower_bound(ids, operand) - ids.begin());
  }
  return nodes;
}

Term rebuilt(const Function::Formula& formula, Graph& graph, double eps,
             const std::map<Op, Term>& leaves) {
  std::vector<Term> terms;
  for (const auto& [op, operands, value] : formula.nodes) {
    if (op == Op::constant) {
      terms.push_back(graph.constant(value));
    } else if (op == Op::eps && formula.eps != eps) {
      terms.push_back(graph.constant(formula.eps));
    } else if (is_leaf(op)) {
      terms.push_back(leaves.contains(op) ? leaves.at(op) : graph.leaf(op));
    } else {
      terms.push_back(graph.apply(op, terms[operands[0]], terms[operands[1]], terms[operands[2]]));
    }
  }
  return terms.back();
}

void provide_coordinates(Scope& scope) {
  Graph& graph = scope.graph;
  for (const auto& [name, leaf] : {std::pair{"r", Op::radius},
                                   {"theta", Op::theta},
                                   {"inner_distance", Op::inner_distance},
                                   {"outer_distance", Op::outer_distance},
                                   {"eps", Op::eps}}) {
    scope.provide(name, graph.leaf(leaf));
  }
  scope.provide("x", graph.leaf(Op::radius) * graph.leaf(Op::cos_theta));
  scope.provide("y", graph.leaf(Op::radius) * graph.leaf(Op::sin_theta));
}

}  // namespace formula

Function formula_function(const std::string& text, const Problem& problem,
                          const std::map<std::string, Function>& parts) {
  formula::Scope scope;
  formula::provide_coordinates(scope);
  scope.provide("R1", scope.graph.constant(problem.inner_radius));
  scope.provide("R2", scope.graph.constant(problem.outer_radius));
  scope.graph.set_radii(problem.inner_radius, problem.outer_radius);
  for (const auto& [name, part] : parts) {
    if (!part.formula) throw InputError(in_quotes(name) + " is a C++ callable, and not a formula");
    scope.provide(name, formula::rebuilt(*part.formula, scope.graph, problem.eps));
  }
  return formula::compile(scope.build({text, in_quotes(text)}), "")(problem.eps);
}

}  // namespace annulus
