// UMFPACK's own interface: Eigen's wrapper reports a lack of memory as a numerical issue.
#include <fmt/format.h>
#include <umfpack.h>

#include <array>

#include "annulus/error.hpp"
#include "resources/handle.hpp"
#include "sparse/sparse_solver.hpp"

namespace annulus {
namespace {

// SuiteSparse 5 indexes with long, and later releases with std::int64_t, which on macOS is another
// type of the same size.
#if SUITESPARSE_MAIN_VERSION >= 6
using UmfpackIndex = std::int64_t;
#else
using UmfpackIndex = SuiteSparse_long;
#endif
static_assert(sizeof(UmfpackIndex) == sizeof(SparseRows::StorageIndex));

void require_success(UmfpackIndex status) {
  if (status == UMFPACK_ERROR_out_of_memory) throw ComputeError("memory ran out");
  if (status == UMFPACK_WARNING_singular_matrix) throw ComputeError("the matrix is singular");
  if (status < 0) throw ComputeError(fmt::format("UMFPACK's status is {}", status));
}

class Umfpack final : public SparseSolver {
 public:
  explicit Umfpack(const SparseRows& a) {
    umfpack_dl_defaults(control_.data());
    control_[UMFPACK_IRSTEP] = 0;  // the caller refines, with a more accurate residual
    // UMFPACK reads these rows as columns, so it factorises the transpose.
    // The symmetric strategy counts on diagonal pivots, and fills in without bound if they fail.
    const bool is_dominant = a.diagonal().minCoeff() > 0.5;
    control_[UMFPACK_STRATEGY] =
        is_dominant ? UMFPACK_STRATEGY_SYMMETRIC : UMFPACK_STRATEGY_UNSYMMETRIC;
    const auto* const starts = reinterpret_cast<const UmfpackIndex*>(a.outerIndexPtr());
    const auto* const columns = reinterpret_cast<const UmfpackIndex*>(a.innerIndexPtr());
    Handle<void*> symbolic([](void* object) { umfpack_dl_free_symbolic(&object); });
    require_success(umfpack_dl_symbolic(a.rows(), a.cols(), starts, columns, a.valuePtr(),
                                        &symbolic.object, control_.data(), nullptr));
    require_success(umfpack_dl_numeric(starts, columns, a.valuePtr(), symbolic, &factors_.object,
                                       control_.data(), nullptr));
  }

 private:
  int solve(std::span<const double> rhs, std::span<double> x) override {
    require_success(umfpack_dl_solve(UMFPACK_At, nullptr, nullptr, nullptr, x.data(), rhs.data(),
                                     factors_, control_.data(), nullptr));
    return 1;
  }

  std::array<double, UMFPACK_CONTROL> control_{};
  Handle<void*> factors_{[](void* object) { umfpack_dl_free_numeric(&object); }};
};

}  // namespace

std::unique_ptr<SparseSolver> make_umfpack(SparseRows& matrix, double /*tolerance*/) {
  return std::make_unique<Umfpack>(matrix);
}

}  // namespace annulus
