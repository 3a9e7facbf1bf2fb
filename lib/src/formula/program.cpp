#include "formula/program.hpp"

#include <algorithm>
#include <memory>

#include "annulus/array.hpp"
#include "formula/expression.hpp"
#include "numbers/vectorise.hpp"

namespace annulus::formula {
namespace {

/// Points evaluated together: enough to pay for the dispatch, few enough to stay in the cache.
constexpr std::size_t batch = 128;

/// Computes the step at `count` points. `slots` says where each slot's values are.
void run(const Program::Step& step, std::span<const double* const> slots, std::size_t count,
         double* out) {
  vectorised([&, count, out]() ANNULUS_INLINE {
    with_arithmetic(step.op, [&](const auto& f) ANNULUS_INLINE {
      const double* const a = slots[step.operands[0]];
      const double* const b = slots[step.operands[1]];
      const double* const c = slots[step.operands[2]];
#pragma omp simd
      for (std::size_t k = 0; k < count; ++k) out[k] = f(a[k], b[k], c[k]);
    });
  });
}

}  // namespace

Program::Program(Term term) {
  const Graph& graph = *term.graph;
  const std::vector<int> ids = graph.needed_by(term);
  std::vector<int> last_user(term.id + 1);
  for (const int id : ids) {
    if (is_leaf(graph[id].op)) continue;
    for (const int operand : graph[id].operands) last_user[operand] = id;
  }

  std::vector<bool> varies(term.id + 1);
  std::vector<int> slot(term.id + 1);
  std::vector<int> free_slots;  // only varying steps share slots; the others must last
  for (const int id : ids) {
    const auto& [op, operands, value] = graph[id];
    varies[id] = is_leaf(op) ? is_varying(op)
                             : std::ranges::any_of(operands, [&](int k) { return varies[k]; });
    if (varies[id] && !free_slots.empty()) {
      slot[id] = free_slots.back();
      free_slots.pop_back();
    } else {
      slot[id] = slots_++;
    }
    (varies[id] ? varying_ : once_)
        .push_back(
            {op, {slot[operands[0]], slot[operands[1]], slot[operands[2]]}, slot[id], value});
    for (const int operand : operands) {
      if (is_leaf(op) || !varies[operand] || last_user[operand] != id) continue;
      free_slots.push_back(slot[operand]);
      last_user[operand] = -1;
    }
  }
  result_ = slot[term.id];
}

void Program::evaluate(const Variables<double>& variables, std::span<double> values) const {
  if (values.empty()) return;
  Array<double> storage(batch * slots_);
  std::vector<const double*> slots(slots_);
  for (const Step& step : once_) {
    double* const out = &storage[batch * step.slot];
    slots[step.slot] = out;
    if (is_leaf(step.op)) {
      *out = step.op == Op::constant ? step.value : *variables.from(step.op, 0);
    } else {
      run(step, slots, 1, out);
    }
    std::fill_n(out + 1, std::min(batch, values.size()) - 1, *out);
  }
  for (std::size_t first = 0; first < values.size(); first += batch) {
    const std::size_t count = std::min(batch, values.size() - first);
    for (const Step& step : varying_) {
      double* const out = &storage[batch * step.slot];
      if (!is_leaf(step.op)) run(step, slots, count, out);
      slots[step.slot] = is_leaf(step.op) ? variables.from(step.op, first) : out;
    }
    std::copy_n(slots[result_], count, &values[first]);
  }
}

FunctionFamily compile(Term term, const std::string& origin) {
  return [program = std::make_shared<const Program>(term), constant = term.constant(),
          nodes = nodes_of(term), origin](double eps) {
    Function function = [program, eps](const Ray& ray, std::span<double> values) {
      program->evaluate(variables_on(ray, &eps), values.first(ray.size()));
    };
    if (constant) function = *constant;
    function.origin = origin;
    function.formula = std::make_shared<const Function::Formula>(Function::Formula{nodes, eps});
    return function;
  };
}

}  // namespace annulus::formula
