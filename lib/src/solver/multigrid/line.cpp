#include "solver/multigrid/line.hpp"

#include "numbers/vectorise.hpp"

namespace annulus::multigrid {
namespace {

/// Angular weights are raised to this, so that their ratios and products stay within the range of
/// a float at any eps. It is far below the rounding of the row.
constexpr float least_weight = 1e-15F;

/// `Register` is Pack or PackInHalves.
template <class Register>
void solve_in(const Line& line, const Pack* rhs, const Pack* x_before, const Pack* x_after,
              Pack* out, Pack* work, const Pack* upcoming) {
  const auto [packs, inward, outward, before, after, unused_x, unused_scale] = line;
  const auto at = [](const Pack* values, int t) -> const Register& {
    return reinterpret_cast<const Register*>(values)[t];
  };
  const Pack zero{};
  const Pack one = zero + 1;
  // Each piece starts from zero. `gain` is the effect of the value that should have entered it.
  auto* const values = reinterpret_cast<Register*>(work);
  Register* const gains = values + packs;
  Register value = at(&zero, 0);
  Register gain = at(&one, 0);
  for (int t = 0; t < packs; ++t) {
    values[t] = value = at(rhs, t) + at(before, t) * at(x_before, t) +
                        at(after, t) * at(x_after, t) + at(inward, t) * value;
    gains[t] = gain = gain * at(inward, t);
    for (int k = 0; k < 3; ++k) __builtin_prefetch(upcoming++, 0, 2);
  }
  Pack carries{};
  float carry = 0;
  for (int lane = 0; lane < lanes; ++lane) {
    carries[lane] = carry;
    carry = work[packs - 1][lane] + work[2 * packs - 1][lane] * carry;
  }

  Register entering = at(&carries, 0);
  value = at(&zero, 0);
  gain = at(&one, 0);
  for (int t = packs - 1; t >= 0; --t) {
    values[t] = value = values[t] + gains[t] * entering + at(outward, t) * value;
    gains[t] = gain = gain * at(outward, t);
    for (int k = 0; k < 3; ++k) __builtin_prefetch(upcoming++, 0, 2);
  }
  carry = 0;
  for (int lane = lanes - 1; lane >= 0; --lane) {
    carries[lane] = carry;
    carry = work[0][lane] + work[packs][lane] * carry;
  }
  entering = at(&carries, 0);
  for (int t = 0; t < packs; ++t)
    reinterpret_cast<Register*>(out)[t] = values[t] + gains[t] * entering;
}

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
  if (has_whole_pack_registers())
    return solve_in<Pack>(line, rhs, x_before, x_after, out, work, upcoming);
  solve_in<PackInHalves>(line, rhs, x_before, x_after, out, work, upcoming);
}

}  // namespace annulus::multigrid
