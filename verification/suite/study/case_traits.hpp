// What kind of problem a case is, which decides the checks that apply to it.
#pragma once

#include <optional>
#include <string>

#include "study/harness.hpp"

namespace annulus::verify {

/// Says where the boundary data jump, if they do. No interpolant converges next to a jump.
std::optional<std::string> boundary_jump(Harness& harness);

/// The largest of the data near |y| = R1 and |y| = R2, where the paper assumes that they vanish.
struct CharacteristicData {
  static constexpr double negligible = 1e-8;
  double size = 0;  ///< as a fraction of that function's largest value
  std::string place{};
};
CharacteristicData characteristic_data(Harness& harness);

/// Says which of the paper's assumptions the data break, if any.
std::optional<std::string> broken_assumption(Harness& harness);

/// An eps at which the layers are about as wide as the annulus.
double diffusive_eps(Harness& harness);

/// An eps at which they are far thinner than any cell of a uniform mesh.
inline constexpr double tiny_eps = 0x1p-40;

/// Whether the solution at `tiny_eps` has a boundary layer. Upwinding in theta leaves a false one
/// of height O(1/M), which this tells from a true one.
bool has_layers(Harness& harness);

}  // namespace annulus::verify
