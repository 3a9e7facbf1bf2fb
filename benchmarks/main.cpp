// annulus_benchmarks [--full | --tiny] [--plot=FILE.png] [Google Benchmark's own options]
#include <fstream>
#include <span>
#include <string_view>

#include "documents/exit_status.hpp"
#include "documents/terminal.hpp"
#include "files/atomic_file.hpp"
#include "suite.hpp"
#include "text/names.hpp"

extern "C" char* openblas_get_config();

namespace annulus::benchmarks {
namespace {

std::string cpu_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return line.substr(line.find(':') + 2);
  }
  return "unknown";
}

int run(std::span<char*> arguments) {
  Suite suite;
  std::string plot;
  for (const std::string_view argument : arguments.subspan(1)) {
    if (argument == "--full" || argument == "--tiny") {
      suite.extent = argument == "--full" ? Extent::full : Extent::tiny;
    } else if (argument == "--plant-loose-solver") {
      suite.our_tolerance = 1e-3;
    } else if (argument.starts_with("--plot=")) {
      plot = argument.substr(argument.find('=') + 1);
    } else {
      throw InputError(unknown_name("option", argument, {"--full", "--tiny", "--plot=FILE"}));
    }
  }
  benchmark::AddCustomContext("cpu", cpu_name());
  benchmark::AddCustomContext("compiler", __VERSION__);
  benchmark::AddCustomContext("blas", openblas_get_config());
  register_stages(suite);
  register_solvers(suite);
  if (benchmark::RunSpecifiedBenchmarks() == 0) throw InputError("no benchmark matches the filter");
  benchmark::Shutdown();
  verify::reporting::print("\n");
  verify::reporting::print(comparison(suite));
  if (!plot.empty()) write_file(plot, cost_plot(suite));
  return suite.has_failed ? verify::reporting::exit_check_failed : verify::reporting::exit_ok;
}

}  // namespace
}  // namespace annulus::benchmarks

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  try {
    return annulus::benchmarks::run({argv, argv + argc});
  } catch (const std::exception& error) {
    annulus::verify::reporting::print_message(error.what());
    return annulus::verify::reporting::failure_from(error).status;
  }
}
