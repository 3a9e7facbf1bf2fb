#pragma once

#include <optional>
#include <string>
#include <vector>

#include "history/alerts.hpp"

namespace annulus::verify::regression {

/// One name through one machine's nights: what the rules for alerts work on.
template <class Item>
struct Track {
  const std::vector<Night>& nights;
  const std::string& name;
  const std::vector<const Item*>& series;  ///< null where a night has none
  std::size_t accepted;                    ///< the nights that an acceptance covers

  [[nodiscard]] Alert alert(AlertKind kind, std::string message, std::size_t first,
                            std::optional<double> change = {}) const {
    return {
        name,  kind, std::move(message), &nights[first], first == 0 ? nullptr : &nights[first - 1],
        change};
  }

  /// The first night of the unbroken run of bad entries at the end. `is_bad` gives no value for
  /// an entry that says nothing either way.
  [[nodiscard]] std::optional<std::size_t> bad_since(const auto& is_bad) const {
    std::optional<std::size_t> first;
    for (std::size_t k = 0; k < series.size(); ++k) {
      const std::optional<bool> bad = is_bad(series[k], k);
      if (bad && *bad && !first) first = k;
      if (bad && !*bad) first.reset();
    }
    return first;
  }

  [[nodiscard]] std::optional<Alert> vanishing(const auto& counts) const {
    bool was_seen = false;
    const auto first = bad_since([&](const Item* item, std::size_t k) -> std::optional<bool> {
      const bool is_there = item != nullptr && counts(*item);
      was_seen |= is_there;
      if (!is_there && nights[k].is_incomplete) return std::nullopt;
      return was_seen && !is_there;
    });
    if (!first || *first < accepted) return std::nullopt;
    return alert(AlertKind::vanished, "it is no longer reported", *first);
  }
};

}  // namespace annulus::verify::regression
