// V(1,1) cycles in single precision, on a residual in double precision.
#include "solver/multigrid/multigrid.hpp"

#include <array>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "numbers/flush_subnormals.hpp"
#include "numbers/numeric.hpp"
#include "numbers/vectorise.hpp"
#include "solver/multigrid/finest.hpp"
#include "solver/multigrid/flow_order.hpp"
#include "solver/multigrid/level.hpp"
#include "system/residual.hpp"
#include "threads/helper_thread.hpp"

namespace annulus::multigrid {
namespace {

/// In packs: the least level that is worth sharing, and the least problem that is worth a thread.
constexpr std::size_t least_shared_size = 1U << 10U;
constexpr std::size_t least_threaded_size = 1U << 15U;

/// A carried residual keeps its rounding, which M^2 amplifies. Past this M that costs cycles.
constexpr int most_carried_lines = 4096;

/// What the thread on one half of the annulus needs.
struct alignas(64) Half {
  explicit Half(int cells)
      : staging(cells),
        work(2 * packs_for(cells)),
        change(packs_for(cells)),
        ahead(packs_for(cells), Pack{}),
        assumed(ahead) {}
  Staging staging;
  Array<Pack> work;
  Array<Pack> change;   ///< what the sweep added to the latest line
  Array<Pack> ahead;    ///< the next line, with its coarse correction
  Array<Pack> assumed;  ///< what `ahead` was for the latest line
  double residual = 0;
  Change largest;
};

ANNULUS_VECTORISED void add_to(const Line& line, const Pack* change) {
  for (int t = 0; t < line.packs; ++t) line.x[t] += change[t];
}

ANNULUS_VECTORISED void subtract_from(const Line& line, const Pack* values) {
  for (int t = 0; t < line.packs; ++t) line.x[t] -= values[t];
}

class Multigrid final : public Iteration {
 public:
  Multigrid(const System& system, const FlowOrder& order, int threads)
      : system_(system),
        order_(order),
        threads_(threads),
        zeros_(packs_for(system.grid.n), Pack{}),
        halves_{Half(system.grid.n), Half(system.grid.n)} {
    const FlushSubnormals flush;
    lay_out_levels();
    if (threads > 1 && storage_.size() >= least_threaded_size) helper_.emplace();
    for_each_line(levels_.front(), [&](int j, Half& half) {
      if (!load_weights(system_, order_.line(j), levels_.front().line(j), half.staging))
        throw MultigridDoesNotApply();
    });
    for (std::size_t k = 1; k < levels_.size(); ++k) {
      const Level& fine = levels_[k - 1];
      for_each_line(fine, [&](int j, Half& /*half*/) {
        if (fine.keeps(j)) coarsen_line(fine, j, levels_[k]);
      });
    }
  }

  void restart() override { unit_ = 1; }

  Step improve(std::span<const double> rhs, std::span<double> u) override {
    const FlushSubnormals flush;
    rhs_ = rhs;
    u_ = u;
    for (Half& half : halves_) half.residual = 0;
    descend(0);
    // Floats hold the residual only if it is scaled to near 1. It seldom needs a new scale.
    const double residual = worse(halves_[0].residual, halves_[1].residual);
    if (std::isnormal(residual) && std::abs(std::ilogb(residual) - std::ilogb(unit_)) > 60) {
      unit_ = std::ldexp(1.0, std::ilogb(residual));
      descend(0);
    }
    return finish_cycle();
  }

  /// Saves reading the system, which is a third of a cycle's time.
  Step carry_on(std::span<const double> rhs, std::span<double> u) override {
    if (system_.grid.m > most_carried_lines) return improve(rhs, u);
    const FlushSubnormals flush;
    rhs_ = {};
    descend(0);
    return finish_cycle();
  }

  [[nodiscard]] double residual_norm(std::span<const double> rhs,
                                     std::span<const double> u) const override {
    return scaled_residual_norm(system_, rhs, u, threads_);
  }

 private:
  Step finish_cycle() {
    const std::size_t coarsest = levels_.size() - 1;
    for (std::size_t k = 1; k < coarsest; ++k) descend(k);
    solve_coarsest();
    for (Half& half : halves_) half.largest = {};
    for (std::size_t k = coarsest; k-- > 0;) ascend(k);
    return {worse(halves_[0].largest.update, halves_[1].largest.update),
            worse(halves_[0].largest.magnitude, halves_[1].largest.magnitude), 1};
  }

  void lay_out_levels() {
    const Grid& grid = system_.grid;
    levels_.push_back({order_.ring, packs_for(grid.n), true, nullptr, zeros_.data()});
    while (!levels_.back().is_coarsest()) {
      levels_.push_back(
          {levels_.back().coarsened(), packs_for(grid.n), false, nullptr, zeros_.data()});
    }
    std::size_t size = 0;
    for (const Level& level : levels_) size += level.size();
    storage_.resize(size);
    Pack* next = storage_.data();
    for (Level& level : levels_) level.storage = std::exchange(next, next + level.size());
  }

  /// The halves share nothing, so the result is the same on one thread or two.
  void on_both_halves(const Level& level, const auto& work) {
    const auto job = [&](std::size_t side) {
      const FlushSubnormals flush;
      work(static_cast<int>(side), halves_[side]);
    };
    if (helper_ && level.size() >= least_shared_size) return helper_->share(job);
    job(0);
    job(1);
  }

  void for_each_line(const Level& level, const auto& work) {
    on_both_halves(level, [&](int side, Half& half) {
      for (int j = side * level.top; j < (side == 0 ? level.top : level.m); ++j) work(j, half);
    });
  }

  void solve_from_zero(const Level& level, int j, Half& half) {
    const Line line = level.line(j);
    if (level.is_finest && rhs_.empty()) {
      // Each line ahead holds how far it moved from what this one assumed. That is the residual.
      return solve(line, level.zeros, level.line(level.before(j)).x, level.line(level.after(j)).x,
                   line.x, half.work.data(), level.further_downstream(j, 2));
    }
    if (level.is_finest) {
      half.residual = worse(half.residual, load_residual(system_, rhs_, u_, order_.line(j),
                                                         1 / unit_, line, half.staging));
    }
    solve(line, line.x, level.before_is_later(j) ? level.zeros : level.line(level.before(j)).x,
          level.after_is_later(j) ? level.zeros : level.line(level.after(j)).x, line.x,
          half.work.data(), level.further_downstream(j, 1));
  }

  /// Sweeps level k from zero. Each line's residual is restricted while it is still in the cache.
  void descend(std::size_t k) {
    const Level& level = levels_[k];
    const Level& coarse = levels_[k + 1];
    const auto restrict_if_kept = [&](int side, int step) {
      if (const int j = level.downstream(side, step); step > 0 && level.keeps(j))
        restrict_line(level, j, coarse);
    };
    solve_from_zero(level, level.top, halves_[0]);
    on_both_halves(level, [&](int side, Half& half) {
      for (int step = 1; step <= level.half_size(side); ++step) {
        solve_from_zero(level, level.downstream(side, step), half);
        restrict_if_kept(side, step - 2);
      }
    });
    solve_from_zero(level, 0, halves_[0]);
    for (const int side : {0, 1}) {
      for (const int back : {1, 0}) restrict_if_kept(side, level.half_size(side) - back);
    }
    for (const int j : {level.top, 0}) restrict_line(level, j, coarse);
  }

  /// A later sweep needs no right-hand side: a line changes by the pull of whatever its
  /// neighbours have gained since it was last solved.
  void resolve(const Level& level, int j, const Pack* gain_before, const Pack* gain_after,
               Half& half) {
    const Line line = level.line(j);
    solve(line, level.zeros, gain_before, gain_after, half.change.data(), half.work.data(),
          level.further_downstream(j, 2));
    add_to(line, half.change.data());
    if (!level.is_finest) return;
    const Grid& grid = system_.grid;
    const std::span<double> u = u_.subspan(grid.index(0, order_.line(j)), grid.n + 1);
    const Change change = add_correction(line, unit_, u.subspan(1, grid.n - 1), half.staging);
    subtract_from(line, half.assumed.data());  // for carry_on
    half.largest = {
        worse(half.largest.update, change.update),
        max_abs(std::array{half.largest.magnitude, change.magnitude, u.front(), u.back()})};
  }

  void solve_coarsest() {
    const Level& level = levels_.back();
    Half& half = halves_[0];
    for (const int j : {1, 0}) solve_from_zero(level, j, half);
    std::copy_n(level.line(0).x, level.packs, half.change.begin());
    for (int sweep = 1; sweep < coarsest_sweeps; ++sweep) {
      for (const int j : {1, 0}) resolve(level, j, half.change.data(), half.change.data(), half);
    }
  }

  /// Adds the coarse correction to level k and sweeps again, in one pass.
  void ascend(std::size_t k) {
    const Level& level = levels_[k];
    const auto look_ahead = [&](int j, Half& half) {
      std::swap(half.ahead, half.assumed);
      add_interpolant(level, j, levels_[k + 1], half.ahead.data());
      return half.ahead.data();
    };
    auto& [upper, lower] = halves_;
    resolve(level, level.top, look_ahead(level.before(level.top), upper),
            look_ahead(level.after(level.top), lower), upper);
    lower.change = upper.change;
    on_both_halves(level, [&](int side, Half& half) {
      for (int step = 1; step <= level.half_size(side); ++step) {
        const int j = level.downstream(side, step);
        const Pack* const ahead = look_ahead(side == 0 ? level.before(j) : level.after(j), half);
        const Pack* const behind = half.change.data();
        resolve(level, j, side == 0 ? ahead : behind, side == 0 ? behind : ahead, half);
      }
    });
    std::swap(upper.ahead, upper.assumed);
    resolve(level, 0, lower.change.data(), upper.change.data(), upper);
  }

  const System& system_;
  FlowOrder order_;
  int threads_;
  Array<Pack> zeros_, storage_;
  std::vector<Level> levels_;
  std::array<Half, 2> halves_;
  std::optional<HelperThread> helper_;
  std::span<const double> rhs_;  ///< empty while carrying on
  std::span<double> u_;
  double unit_ = 1;  ///< the value of u that 1.0F stands for
};

}  // namespace
}  // namespace annulus::multigrid

std::unique_ptr<annulus::Iteration> annulus::make_multigrid(const System& system, int threads) {
  const multigrid::FlowOrder order = multigrid::flow_order(system);
  if (!order.is_one_way) return make_two_way_multigrid(system);
  if (system.grid.m > most_tuned_lines) return make_plain_multigrid(system);
  return std::make_unique<multigrid::Multigrid>(system, order, threads);
}
