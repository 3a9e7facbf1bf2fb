// Which columns of a table hold the sizes and the results.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tables/grid_results.hpp"
#include "tables/text_table.hpp"

namespace annulus::verify::analysis {

struct ColumnChoice {
  /// Without `size`, each result column is of one size. Without `eps`, each may be of one eps.
  std::optional<std::size_t> size, eps;
  std::vector<std::size_t> results;
  std::vector<double> settings{};  ///< that size or eps for each result column, if any
  bool are_errors = true;
  std::vector<std::size_t> passed_over{};  ///< not chosen, though named like errors

  /// The column that tells the rows apart.
  [[nodiscard]] std::size_t key() const { return size.value_or(eps.value_or(0)); }
};

/// Throws InputError, starting with `place`.
ColumnChoice choose_columns(const TextTable& table, const TableChoices& choices,
                            const std::string& place);

/// The name in quotes, or else the number.
std::string column_label(const TextTable& table, std::size_t column);

/// A sentence for a refusal, without its full stop.
std::string columns_found(const TextTable& table);

/// The first few of them, between commas.
std::string listed(const std::vector<std::string>& items);

}  // namespace annulus::verify::analysis
