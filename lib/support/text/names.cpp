#include "text/names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace annulus {
namespace {

constexpr std::size_t longest_quote = 60;

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t k = 1; k <= b.size(); ++k) {
      const std::size_t replaced = diagonal + (letter == b[k - 1] ? 0 : 1);
      diagonal = std::exchange(row[k], std::min({replaced, row[k] + 1, row[k - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min(text.size(), longest_quote);
  while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) {
    ++length;  // finish the UTF-8 character
  }
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(shown, [](unsigned char c) { return c < ' ' || c == 0x7F; }, '?');
  return "'" + shown + (length < text.size() ? "...'" : "'");
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::string unknown_name(std::string_view what, std::string_view name,
                         const std::vector<std::string>& known) {
  std::string start = fmt::format("unknown {} {}", what, in_quotes(name));
  const std::string typed = lower_case(name.substr(0, longest_quote));
  const auto distance = [&](const std::string& candidate) {
    return edit_distance(typed, lower_case(candidate));
  };
  const auto nearest = std::ranges::min_element(known, {}, distance);
  if (nearest == known.end()) return start;
  if (2 * distance(*nearest) <= std::max(typed.size(), nearest->size())) {
    return fmt::format("{}; did you mean {}?", start, in_quotes(*nearest));
  }
  const auto shown = std::min<std::ptrdiff_t>(std::ssize(known), 32);
  return fmt::format("{}; choose from {}", start,
                     fmt::join(known.begin(), known.begin() + shown, ", "));
}

std::string slip_for(std::string_view name, const std::vector<std::string>& known,
                     std::size_t edits) {
  const std::string typed = lower_case(name.substr(0, longest_quote));
  std::string single = typed;
  single.erase(std::unique(single.begin(), single.end()), single.end());
  for (const std::string& candidate : known) {
    const std::string lower = lower_case(candidate.substr(0, longest_quote));
    const std::size_t distance = edit_distance(typed, lower);
    const bool is_swap =
        lower.size() > 2 && distance == 2 && std::ranges::is_permutation(typed, lower);
    if (is_swap || (lower.size() > 2 && single == lower) || distance <= edits * (lower.size() / 5))
      return candidate;
  }
  return "";
}

std::string eps_text(double eps) {
  int exponent = 0;
  if (std::frexp(eps, &exponent) == 0.5) return fmt::format("2^{}", exponent - 1);
  return fmt::format("{}", eps);
}

std::string eps_label(double eps) {
  const std::string text = eps_text(eps);
  return text.size() > 10 ? fmt::format("{:.4g}", eps) : text;
}

}  // namespace annulus
