#include "resources/memory.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>

#include "annulus/error.hpp"
#include "numbers/numeric.hpp"

namespace annulus {
namespace {

constexpr double kibibyte = 1024;
constexpr double mebibyte = kibibyte * kibibyte;

/// The number after the word `key`, or the file's first word if `key` is empty.
std::optional<double> number_in(const std::filesystem::path& file, std::string_view key = {}) {
  std::ifstream stream(file);
  std::string word;
  while (word != key && stream >> word) {
  }
  double value = 0;
  return stream >> value ? std::optional(value) : std::nullopt;
}

double left_in_address_space() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return infinity;
  return static_cast<double>(limit.rlim_cur) -
         kibibyte * number_in("/proc/self/status", "VmSize:").value_or(0);
}

std::string size_text(double bytes) {
  if (bytes < kibibyte * mebibyte) return fmt::format("{:.0f} MiB", bytes / mebibyte);
  return fmt::format("{:.1f} GiB", bytes / mebibyte / kibibyte);
}

}  // namespace

double left_in_control_group(const std::filesystem::path& root) {
  double left = infinity;
  std::ifstream groups(root / "proc/self/cgroup");
  // A line is ID:CONTROLLERS:PATH. Version 2 names no controller.
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    const bool is_version_1 =
        fmt::format(",{},", controllers).find(",memory,") != std::string::npos;
    if (!is_version_1 && !controllers.empty()) continue;
    const std::filesystem::path mount = root / "sys/fs/cgroup" / controllers;
    // Any group above this one may hold the limit, as a Slurm job's does for its steps.
    for (auto group = std::filesystem::path(path).relative_path();; group = group.parent_path()) {
      const auto limit =
          number_in(mount / group / (is_version_1 ? "memory.limit_in_bytes" : "memory.max"));
      const auto used =
          number_in(mount / group / "memory.stat", is_version_1 ? "total_rss" : "anon");
      left = std::min(left, limit.value_or(infinity) - used.value_or(0));
      if (group.empty()) break;
    }
  }
  return left;
}

double available_memory() {
  const double installed =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  const double machine =
      kibibyte * number_in("/proc/meminfo", "MemAvailable:").value_or(installed / kibibyte);
  return std::max(0.0, std::min({machine, left_in_control_group("/"), left_in_address_space()}));
}

double peak_memory() {
  return kibibyte * number_in("/proc/self/status", "VmHWM:").value_or(not_a_number);
}

void require_memory(double bytes, std::string_view purpose) {
  if (bytes < 16 * mebibyte) return;  // asking the system would take longer than the work
  const double available = available_memory();
  if (!(bytes <= available)) {
    throw InputError(fmt::format("{} needs about {} of memory, but {} is available", purpose,
                                 size_text(bytes), size_text(available)));
  }
}

}  // namespace annulus
