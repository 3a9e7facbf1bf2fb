// The exceptions that Annulus throws. Besides them there is only std::bad_alloc, and whatever
// a user's own callable throws.
#pragma once

#include <stdexcept>

namespace annulus {

/// The request is wrong, or too large to attempt. The message names the place and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An InputError that lies in a problem's data, such as an f that is not finite, and not in the
/// method or the size.
class DataError : public InputError {
 public:
  using InputError::InputError;
};

/// The request is sound, but the work failed: no convergence, no memory, a failed write.
class ComputeError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace annulus
