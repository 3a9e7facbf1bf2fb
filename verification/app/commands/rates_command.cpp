#include <fmt/format.h>

#include <cmath>

#include "commands/commands.hpp"
#include "commands/input_file.hpp"
#include "documents/rates_report.hpp"
#include "documents/terminal.hpp"
#include "files/atomic_file.hpp"

namespace annulus::verify::app {

int RatesCommand::run() const {
  using reporting::Format;
  if (!std::isfinite(expected.value_or(0) + tolerance) || tolerance < 0) {
    throw InputError("--expect must be finite, and --tolerance finite and not negative");
  }
  if (!plot.empty() && !plot.ends_with(".png")) throw InputError("--plot writes a .png file");
  const analysis::GridResults results = analysis::parse_grid_results(
      read_unpacked_text(file, analysis::max_csv_bytes), file, choices);
  reporting::Rates rates = reporting::analyse_rates(results, file, format, expected);
  const bool passes = !expected || rates.order >= *expected - tolerance;
  reporting::Document document(format);
  document.paragraph(results.reading);
  for (const std::string& notice : results.notices) document.paragraph(notice);
  document.table(rates.table);
  for (const std::string& verdict : rates.verdicts) document.paragraph(verdict);
  if (expected) {
    rates.json["gate"] = {{"observed", rates.order},
                          {"expected", *expected},
                          {"tolerance", tolerance},
                          {"passed", passes}};
    document.paragraph(fmt::format(
        "{}: the {}order is {:.4f}, and at least {} - {} is expected.", passes ? "pass" : "FAIL",
        results.series.size() > 1 ? "lowest " : "", rates.order, *expected, tolerance));
  }
  if (!plot.empty())
    write_file(plot, reporting::plot_picture(rates.plotted,
                                             {{results.is_by_h ? "h" : "n", rates.curves}}));
  if (format == Format::csv) reporting::print_message(results.reading);
  if (format == Format::csv || format == Format::json) {
    for (const std::string& notice : results.notices) reporting::print_message(notice);
  }
  reporting::print(format == Format::json ? json_text(versioned(rates.json)) : document.str());
  return passes ? reporting::exit_ok : reporting::exit_check_failed;
}

}  // namespace annulus::verify::app
