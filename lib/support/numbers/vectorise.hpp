#pragma once

// Compiles a function once for each instruction set; the loader picks the best that the CPU has.
// ThreadSanitizer is not ready when the loader chooses, so it gets the baseline alone.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define ANNULUS_VECTORISED \
  __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"), flatten))
#else
#define ANNULUS_VECTORISED
#endif
