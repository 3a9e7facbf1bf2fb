// UMFPACK's own interface: Eigen's wrapper reports a lack of memory as a numerical issue.
#include <fmt/format.h>
#include <umfpack.h>

#include <array>

#include "annulus/error.hpp"
#include "solver/corrector.hpp"

namespace annulus {
namespace {

void require_success(SuiteSparse_long status) {
  if (status == UMFPACK_ERROR_out_of_memory) throw ComputeError("memory ran out");
  if (status == UMFPACK_WARNING_singular_matrix) throw ComputeError("the matrix is singular");
  if (status < 0) throw ComputeError(fmt::format("UMFPACK's status is {}", status));
}

template <void (*Free)(void**)>
struct Handle {
  Handle() = default;
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { Free(&pointer); }
  void* pointer = nullptr;
};

class Umfpack final : public Corrector {
 public:
  explicit Umfpack(const SparseRows<double>& a) {
    umfpack_dl_defaults(control_.data());
    control_[UMFPACK_IRSTEP] = 0;  // Refinement does it, with a more accurate residual
    // UMFPACK reads these rows as columns, so it factorises the transpose.
    // The symmetric strategy counts on diagonal pivots, and fills in without bound if they fail.
    const bool is_dominant = a.diagonal().minCoeff() > 0.5;
    control_[UMFPACK_STRATEGY] =
        is_dominant ? UMFPACK_STRATEGY_SYMMETRIC : UMFPACK_STRATEGY_UNSYMMETRIC;
    Handle<umfpack_dl_free_symbolic> symbolic;
    require_success(umfpack_dl_symbolic(a.rows(), a.cols(), a.outerIndexPtr(), a.innerIndexPtr(),
                                        a.valuePtr(), &symbolic.pointer, control_.data(), nullptr));
    require_success(umfpack_dl_numeric(a.outerIndexPtr(), a.innerIndexPtr(), a.valuePtr(),
                                       symbolic.pointer, &factors_.pointer, control_.data(),
                                       nullptr));
  }

 private:
  int correct(std::span<const double> residual, std::span<double> correction) override {
    require_success(umfpack_dl_solve(UMFPACK_At, nullptr, nullptr, nullptr, correction.data(),
                                     residual.data(), factors_.pointer, control_.data(), nullptr));
    return 1;
  }

  std::array<double, UMFPACK_CONTROL> control_{};
  Handle<umfpack_dl_free_numeric> factors_;
};

}  // namespace

std::unique_ptr<Corrector> make_umfpack(SparseRows<double>& matrix, double /*tolerance*/) {
  return std::make_unique<Umfpack>(matrix);
}

}  // namespace annulus
