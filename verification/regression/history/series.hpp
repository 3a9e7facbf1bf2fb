#pragma once

#include <map>
#include <string>
#include <vector>

#include "history/night.hpp"

namespace annulus::verify::regression {

/// For each name, its entry in each night; null where the night has none.
template <class Item>
std::map<std::string, std::vector<const Item*>> series_of(const std::vector<Night>& nights,
                                                          std::vector<Item> Night::* items) {
  std::map<std::string, std::vector<const Item*>> series;
  for (std::size_t k = 0; k < nights.size(); ++k) {
    for (const Item& item : nights[k].*items)
      series.try_emplace(item.name, nights.size()).first->second[k] = &item;
  }
  return series;
}

}  // namespace annulus::verify::regression
