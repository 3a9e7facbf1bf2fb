#pragma once

#include <cmath>

#include "annulus/claims.hpp"
#include "json/json.hpp"

namespace annulus::verify::regression {

/// An infinite largest_peclet is stored as null.
inline Json claims_json(const Claims& c) {
  return {{"order", c.order},
          {"uniform_order", c.uniform_order},
          {"log_power", c.log_power},
          {"monotone", c.monotone},
          {"largest_peclet", c.largest_peclet}};
}

inline Claims claims_from(const Json& json) {
  const double peclet = number_from(json.at("largest_peclet"));
  return {json.at("order"), json.at("uniform_order"), json.at("log_power"), json.at("monotone"),
          std::isnan(peclet) ? Claims{}.largest_peclet : peclet};
}

}  // namespace annulus::verify::regression
