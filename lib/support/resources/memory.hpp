#pragma once

#include <string_view>

namespace annulus {

/// Bytes that this process can still use: the least of what the machine, the control group and
/// the address-space limit leave.
double available_memory();

/// The most bytes that this process has held at once; NaN where the system does not tell.
double peak_memory();

/// Throws InputError, with the estimate, if `bytes` is more than that.
void require_memory(double bytes, std::string_view purpose);

}  // namespace annulus
