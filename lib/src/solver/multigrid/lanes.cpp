#include "solver/multigrid/lanes.hpp"

#include <algorithm>
#include <cstring>

#include "numbers/vectorise.hpp"

namespace annulus::multigrid {
namespace {

using Quad [[gnu::vector_size(4 * sizeof(float))]] = float;

/// Every vector unit can shuffle a block of 4 x 4.
ANNULUS_INLINE inline void transpose_block(const float* in, int in_stride, float* out,
                                           int out_stride) {
  Quad v[4];  // NOLINT(modernize-avoid-c-arrays): std::array would drop the attribute
  for (int k = 0; k < 4; ++k) std::memcpy(&v[k], in + k * in_stride, sizeof(Quad));
  const Quad a = __builtin_shufflevector(v[0], v[1], 0, 4, 1, 5);
  const Quad b = __builtin_shufflevector(v[0], v[1], 2, 6, 3, 7);
  const Quad c = __builtin_shufflevector(v[2], v[3], 0, 4, 1, 5);
  const Quad d = __builtin_shufflevector(v[2], v[3], 2, 6, 3, 7);
  v[0] = __builtin_shufflevector(a, c, 0, 1, 4, 5);
  v[1] = __builtin_shufflevector(a, c, 2, 3, 6, 7);
  v[2] = __builtin_shufflevector(b, d, 0, 1, 4, 5);
  v[3] = __builtin_shufflevector(b, d, 2, 3, 6, 7);
  for (int k = 0; k < 4; ++k) std::memcpy(out + k * out_stride, &v[k], sizeof(Quad));
}

template <bool IsToLanes>
void transpose(const float* in, int packs, float* out) {
  vectorised([=]() ANNULUS_INLINE {
    int t = 0;
    for (; t + 4 <= packs; t += 4) {
      for (int lane = 0; lane < lanes; lane += 4) {
        if constexpr (IsToLanes) {
          transpose_block(in + lane * packs + t, packs, out + t * lanes + lane, lanes);
        } else {
          transpose_block(in + t * lanes + lane, lanes, out + lane * packs + t, packs);
        }
      }
    }
    for (; t < packs; ++t) {
      for (int lane = 0; lane < lanes; ++lane) {
        const int node = lane * packs + t;
        const int packed = t * lanes + lane;
        out[IsToLanes ? packed : node] = in[IsToLanes ? node : packed];
      }
    }
  });
}

}  // namespace

void to_lanes(const float* in, int packs, float* out) { transpose<true>(in, packs, out); }

void from_lanes(const float* in, int packs, float* out) { transpose<false>(in, packs, out); }

}  // namespace annulus::multigrid
