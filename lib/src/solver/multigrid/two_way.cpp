// A flow that circles has no first line. So each smoothing step sweeps both ways round, which
// carries an error once along any closed streamline, and the levels go down to one line, which
// stands for whole rings. Coarse levels have too much numerical diffusion across such streamlines;
// acceleration makes up for that.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "numbers/numeric.hpp"
#include "resources/memory.hpp"
#include "solver/acceleration.hpp"
#include "solver/multigrid/multigrid.hpp"
#include "solver/multigrid/plain_level.hpp"

namespace annulus::multigrid {
namespace {

/// Line J of the next level stands for lines 2J and 2J + 1, and the last one for an odd line too.
struct MergedLevel : PlainLevel {
  std::vector<double> span;  ///< of each line, in lines of the grid

  [[nodiscard]] int merged(int j) const { return std::min(j / 2, m / 2 - 1); }
};

/// Sums the rows, which keeps what flows out of one line equal to what flows into the next. With
/// the one-way cycle's shares, closed cells would get sources and sinks, and the cycle would
/// diverge.
MergedLevel merge_lines(const MergedLevel& l) {
  MergedLevel c{{l.n, l.m / 2}, std::vector<double>(l.m / 2)};
  for (int j = 0; j < l.m; ++j) {
    c.span[l.merged(j)] += l.span[j];
    for (const auto member : {&PlainLevel::w, &PlainLevel::e, &PlainLevel::b}) {
      for (int i = 1; i < l.n; ++i) (c.*member)[c.at(i, l.merged(j))] += (l.*member)[l.at(i, j)];
    }
  }
  for (int j = 0; j < l.m; ++j) {
    const int next = l.after(j);
    const int left = l.merged(j);
    const int right = l.merged(next);
    if (left == right) continue;
    // What the two weights of a link share is diffusion, which falls with the link's length.
    const double shrink = (l.span[j] + l.span[next]) / (c.span[left] + c.span[right]);
    for (int i = 1; i < l.n; ++i) {
      const double forth = l.t[l.at(i, j)];
      const double back = l.s[l.at(i, next)];
      const double lost = (1 - shrink) * std::min(forth, back);
      c.t[c.at(i, left)] = forth - lost;
      c.s[c.at(i, right)] = back - lost;
    }
  }
  c.find_pivots();
  return c;
}

/// Where a flow keeps to one ring but changes its speed, sums of rows would not cancel its terms,
/// which outweigh the radial ones by the Peclet number. Each row is weighted by the time spent
/// there.
void weigh_closed_rings(const Grid& grid, PlainLevel& l) {
  std::vector<double> drift(l.n);
  std::vector<double> time(l.n);
  std::vector<double> distance(l.n);  // that the flow moves along r in one turn
  for (int j = 0; j < l.m; ++j) {
    for (int i = 1; i < l.n; ++i) {
      const std::size_t k = l.at(i, j);
      const double rate = std::abs(l.s[k] - l.t[k]);
      drift[i] += (l.s[k] - l.t[k]) / (l.s[k] + l.t[k]);
      time[i] += 1 / rate;
      distance[i] += std::abs(l.w[k] * grid.width[i - 1] - l.e[k] * grid.width[i]) / rate;
    }
  }
  for (int j = 0; j < l.m; ++j) {
    for (int i = 1; i < l.n; ++i) {
      if (!(std::abs(drift[i]) > l.m / 2.0 && distance[i] < grid.inner_distance.back() / 64))
        continue;
      const std::size_t k = l.at(i, j);
      const double weight = l.m / (time[i] * std::abs(l.s[k] - l.t[k]));
      for (auto* const values : {&l.w, &l.e, &l.s, &l.t, &l.b}) (*values)[k] *= weight;
      l.inverse_pivot[k] /= weight;
    }
  }
}

void sweep_both_ways(PlainLevel& l) {
  for (int j = 0; j < l.m; ++j) l.solve_line(j);
  for (int j = l.m - 1; j-- > 0;) l.solve_line(j);
}

void two_way_cycle(std::span<MergedLevel> levels) {
  MergedLevel& l = levels.front();
  std::ranges::fill(l.x, 0.0);
  sweep_both_ways(l);
  if (levels.size() == 1) return;
  MergedLevel& c = levels[1];
  std::ranges::fill(c.rhs, 0.0);
  for (int j = 0; j < l.m; ++j) {
    double* const sum = &c.rhs[c.at(0, l.merged(j))];
#pragma omp simd
    for (int i = 1; i < l.n; ++i) sum[i] += l.residual(i, j);
  }
  two_way_cycle(levels.subspan(1));
  for (int j = 0; j < l.m; ++j) {
    const double* const correction = &c.x[c.at(0, l.merged(j))];
    for (int i = 1; i < l.n; ++i) l.x[l.at(i, j)] += correction[i];
  }
  sweep_both_ways(l);
}

class TwoWayMultigrid final : public Iteration {
 public:
  explicit TwoWayMultigrid(const System& system)
      : Iteration(system), acceleration_(system.grid.size()) {
    levels_.push_back({{system, 0}, std::vector<double>(system.grid.m, 1)});
    weigh_closed_rings(system.grid, levels_.front());
    while (levels_.back().m > 1) levels_.push_back(merge_lines(levels_.back()));
  }

  void start(std::span<const double> rhs, std::span<double> u) override {
    Iteration::start(rhs, u);
    acceleration_.restart();
  }

  Step improve(std::span<const double> rhs, std::span<double> u) override {
    levels_.front().load_residual(system(), 0, rhs, u);
    two_way_cycle(levels_);
    const Array<double>& correction = levels_.front().x;
    const std::span<const double> step = acceleration_.step_for(correction);
    for (std::size_t k = 0; k < u.size(); ++k) u[k] += step[k];
    // A step can be short by chance, while the cycle still sees an error.
    return {worse(max_abs(step), max_abs(correction)), max_abs(u), 1};
  }

 private:
  std::vector<MergedLevel> levels_;
  Acceleration acceleration_;
};

}  // namespace
}  // namespace annulus::multigrid

std::unique_ptr<annulus::Iteration> annulus::make_two_way_multigrid(const System& system) {
  const Grid& grid = system.grid;
  require_memory(
      two_way_bytes * static_cast<double>(grid.size()),
      fmt::format("N = {}, M = {} with multigrid, for a flow that circles", grid.n, grid.m));
  return std::make_unique<multigrid::TwoWayMultigrid>(system);
}
