#pragma once

#include <string>
#include <vector>

namespace annulus::verify::analysis {

/// Cells of text, in no format yet.
struct Table {
  std::string title;
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows{};
};

}  // namespace annulus::verify::analysis
