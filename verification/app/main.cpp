#include <dlfcn.h>

#include <csignal>
#include <exception>

#include "commands/commands.hpp"
#include "documents/terminal.hpp"

extern "C" void openblas_set_num_threads(int threads);

int main(int argc, char** argv) {
  using namespace annulus::verify;
  openblas_set_num_threads(1);  // solves run side by side, and must not depend on a thread count
  // OpenBLAS's idle threads would spin on a core for the first tenth of a second.
  if (void* const stop = dlsym(RTLD_DEFAULT, "blas_thread_shutdown_"))
    reinterpret_cast<int (*)()>(stop)();
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));  // a file-size limit is then a write error
  try {
    return app::run_command_line(argc, argv);
  } catch (const std::exception& error) {
    const reporting::Failure failure = reporting::failure_from(error);
    reporting::print_message(failure.message);
    return failure.status;
  }
}
