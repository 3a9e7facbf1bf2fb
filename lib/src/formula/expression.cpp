#include "formula/expression.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "annulus/error.hpp"
#include "annulus/formula.hpp"
#include "formula/derivative.hpp"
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

Term term_of(const Function& function, std::string_view name, Graph& graph, double eps) {
  if (function.formula) return rebuilt(*function.formula, graph, eps);
  throw InputError(std::string(name) + " is a C++ callable, so it cannot be written as code");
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
  for (const auto& [name, part] : parts)
    scope.provide(name, formula::term_of(part, in_quotes(name), scope.graph, problem.eps));
  return formula::compile(scope.build({text, in_quotes(text)}), "")(problem.eps);
}

Function source_for(const Function& u, const Problem& problem) {
  formula::Graph graph;
  const auto term = [&](const Function& function, std::string_view name) {
    return formula::term_of(function, name, graph, problem.eps);
  };
  const std::array terms{term(u, "u"), term(problem.flow().x, "the flow"),
                         term(problem.flow().y, "the flow"), term(problem.b, "b")};
  return formula::compile(std::apply(formula::apply_operator, terms), "")(problem.eps);
}

}  // namespace annulus
