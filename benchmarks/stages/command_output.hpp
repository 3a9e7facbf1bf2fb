#pragma once

#include <array>
#include <cstdio>
#include <optional>
#include <string>

namespace annulus::benchmarks {

/// What a shell command prints, with its libraries held to one thread; nothing if it fails.
inline std::optional<std::string> command_output(const std::string& command) {
  const std::string line = "OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 " + command;
  std::FILE* const pipe =
      popen(line.c_str(), "r");  // NOLINT(cert-env33-c): callers quote every path
  if (pipe == nullptr) return std::nullopt;
  std::string output;
  std::array<char, 4096> chunk{};
  while (std::fgets(chunk.data(), chunk.size(), pipe) != nullptr) output += chunk.data();
  return pclose(pipe) == 0 ? std::optional(output) : std::nullopt;
}

}  // namespace annulus::benchmarks
