#pragma once

#include <HYPRE_utilities.h>

namespace annulus::distributed {

/// Owns one of hypre's objects.
template <class Object>
struct HypreHandle {
  explicit HypreHandle(HYPRE_Int (*destroy)(Object)) : destroy_(destroy) {}
  HypreHandle(const HypreHandle&) = delete;
  HypreHandle& operator=(const HypreHandle&) = delete;
  ~HypreHandle() {
    if (object != nullptr) destroy_(object);
  }
  operator Object() const { return object; }  // NOLINT(google-explicit-constructor): for C calls

  Object object = nullptr;

 private:
  HYPRE_Int (*destroy_)(Object);
};

}  // namespace annulus::distributed
