#pragma once

#include <string>
#include <vector>

#include "annulus/verify/study.hpp"
#include "tables/table.hpp"

namespace annulus::verify {

enum class Show { values, orders };

/// The paper's layout: a row for each eps and for the uniform values, a column for each of `n`.
analysis::Table study_table(std::string title, const Study& study, const std::vector<int>& n,
                            Show show);

}  // namespace annulus::verify
