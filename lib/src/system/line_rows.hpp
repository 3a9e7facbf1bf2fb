// The interior rows of one radial line, for loops that vectorise. Index k is node i = k + 1.
#pragma once

#include <span>

#include "annulus/system.hpp"
#include "numbers/vectorise.hpp"

namespace annulus {

/// The right-hand side on a line, and u on it and its neighbours.
struct LineValues {
  LineValues(const Grid& grid, std::span<const double> rhs, std::span<const double> u, int j)
      : f(&rhs[grid.index(1, j)]),
        here(&u[grid.index(1, j)]),
        before(&u[grid.index(1, grid.before(j))]),
        after(&u[grid.index(1, grid.after(j))]) {}
  const double *f, *here, *before, *after;
};

template <bool HasReaction>
struct LineRows {
  LineRows(const System& system, std::size_t start)
      : w(&system.inward[start]),
        e(&system.outward[start]),
        s(&system.clockwise[start]),
        t(&system.counterclockwise[start]),
        reaction(HasReaction ? &system.reaction[start] : nullptr) {}

  [[nodiscard]] double b(int k) const { return HasReaction ? reaction[k] : 0; }
  [[nodiscard]] double diagonal(int k) const {
    const double sum = w[k] + e[k] + s[k] + t[k];
    return HasReaction ? sum + reaction[k] : sum;
  }
  [[nodiscard]] double residual(const LineValues& u, int k) const {
    const double value = u.here[k];
    const double rest = u.f[k] - (w[k] * (value - u.here[k - 1]) + e[k] * (value - u.here[k + 1])) -
                        (s[k] * (value - u.before[k]) + t[k] * (value - u.after[k]));
    return HasReaction ? rest - reaction[k] * value : rest;
  }

  const double *w, *e, *s, *t, *reaction;
};

/// Runs `kernel(rows)` on line j, vectorised.
auto with_rows(const System& system, int j, const auto& kernel) {
  return vectorised([&]() ANNULUS_INLINE {
    const std::size_t start = system.grid.index(1, j);
    return system.reaction.empty() ? kernel(LineRows<false>(system, start))
                                   : kernel(LineRows<true>(system, start));
  });
}

}  // namespace annulus
