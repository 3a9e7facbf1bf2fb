#include "solver/multigrid/level.hpp"

#include "numbers/vectorise.hpp"

namespace annulus::multigrid {
namespace {

/// A kept line and its two neighbours.
struct Neighbourhood {
  Neighbourhood(const Level& level, int j)
      : previous(level.line(level.before(j))),
        here(level.line(j)),
        next(level.line(level.after(j))),
        drops_previous(!level.keeps(level.before(j))),
        drops_next(!level.keeps(level.after(j))) {}

  /// The multiples of the neighbours' rows that eliminate them.
  void shares(int t, Pack& of_previous, Pack& of_next) const {
    of_previous = of_next = Pack{};
    if (drops_previous) of_previous = here.before[t] / (previous.before[t] + previous.after[t]);
    if (drops_next) of_next = here.after[t] / (next.before[t] + next.after[t]);
  }

  Line previous, here, next;
  bool drops_previous, drops_next;
};

}  // namespace

ANNULUS_VECTORISED void coarsen_line(const Level& fine, int j, const Level& coarse) {
  const Neighbourhood lines(fine, j);
  const auto& [previous, here, next, drops_previous, drops_next] = lines;
  const Line out = coarse.line(fine.coarse(j));
  for (int t = 0; t < out.packs; ++t) {
    Pack p;
    Pack n;
    lines.shares(t, p, n);
    out.inward[t] = here.inward[t] + p * previous.inward[t] + n * next.inward[t];
    out.outward[t] = here.outward[t] + p * previous.outward[t] + n * next.outward[t];
    out.x[t] = here.x[t] + p * previous.x[t] + n * next.x[t];
    out.before[t] = drops_previous ? p * previous.before[t] : here.before[t];
    out.after[t] = drops_next ? n * next.after[t] : here.after[t];
  }
  factorise(out);
}

ANNULUS_VECTORISED void restrict_line(const Level& fine, int j, const Level& coarse) {
  const Neighbourhood lines(fine, j);
  const auto& [previous, here, next, drops_previous, drops_next] = lines;
  const auto later_before = [&](int k, bool is_used) {
    return is_used && fine.before_is_later(k) ? fine.line(fine.before(k)).x : fine.zeros;
  };
  const auto later_after = [&](int k, bool is_used) {
    return is_used && fine.after_is_later(k) ? fine.line(fine.after(k)).x : fine.zeros;
  };
  const Pack* const previous_before = later_before(fine.before(j), drops_previous);
  const Pack* const previous_after = later_after(fine.before(j), drops_previous);
  const Pack* const here_before = later_before(j, true);
  const Pack* const here_after = later_after(j, true);
  const Pack* const next_before = later_before(fine.after(j), drops_next);
  const Pack* const next_after = later_after(fine.after(j), drops_next);
  const Line out = coarse.line(fine.coarse(j));
  for (int t = 0; t < out.packs; ++t) {
    Pack p;
    Pack n;
    lines.shares(t, p, n);
    out.x[t] =
        out.scale[t] *
        (p * (previous.before[t] * previous_before[t] + previous.after[t] * previous_after[t]) +
         (here.before[t] * here_before[t] + here.after[t] * here_after[t]) +
         n * (next.before[t] * next_before[t] + next.after[t] * next_after[t]));
  }
}

ANNULUS_VECTORISED void add_interpolant(const Level& fine, int j, const Level& coarse, Pack* out) {
  const Line line = fine.line(j);
  if (fine.keeps(j)) {
    const Pack* const kept = coarse.line(fine.coarse(j)).x;
    for (int t = 0; t < line.packs; ++t) out[t] = line.x[t] + kept[t];
    return;
  }
  const Pack* const previous = coarse.line(fine.coarse(fine.before(j))).x;
  const Pack* const next = coarse.line(fine.coarse(fine.after(j))).x;
  for (int t = 0; t < line.packs; ++t) {
    out[t] = line.x[t] + (line.before[t] * previous[t] + line.after[t] * next[t]) /
                             (line.before[t] + line.after[t]);
  }
}

}  // namespace annulus::multigrid
