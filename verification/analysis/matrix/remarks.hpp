#pragma once

#include <string>
#include <vector>

#include "matrix/proof.hpp"

namespace annulus::verify::analysis {

/// Sentences on how near the verdict is to another: a proof that rests on the last printed digit,
/// wrong signs that are only rounding, and rows of the opposite sign convention.
std::vector<std::string> remarks_on(const FileMatrix& matrix, const MatrixVerdict& verdict);

}  // namespace annulus::verify::analysis
