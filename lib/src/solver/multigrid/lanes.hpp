// The interior nodes of a radial line are cut into 16 consecutive pieces, one for each vector
// lane. A recurrence along the line then runs on all pieces at once, and a short scalar scan joins
// them. Node 1 + lane * packs + t sits in lane `lane` of pack t. Lanes past the end hold zero.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>

namespace annulus::multigrid {

inline constexpr int lanes = 16;

/// The compiler maps its operators to whatever vector instructions the target has.
using Pack [[gnu::vector_size(lanes * sizeof(float))]] = float;

/// A Pack as two vectors. Where no register holds a whole one, GCC keeps a Pack that a loop carries
/// in memory, and moves it piecemeal.
struct [[gnu::may_alias]] PackInHalves {
  using Half [[gnu::vector_size(sizeof(Pack) / 2)]] = float;
  Half low, high;

  PackInHalves(const Half& first, const Half& second) : low(first), high(second) {}
  // NOLINTBEGIN(modernize-use-equals-default): the default would copy bytes, and not two vectors.
  PackInHalves(const PackInHalves& other) : low(other.low), high(other.high) {}
  PackInHalves& operator=(const PackInHalves& other) {  // NOLINT(cert-oop54-cpp)
    low = other.low;
    high = other.high;
    return *this;
  }
  // NOLINTEND(modernize-use-equals-default)
  PackInHalves operator+(const PackInHalves& b) const { return {low + b.low, high + b.high}; }
  PackInHalves operator*(const PackInHalves& b) const { return {low * b.low, high * b.high}; }
};

inline bool has_whole_pack_registers() {
#ifdef __x86_64__
  return __builtin_cpu_supports("avx512f");
#else
  return false;
#endif
}

inline int packs_for(int cells) { return (cells - 1 + lanes - 1) / lanes; }

/// out[column][row] = in[row][column], in blocks of 4 x 4, which every vector unit can shuffle.
inline void transpose(const float* in, int rows, int columns, float* out) {
  using Quad [[gnu::vector_size(4 * sizeof(float))]] = float;
  const auto block = [&](int row, int column) {
    Quad v[4];  // NOLINT(modernize-avoid-c-arrays): std::array would drop the attribute
    for (int k = 0; k < 4; ++k) std::memcpy(&v[k], &in[(row + k) * columns + column], sizeof(Quad));
    for (int round = 0; round < 2; ++round) {
      const Quad first = __builtin_shufflevector(v[0], v[2], 0, 4, 1, 5);
      const Quad second = __builtin_shufflevector(v[0], v[2], 2, 6, 3, 7);
      v[2] = __builtin_shufflevector(v[1], v[3], 0, 4, 1, 5);
      v[3] = __builtin_shufflevector(v[1], v[3], 2, 6, 3, 7);
      v[0] = first;
      v[1] = second;
    }
    for (int k = 0; k < 4; ++k) std::memcpy(&out[(column + k) * rows + row], &v[k], sizeof(Quad));
  };
  if (rows < 4 || columns < 4) {
    for (int row = 0; row < rows; ++row) {
      for (int column = 0; column < columns; ++column)
        out[column * rows + row] = in[row * columns + column];
    }
    return;
  }
  // The last block overlaps its neighbour if the size is no multiple of 4.
  for (int row = 0; row < rows; row += 4) {
    for (int column = 0; column < columns; column += 4)
      block(std::min(row, rows - 4), std::min(column, columns - 4));
  }
}

/// `in` holds lanes * packs values in the order of the nodes.
inline void to_lanes(const float* in, int packs, Pack* out) {
  transpose(in, lanes, packs, reinterpret_cast<float*>(out));
}

inline void from_lanes(const Pack* in, int packs, float* out) {
  transpose(reinterpret_cast<const float*>(in), packs, lanes, out);
}

}  // namespace annulus::multigrid
