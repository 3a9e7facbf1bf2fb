#include <csignal>
#include <exception>

#include "cli/commands.hpp"
#include "cli/terminal.hpp"

extern "C" void openblas_set_num_threads(int threads);
extern "C" [[gnu::weak]] int blas_thread_shutdown_();  // NOLINT(readability-identifier-naming)

int main(int argc, char** argv) {
  using namespace annulus::verify;
  openblas_set_num_threads(1);  // solves run side by side, and must not depend on a thread count
  // OpenBLAS's idle threads would spin on a core for the first tenth of a second.
  if (blas_thread_shutdown_ != nullptr) blas_thread_shutdown_();
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));  // a file-size limit is then a write error
  try {
    return run_command_line(argc, argv);
  } catch (const std::exception& error) {
    const Failure failure = failure_from(error);
    tell(failure.message);
    return failure.status;
  }
}
