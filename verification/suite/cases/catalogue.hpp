// The files of reference_data, embedded at build time.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "annulus/verify/study.hpp"

namespace annulus::verify {

// Each throws InputError for an unknown name.
std::string_view built_in_case_text(const std::string& name);
std::string_view built_in_method_text(const std::string& name);

/// Stored values by N, for each eps in the file and for the row "uniform" if it has one.
struct ReferenceTable {
  Study by_eps;
  Sequence uniform;
};

enum class ReferenceKind { orders, differences };

/// A user's case has none, whatever it is named.
std::optional<ReferenceTable> reference_table(const Case& subject, ReferenceKind kind);

}  // namespace annulus::verify
