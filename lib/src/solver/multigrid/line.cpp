#include "solver/multigrid/line.hpp"

#include "numbers/vectorise.hpp"

namespace annulus::multigrid {
namespace {

/// Angular weights are raised to this, so that their ratios and products stay within the range of
/// a float at any eps. It is far below the rounding of the row.
constexpr float least_weight = 1e-15F;

}  // namespace

ANNULUS_VECTORISED void factorise(const Line& line) {
  const auto [packs, inward, outward, before, after, b, scale] = line;
  // Over a piece, q maps to (top0 + top1 * q) / (bottom0 + bottom1 * q).
  Pack top0{};
  Pack top1 = Pack{} + 1;
  Pack bottom0 = Pack{} + 1;
  Pack bottom1{};
  for (int t = 0; t < packs; ++t) {
    before[t] += least_weight;
    after[t] += least_weight;
    const Pack sink = before[t] + after[t] + b[t];
    const Pack shrink = 1 / (bottom0 + bottom1);
    top0 = (sink * bottom0 + inward[t] * top0) * shrink;
    top1 = (sink * bottom1 + inward[t] * top1) * shrink;
    bottom0 = top0 + outward[t] * bottom0 * shrink;
    bottom1 = top1 + outward[t] * bottom1 * shrink;
  }
  Pack q{};
  float carry = 1;
  for (int lane = 0; lane < lanes; ++lane) {
    q[lane] = carry;
    carry = (top0[lane] + top1[lane] * carry) / (bottom0[lane] + bottom1[lane] * carry);
  }
  for (int t = 0; t < packs; ++t) {
    const Pack excess = before[t] + after[t] + b[t] + inward[t] * q;
    const Pack inverse = 1 / (excess + outward[t]);
    q = excess * inverse;
    for (Pack* const weights : {inward, outward, before, after, b}) weights[t] *= inverse;
    if (scale != nullptr) scale[t] = inverse;
  }
}

ANNULUS_VECTORISED void solve(const Line& line, const Pack* rhs, const Pack* x_before,
                              const Pack* x_after, Pack* out, Pack* work, const Pack* upcoming) {
  const auto [packs, inward, outward, before, after, unused_x, unused_scale] = line;
  // Each piece starts from zero. `gain` is the effect of the value that should have entered it.
  Pack* const values = work;
  Pack* const gains = work + packs;
  Pack value{};
  Pack gain = Pack{} + 1;
  for (int t = 0; t < packs; ++t) {
    values[t] = value =
        rhs[t] + before[t] * x_before[t] + after[t] * x_after[t] + inward[t] * value;
    gains[t] = gain *= inward[t];
    for (int k = 0; k < 3; ++k) __builtin_prefetch(upcoming++, 0, 2);
  }
  Pack entering{};
  float carry = 0;
  for (int lane = 0; lane < lanes; ++lane) {
    entering[lane] = carry;
    carry = value[lane] + gain[lane] * carry;
  }

  value = Pack{};
  gain = Pack{} + 1;
  for (int t = packs - 1; t >= 0; --t) {
    values[t] = value = values[t] + gains[t] * entering + outward[t] * value;
    gains[t] = gain *= outward[t];
    for (int k = 0; k < 3; ++k) __builtin_prefetch(upcoming++, 0, 2);
  }
  carry = 0;
  for (int lane = lanes - 1; lane >= 0; --lane) {
    entering[lane] = carry;
    carry = value[lane] + gain[lane] * carry;
  }
  for (int t = 0; t < packs; ++t) out[t] = values[t] + gains[t] * entering;
}

}  // namespace annulus::multigrid
