#pragma once

#include <exception>
#include <new>
#include <string>

#include "annulus/error.hpp"
#include "checks/outcome.hpp"

namespace annulus::verify::reporting {

inline constexpr int exit_ok = 0;
inline constexpr int exit_check_failed = 1;
inline constexpr int exit_bad_input = 2;
inline constexpr int exit_could_not_compute = 3;

inline int exit_status_of(Status status) {
  if (status == Status::inconclusive) return exit_could_not_compute;
  return status == Status::pass ? exit_ok : exit_check_failed;
}

struct Failure {
  int status;
  std::string message;
};

inline Failure failure_from(const std::exception& error) {
  if (dynamic_cast<const InputError*>(&error) != nullptr) return {exit_bad_input, error.what()};
  const bool is_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
  return {exit_could_not_compute, is_memory ? "memory ran out" : error.what()};
}

}  // namespace annulus::verify::reporting
