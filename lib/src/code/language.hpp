// How each language spells a problem file.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "formula/operation.hpp"

namespace annulus::code {

/// Each string is a pattern for fmt.
struct Language {
  std::string_view comment;
  /// Takes eps, n, R1, R2, inner_constant and outer_constant by name, and defines the helpers.
  std::string_view preamble;
  std::string_view function;    ///< takes name, body and result
  std::string_view assignment;  ///< takes a variable and its value
  std::string_view infinity, not_a_number;
  /// The operations that are not spelt as in C, with the operands {0}, {1} and {2}.
  std::map<formula::Op, std::string_view> spellings;
  std::string_view library{};  ///< stands in front of a function that is

  [[nodiscard]] std::string spelling(formula::Op op) const;
};

const Language& python();
const Language& c99();
const Language& freefem();

}  // namespace annulus::code
