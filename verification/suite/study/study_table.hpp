#pragma once

#include <string>
#include <vector>

#include "output/document.hpp"
#include "study/study.hpp"

namespace annulus::verify {

enum class Show { values, orders };

/// The paper's layout: a row for each eps and for the uniform values, a column for each of `n`.
Table study_table(std::string title, const Study& study, const std::vector<int>& n, Show show);

}  // namespace annulus::verify
