// The TOML layer that case files and method files share: which keys a file holds, and where.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "annulus/error.hpp"
#include "formula/scope.hpp"

namespace annulus::formula {

inline constexpr std::size_t max_file_bytes = std::size_t{1} << 20U;

/// The keys that each section may hold. [define] takes any. A section "group.*" stands for any
/// number of sections [group.NAME].
using Schema = std::map<std::string, std::vector<std::string>>;

/// Keys are "section.key". All errors are InputError, and name the place.
class FormulaFile {
 public:
  FormulaFile(std::string_view text, std::string name, const Schema& schema);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::map<std::string, Source>& definitions() const { return definitions_; }
  [[nodiscard]] bool has(const std::string& key) const {
    return keys_.contains(key) || flags_.contains(key) || lists_.contains(key);
  }
  /// A number or a string.
  [[nodiscard]] const Source& required(const std::string& key) const;
  [[nodiscard]] std::string word(const std::string& key, const std::string& fallback) const;
  [[nodiscard]] std::optional<bool> flag(const std::string& key) const;
  /// A list of numbers and strings, which must not be empty.
  [[nodiscard]] const std::vector<Source>& list(const std::string& key) const;
  /// A list of exactly `count` of them. `example` shows one in the error.
  [[nodiscard]] const std::vector<Source>& list(const std::string& key, std::size_t count,
                                                std::string_view example) const;
  /// The sections "group.NAME" of a group, in the order of the file.
  [[nodiscard]] std::vector<std::string> members(const std::string& group) const;
  /// The place of a section's heading, if the file has it.
  [[nodiscard]] std::optional<std::string> section(const std::string& name) const;

  /// Throws if the key is missing.
  [[nodiscard]] const std::string& origin_of(const std::string& key) const;

 private:
  struct Reader;

  std::string name_;
  std::map<std::string, Source> keys_, definitions_;
  std::map<std::string, Source> flags_;  ///< true or false, as 1 or 0
  struct List {
    std::vector<Source> items;
    std::string origin;
  };
  std::map<std::string, List> lists_;
  std::map<std::string, std::string> sections_;
  std::multimap<std::size_t, std::string> by_line_;  ///< the same sections
};

/// Runs `step`, and puts `origin` in front of any InputError.
auto at(const std::string& origin, const auto& step) {
  try {
    return step();
  } catch (const InputError& error) {
    throw InputError(origin + ": " + error.what());
  }
}

}  // namespace annulus::formula
