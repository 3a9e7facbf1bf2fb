#include <algorithm>
#include <vector>

#include "numbers/numeric.hpp"
#include "solver/multigrid/multigrid.hpp"
#include "solver/multigrid/ring.hpp"
#include "system/residual.hpp"

namespace annulus {
namespace {

using multigrid::coarsest_sweeps;
using multigrid::Ring;

/// The equation A x = rhs for a correction x, which is 0 on the circles.
struct Level : Ring {
  Level(int cells, Ring ring) : Ring(ring), n(cells) {
    for (auto* const values : {&w, &e, &s, &t, &b, &rhs, &x}) values->assign(at(0, m), 0.0);
  }
  [[nodiscard]] std::size_t at(int i, int j) const {
    return static_cast<std::size_t>(n + 1) * j + i;
  }

  int n;
  Array<double> w, e, s, t, b, rhs, x;
};

/// Solves line j exactly. The pivots are formed without a subtraction.
void solve_line(Level& l, int j) {
  std::vector<double> upper(l.n);
  double q = 1;
  for (int i = 1; i < l.n; ++i) {
    const std::size_t k = l.at(i, j);
    const double excess = l.s[k] + l.t[k] + l.b[k] + l.w[k] * q;
    const double inverse = 1 / (excess + l.e[k]);
    q = excess * inverse;
    upper[i] = l.e[k] * inverse;
    l.x[k] = inverse * (l.rhs[k] + l.s[k] * l.x[l.at(i, l.before(j))] +
                        l.t[k] * l.x[l.at(i, l.after(j))] + l.w[k] * l.x[k - 1]);
  }
  for (int i = l.n - 1; i > 0; --i) l.x[l.at(i, j)] += upper[i] * l.x[l.at(i + 1, j)];
}

void sweep(Level& l) {
  for (int j = l.top; j > 0; --j) solve_line(l, j);
  for (int j = l.top + 1; j < l.m; ++j) solve_line(l, j);
  solve_line(l, 0);
}

double residual(const Level& l, int i, int j) {
  const std::size_t k = l.at(i, j);
  const double x = l.x[k];
  return l.rhs[k] - l.w[k] * (x - l.x[k - 1]) - l.e[k] * (x - l.x[k + 1]) - l.b[k] * x -
         l.s[k] * (x - l.x[l.at(i, l.before(j))]) - l.t[k] * (x - l.x[l.at(i, l.after(j))]);
}

/// The multiple of a neighbour's row that eliminates it from a kept row.
double share(const Level& l, double weight, int i, int neighbour) {
  const std::size_t k = l.at(i, neighbour);
  return l.keeps(neighbour) ? 0 : weight / (l.s[k] + l.t[k]);
}

/// A quantity of the kept row (i, j), plus those shares of its neighbours'.
double restricted(const Level& l, int i, int j, const auto& quantity) {
  const std::size_t k = l.at(i, j);
  return quantity(j) + share(l, l.s[k], i, l.before(j)) * quantity(l.before(j)) +
         share(l, l.t[k], i, l.after(j)) * quantity(l.after(j));
}

Level coarsen(const Level& l) {
  Level c(l.n, l.coarsened());
  for (int j = 0; j < l.m; ++j) {
    for (int i = 1; i < l.n && l.keeps(j); ++i) {
      const std::size_t k = l.at(i, j);
      const std::size_t coarse = c.at(i, l.coarse(j));
      for (const auto member : {&Level::w, &Level::e, &Level::b}) {
        (c.*member)[coarse] =
            restricted(l, i, j, [&](int line) { return (l.*member)[l.at(i, line)]; });
      }
      const auto through = [&](const Array<double>& weight, int neighbour) {
        if (l.keeps(neighbour)) return weight[k];
        return share(l, weight[k], i, neighbour) * weight[l.at(i, neighbour)];
      };
      c.s[coarse] = through(l.s, l.before(j));
      c.t[coarse] = through(l.t, l.after(j));
    }
  }
  return c;
}

void add_interpolant(const Level& c, Level& l) {
  for (int j = 0; j < l.m; ++j) {
    for (int i = 1; i < l.n; ++i) {
      const std::size_t k = l.at(i, j);
      const auto kept = [&](int line) { return c.x[c.at(i, l.coarse(line))]; };
      l.x[k] += l.keeps(j)
                    ? kept(j)
                    : (l.s[k] * kept(l.before(j)) + l.t[k] * kept(l.after(j))) / (l.s[k] + l.t[k]);
    }
  }
}

void cycle(std::span<Level> levels) {
  Level& l = levels.front();
  std::ranges::fill(l.x, 0.0);
  sweep(l);
  if (levels.size() == 1) {
    for (int k = 1; k < coarsest_sweeps; ++k) sweep(l);
    return;
  }
  Level& c = levels[1];
  for (int j = 0; j < l.m; ++j) {
    for (int i = 1; i < l.n && l.keeps(j); ++i) {
      c.rhs[c.at(i, l.coarse(j))] =
          restricted(l, i, j, [&](int line) { return residual(l, i, line); });
    }
  }
  cycle(levels.subspan(1));
  add_interpolant(c, l);
  sweep(l);
}

class PlainMultigrid final : public Iteration {
 public:
  explicit PlainMultigrid(const System& system) : system_(system) {
    Level& l = levels_.emplace_back(system.grid.n, Ring{system.grid.m, system.grid.m / 2});
    l.w = system.inward;
    l.e = system.outward;
    l.s = system.clockwise;
    l.t = system.counterclockwise;
    std::ranges::copy(system.reaction, l.b.begin());
    for (const auto* const weights : {&l.w, &l.e, &l.s, &l.t}) {
      if (!std::ranges::all_of(*weights, [](double v) { return v >= 0 && v < infinity; })) {
        throw MultigridDoesNotApply();
      }
    }
    while (!levels_.back().is_coarsest()) levels_.push_back(coarsen(levels_.back()));
  }

  Step improve(std::span<const double> rhs, std::span<double> u) override {
    Level& l = levels_.front();
    for (int j = 0; j < l.m; ++j) {
      scaled_residual_line(system_, rhs, u, j, std::span(l.rhs).subspan(l.at(0, j), l.n + 1));
    }
    for (std::size_t k = 0; k < u.size(); ++k) l.rhs[k] *= row_scale(system_, k);
    cycle(levels_);
    for (std::size_t k = 0; k < u.size(); ++k) u[k] += l.x[k];
    return {max_abs(l.x), max_abs(u), 1};
  }

  [[nodiscard]] double residual_norm(std::span<const double> rhs,
                                     std::span<const double> u) const override {
    return scaled_residual_norm(system_, rhs, u);
  }

 private:
  const System& system_;
  std::vector<Level> levels_;
};

}  // namespace

std::unique_ptr<Iteration> make_plain_multigrid(const System& system) {
  return std::make_unique<PlainMultigrid>(system);
}

}  // namespace annulus
