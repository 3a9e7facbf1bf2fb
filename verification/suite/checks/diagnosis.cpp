#include <fmt/format.h>

#include <cmath>

#include "checks/outcome.hpp"
#include "files/text_file.hpp"
#include "study/location.hpp"

namespace annulus::verify {

std::string diagnosis(const CheckResult& result) {
  std::string text = fmt::format("{}: {}\n", result.name, to_text(result.status));
  const auto line = [&](std::string_view label, const std::string& content) {
    if (!content.empty())
      text += fmt::format("  {:<9} {}\n", label,
                          replace_all(content, "\n", "\n" + std::string(12, ' ')));
  };
  line("claim", result.claim);
  if (result.status != Status::skip) {
    const std::string value =
        std::isnan(result.value) ? "no figure" : fmt::format("{:.4g}", result.value);
    line("measured", fmt::format("{} ({})", value, result.measure));
    line("limit", fmt::format("{} {:.4g}: {}", result.limit_is_minimum ? "at least" : "at most",
                              result.limit, result.limit_reason));
  }
  if (result.worst) line("worst at", to_text(*result.worst));
  line("detail", result.detail);
  line("cause", result.cause);
  line("repeat", result.repeat);
  return text;
}

}  // namespace annulus::verify
