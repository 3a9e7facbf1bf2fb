#pragma once

namespace annulus {

/// Leaves room to double a size twice in an int. Memory runs out long before.
inline constexpr int max_cells = 1 << 24;

/// Throws InputError unless N is a multiple of 4, M >= 4, and both are within the limit.
void validate_size(int n, int m);

}  // namespace annulus
