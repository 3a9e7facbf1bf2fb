#include "formula/program.hpp"

#include <algorithm>
#include <memory>

#include "annulus/array.hpp"
#include "numbers/vectorise.hpp"

namespace annulus::formula {
namespace {

/// Points evaluated together: enough to pay for the dispatch, few enough to stay in the cache.
constexpr std::size_t batch = 128;

struct Step {
  Op op;
  std::array<int, 3> operands;  ///< slots
  int slot;
  double value;
};

struct Program {
  std::vector<Step> once;     ///< steps that are the same all along a ray
  std::vector<Step> varying;  ///< steps that depend on r
  int slots = 0;
  int result = 0;
};

Program schedule(Term term) {
  const Graph& graph = *term.graph;
  const std::vector<int> ids = graph.needed_by(term);
  std::vector<int> last_user(term.id + 1);
  for (const int id : ids) {
    if (is_leaf(graph[id].op)) continue;
    for (const int operand : graph[id].operands) last_user[operand] = id;
  }

  Program program;
  std::vector<bool> varies(term.id + 1);
  std::vector<int> slot(term.id + 1);
  std::vector<int> free_slots;  // only varying steps share slots; the others must last
  for (const int id : ids) {
    const auto& [op, operands, value] = graph[id];
    varies[id] = is_leaf(op) ? op >= Op::radius
                             : std::ranges::any_of(operands, [&](int k) { return varies[k]; });
    if (varies[id] && !free_slots.empty()) {
      slot[id] = free_slots.back();
      free_slots.pop_back();
    } else {
      slot[id] = program.slots++;
    }
    (varies[id] ? program.varying : program.once)
        .push_back(
            {op, {slot[operands[0]], slot[operands[1]], slot[operands[2]]}, slot[id], value});
    for (const int operand : operands) {
      if (is_leaf(op) || !varies[operand] || last_user[operand] != id) continue;
      free_slots.push_back(slot[operand]);
      last_user[operand] = -1;
    }
  }
  program.result = slot[term.id];
  return program;
}

/// Computes the step at each point of the ray, and repeats the last value up to `fill`.
ANNULUS_VECTORISED void run(const Step& step, const Ray& ray, double eps, double* slots,
                            std::size_t fill) {
  const std::size_t count = ray.size();
  double* const out = slots + batch * step.slot;
  if (is_leaf(step.op)) std::copy_n(leaf_values(step.op, step.value, eps, ray), count, out);
  with_arithmetic(step.op, [&](const auto& f) {
    const double* const a = slots + batch * step.operands[0];
    const double* const b = slots + batch * step.operands[1];
    const double* const c = slots + batch * step.operands[2];
#pragma omp simd
    for (std::size_t k = 0; k < count; ++k) out[k] = f(a[k], b[k], c[k]);
  });
  if (fill > count) std::fill(out + count, out + fill, out[count - 1]);
}

void evaluate(const Program& program, double eps, const Ray& ray, std::span<double> values) {
  if (ray.size() == 0) return;
  Array<double> slots(batch * program.slots);
  for (const Step& step : program.once) {
    run(step, ray.part(0, 1), eps, slots.data(), std::min(batch, ray.size()));
  }
  for (std::size_t first = 0; first < ray.size(); first += batch) {
    const Ray part = ray.part(first, std::min(batch, ray.size() - first));
    for (const Step& step : program.varying) run(step, part, eps, slots.data(), 0);
    std::copy_n(&slots[batch * program.result], part.size(), &values[first]);
  }
}

}  // namespace

FunctionFamily compile(Term term, const std::string& origin) {
  return [program = std::make_shared<const Program>(schedule(term)), constant = term.constant(),
          origin](double eps) {
    Function function = [program, eps](const Ray& ray, std::span<double> values) {
      evaluate(*program, eps, ray, values);
    };
    if (constant) function = *constant;
    function.origin = origin;
    return function;
  };
}

}  // namespace annulus::formula
