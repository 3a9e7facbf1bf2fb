// What a table's sizes stand for, and the resolutions that follow from them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tables/column_role.hpp"
#include "tables/grid_results.hpp"

namespace annulus::verify::analysis {

class SizeReading {
 public:
  SizeReading() = default;
  /// The user's choice decides, else the name, else the numbers. `are_grids` is for `16x16`.
  SizeReading(std::string_view name, const std::vector<double>& sizes, bool are_grids,
              const TableChoices& choices);

  [[nodiscard]] SizeKind kind() const { return kind_; }
  /// Whether they must be whole numbers, so that a comma in one groups thousands.
  [[nodiscard]] bool are_counts() const { return role_ == Role::count; }
  [[nodiscard]] double resolution_of(double size) const;

  /// It follows "read as".
  [[nodiscard]] std::string meaning() const;
  /// The other readings that these resolutions suggest, each with its option.
  [[nodiscard]] std::vector<std::string> doubts(const ByResolution& grids) const;

 private:
  Role role_ = Role::other;
  SizeKind kind_ = SizeKind::n;
  bool are_grids_ = false, is_certain_ = false;
  std::optional<int> dimension_;
};

}  // namespace annulus::verify::analysis
