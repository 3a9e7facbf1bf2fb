#pragma once

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace annulus {

/// Layers decay through the subnormal numbers, which are slow on x86. While this lives, the
/// thread rounds such results to zero. The caller's mode is restored afterwards.
class FlushSubnormals {
 public:
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;
#ifdef __SSE2__
  FlushSubnormals() { _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON); }
  ~FlushSubnormals() { _MM_SET_FLUSH_ZERO_MODE(saved_); }

 private:
  unsigned saved_ = _MM_GET_FLUSH_ZERO_MODE();
#else
  FlushSubnormals() {}
#endif
};

}  // namespace annulus
