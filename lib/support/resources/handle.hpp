#pragma once

#include <functional>
#include <utility>

namespace annulus {

/// Owns an object that a C library makes through a pointer to `object`.
template <class Object>
struct Handle {
  explicit Handle(std::function<void(Object)> destroy) : destroy_(std::move(destroy)) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() {
    if (object != nullptr) destroy_(object);
  }
  operator Object() const { return object; }  // NOLINT(google-explicit-constructor): for C calls

  Object object = nullptr;

 private:
  std::function<void(Object)> destroy_;
};

}  // namespace annulus
