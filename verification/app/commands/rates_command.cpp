#include <fmt/format.h>

#include <cmath>

#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "output/atomic_file.hpp"
#include "rates/rates.hpp"
#include "support/text_file.hpp"

namespace annulus::verify {

int RatesCommand::run() const {
  if (!std::isfinite(expected.value_or(0) + tolerance) || tolerance < 0) {
    throw InputError("--expect must be finite, and --tolerance finite and not negative");
  }
  if (!plot.empty() && !plot.ends_with(".png")) throw InputError("--plot writes a .png file");
  const GridResults results = parse_grid_results(read_text(file, max_csv_bytes), file);
  Rates rates = analyse_rates(results, file, format);
  const bool passes = !expected || rates.order >= *expected - tolerance;
  Document document(format);
  document.table(rates.table);
  document.paragraph(rates.verdict);
  if (expected) {
    rates.json["gate"] = {{"observed", rates.order},
                          {"expected", *expected},
                          {"tolerance", tolerance},
                          {"passed", passes}};
    document.paragraph(fmt::format("{}: the order is {:.4f}, and at least {} - {} is expected.",
                                   passes ? "pass" : "FAIL", rates.order, *expected, tolerance));
  }
  if (!plot.empty())
    write_file(plot, log_log_plot(rates.plotted, results.is_by_h ? "h" : "n", rates.curves));
  print(format == Format::json ? json_text(versioned(rates.json)) : document.str());
  return passes ? exit_ok : exit_check_failed;
}

}  // namespace annulus::verify
