#include "solver/multigrid/finest.hpp"

#include "numbers/numeric.hpp"
#include "numbers/vectorise.hpp"
#include "system/residual.hpp"

namespace annulus::multigrid {

ANNULUS_VECTORISED bool load_weights(const System& system, int j, const Line& line,
                                     Staging& staging) {
  const int count = system.grid.n - 1;
  const int stride = lanes * line.packs;
  const std::size_t start = system.grid.index(1, j);
  const bool has_reaction = !system.reaction.empty();
  if (!has_reaction) std::ranges::fill(staging.doubles, 0.0);
  const double* const w = &system.inward[start];
  const double* const e = &system.outward[start];
  const double* const s = &system.clockwise[start];
  const double* const t = &system.counterclockwise[start];
  const double* const b = has_reaction ? &system.reaction[start] : staging.doubles.data();
  float* const out = staging.floats.data();
  int valid = 0;
#pragma omp simd reduction(+ : valid)
  for (int i = 0; i < count; ++i) {
    const double inverse = 1 / (w[i] + e[i] + s[i] + t[i] + b[i]);
    // NOLINTNEXTLINE(modernize-min-max-use-initializer-list): a list would not vectorise.
    const double least = std::min(std::min(std::min(w[i], e[i]), std::min(s[i], t[i])), b[i]);
    valid += least >= 0 && inverse > 0 && inverse < infinity ? 1 : 0;
    out[i] = static_cast<float>(w[i] * inverse);
    out[i + stride] = static_cast<float>(e[i] * inverse);
    out[i + 2 * stride] = static_cast<float>(s[i] * inverse);
    out[i + 3 * stride] = static_cast<float>(t[i] * inverse);
    out[i + 4 * stride] = static_cast<float>(b[i] * inverse);
  }
  to_lanes(out, line.packs, line.inward);
  to_lanes(out + stride, line.packs, line.outward);
  to_lanes(out + 2 * stride, line.packs, line.before);
  to_lanes(out + 3 * stride, line.packs, line.after);
  to_lanes(out + 4 * stride, line.packs, line.x);
  factorise(line);
  return valid == count;
}

ANNULUS_VECTORISED double load_residual(const System& system, std::span<const double> rhs,
                                        std::span<const double> u, int j, double factor,
                                        const Line& line, Staging& staging) {
  scaled_residual_line(system, rhs, u, j, staging.doubles);
  const std::span<const double> residual = std::span(staging.doubles).subspan(1, system.grid.n - 1);
  float* const out = staging.floats.data();
  for (std::size_t i = 0; i < residual.size(); ++i)
    out[i] = static_cast<float>(residual[i] * factor);
  to_lanes(out, line.packs, line.x);

  // The residual is divided by the diagonal and the rows by their pivots. The ratio of the two is
  // 1 + inward * (the previous node's outward).
  Pack previous{};
  for (int lane = 1; lane < lanes; ++lane) previous[lane] = line.outward[line.packs - 1][lane - 1];
  for (int t = 0; t < line.packs; ++t) {
    line.x[t] *= 1 + line.inward[t] * previous;
    previous = line.outward[t];
  }
  return max_abs(residual);
}

ANNULUS_VECTORISED Change add_correction(const Line& line, double factor, std::span<double> u,
                                         Staging& staging) {
  float* const correction = staging.floats.data();
  from_lanes(line.x, line.packs, correction);
  std::int64_t update = 0;
  std::int64_t magnitude = 0;
  for (std::size_t i = 0; i < u.size(); ++i) {
    const double change = factor * correction[i];
    u[i] += change;
    update = std::max(update, magnitude_bits(change));
    magnitude = std::max(magnitude, magnitude_bits(u[i]));
  }
  return {std::bit_cast<double>(update), std::bit_cast<double>(magnitude)};
}

}  // namespace annulus::multigrid
