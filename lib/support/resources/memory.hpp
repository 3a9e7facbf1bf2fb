#pragma once

#include <filesystem>
#include <string_view>

namespace annulus {

/// Bytes that this process can still use: the least of what the machine, the control group and
/// the address-space limit leave.
double available_memory();

/// The control group's part of that, from proc/ and sys/ under `root`. Infinite without a limit.
double left_in_control_group(const std::filesystem::path& root);

/// The most bytes that this process has held at once; NaN where the system does not tell.
double peak_memory();

/// Throws InputError, with the estimate, if `bytes` is more than is available.
void require_memory(double bytes, std::string_view purpose);

}  // namespace annulus
