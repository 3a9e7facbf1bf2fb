#include "matrix/remarks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "numbers/numeric.hpp"

namespace annulus::verify::analysis {
namespace {

/// Shorter numbers were typed, and longer ones hold all that a double does.
constexpr int fewest_rounded_digits = 3;
constexpr int most_rounded_digits = 14;

/// As a fraction of the row's largest entry: what a sum of some dozens of terms can leave.
constexpr double rounding_level = 256 * unit_roundoff;

bool is_proved(const FileMatrix& matrix) {
  return decide_m_matrix(matrix).kind == MatrixVerdict::proved;
}

/// Lower entries can only make an M-matrix singular, so the lowest that print alike decide.
bool rests_on_last_digit(const FileMatrix& matrix) {
  if (matrix.digits < fewest_rounded_digits || matrix.digits > most_rounded_digits) return false;
  FileMatrix lowered = matrix;
  for (MatrixEntry& entry : lowered.entries) {
    if (entry.radius == 0 || entry.value == 0) continue;
    const double place = std::floor(std::log10(std::abs(entry.value))) + 1 - matrix.digits;
    entry.value -= std::pow(10.0, std::max<double>(place, matrix.finest_place)) / 2;
  }
  return !is_proved(lowered);
}

/// Removes the positive entries off the diagonal that are at rounding level, and counts them.
std::size_t drop_rounding(FileMatrix& matrix) {
  std::map<int, double> largest;  // the file may claim far more rows than it fills
  for (const MatrixEntry& entry : matrix.entries) {
    double& kept = largest.try_emplace(largest.end(), entry.row, 0)->second;
    kept = std::max(kept, std::abs(entry.value));
  }
  return std::erase_if(matrix.entries, [&](const MatrixEntry& entry) {
    return entry.row != entry.column && entry.value > 0 &&
           entry.value <= rounding_level * largest.at(entry.row);
  });
}

/// Negates the rows whose diagonal is negative, and returns them.
std::vector<int> negate_rows(FileMatrix& matrix) {
  std::vector<int> rows;
  for (const MatrixEntry& entry : matrix.entries) {
    if (entry.row == entry.column && entry.value < 0) rows.push_back(entry.row);
  }
  for (MatrixEntry& entry : matrix.entries) {
    if (std::ranges::binary_search(rows, entry.row)) entry.value = -entry.value;
  }
  return rows;
}

}  // namespace

std::vector<std::string> remarks_on(const FileMatrix& matrix, const MatrixVerdict& verdict) {
  if (verdict.kind == MatrixVerdict::proved) {
    if (!rests_on_last_digit(matrix)) return {};
    return {
        fmt::format("Warning: the margin is within the {} printed digits. The matrix that was "
                    "rounded to them may be singular; export it with 17.",
                    matrix.digits)};
  }
  FileMatrix mended = matrix;
  const std::vector<int> negated = negate_rows(mended);
  const std::size_t dropped = drop_rounding(mended);
  const bool has_wrong_sign = std::ranges::any_of(mended.entries, [](const MatrixEntry& entry) {
    return entry.row != entry.column && entry.value > 0;
  });
  // -A is the caller's to report.
  if (has_wrong_sign || (dropped == 0 && (negated.empty() || std::ssize(negated) == matrix.rows)))
    return {};
  const bool passes = is_proved(mended);
  std::vector<std::string> remarks;
  if (passes && !negated.empty()) {
    remarks.push_back(
        fmt::format("It passes with the rows negated that have a negative diagonal: {} of {}, the "
                    "first being row {}.",
                    negated.size(), matrix.rows, negated[0] + 1));
  }
  if (dropped > 0) {
    remarks.push_back(
        fmt::format("Every {}wrong sign is at rounding level, below {:.0e} of its row's largest "
                    "entry. With those entries set to 0, it {}.",
                    negated.empty() ? "" : "other ", rounding_level,
                    passes ? "passes" : "still does not pass"));
  }
  return remarks;
}

}  // namespace annulus::verify::analysis
