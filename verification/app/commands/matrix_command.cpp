#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "commands/commands.hpp"
#include "commands/input_file.hpp"
#include "documents/terminal.hpp"
#include "json/json.hpp"
#include "matrix/proof.hpp"
#include "matrix/remarks.hpp"

namespace annulus::verify::app {

int MatrixCommand::run() const {
  constexpr std::size_t most_listed = 1000;
  analysis::FileMatrix matrix =
      analysis::parse_matrix_market(read_unpacked_text(file, analysis::max_matrix_bytes), file);
  const analysis::MatrixVerdict verdict = analysis::decide_m_matrix(matrix);
  const bool is_proved = verdict.kind == analysis::MatrixVerdict::proved;
  const std::vector<analysis::RowSummary> worst = analysis::worst_rows(matrix, 5);
  const std::vector<std::string> remarks = analysis::remarks_on(matrix, verdict);
  for (analysis::MatrixEntry& entry : matrix.entries) entry.value = -entry.value;
  const bool negative_passes =
      !is_proved && analysis::decide_m_matrix(matrix).kind == analysis::MatrixVerdict::proved;

  Json json{{"m_matrix", is_proved},
            {"verdict", std::array{"proved", "refuted", "undecided"}.at(verdict.kind)},
            {"reason", verdict.reason},
            {"rows", matrix.rows},
            {"entries", matrix.entries.size()},
            {"negative_is_m_matrix", negative_passes},
            {"remarks", remarks},
            {"worst_rows", Json::array()},
            {"witness", Json::array()}};
  analysis::Table table{"The worst rows",
                        {"row", "diagonal", "row sum", "largest positive off-diagonal"}};
  for (const analysis::RowSummary& r : worst) {
    json["worst_rows"].push_back({{"row", r.row + 1},
                                  {"diagonal", r.diagonal},
                                  {"sum", r.sum},
                                  {"largest_off_diagonal", r.largest_off_diagonal}});
    table.rows.push_back(
        {std::to_string(r.row + 1), fmt::format("{:.6g}", r.diagonal), fmt::format("{:.6g}", r.sum),
         r.largest_off_diagonal > 0 ? fmt::format("{:.6g}", r.largest_off_diagonal) : ""});
  }
  for (std::size_t k = 0; k < std::min(verdict.witness.size(), most_listed); ++k) {
    json["witness"].push_back(
        {{"row", verdict.witness[k].first + 1}, {"x", verdict.witness[k].second}});
  }

  reporting::Document document(format);
  document.paragraph(
      fmt::format("{}: {} rows, {} entries", file, matrix.rows, matrix.entries.size()));
  document.paragraph(fmt::format(
      "{}: {}.",
      std::array{"A nonsingular M-matrix", "Not a nonsingular M-matrix", "Undecided"}.at(
          verdict.kind),
      verdict.reason));
  if (negative_passes)
    document.paragraph("-A would pass: the file has the opposite sign convention.");
  for (const std::string& remark : remarks) document.paragraph(remark);
  if (!worst.empty()) document.table(table);
  reporting::print(format == reporting::Format::json ? json_text(versioned(json)) : document.str());
  return is_proved ? reporting::exit_ok : reporting::exit_check_failed;
}

}  // namespace annulus::verify::app
