// The TOML layer of a case file: which keys it holds, and where.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>

#include "formula/scope.hpp"

namespace annulus {

inline constexpr std::size_t max_case_bytes = std::size_t{1} << 20U;

struct CaseEntries {
  std::map<std::string, formula::Source> keys;  ///< by "section.key"
  std::map<std::string, formula::Source> definitions;
};

/// Throws InputError for bad TOML, an unknown key, or a value that is neither number nor string.
CaseEntries read_entries(std::string_view text, const std::string& file);

}  // namespace annulus
