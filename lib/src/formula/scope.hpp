#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "formula/graph.hpp"
#include "formula/parser.hpp"

namespace annulus::formula {

/// A number or a formula, and where it stands in its file.
struct Source {
  std::variant<double, std::string> value;
  std::string origin;
};

/// Gives names their meaning. All errors are InputError.
class Scope {
 public:
  static constexpr std::size_t max_definition_depth = 1000;

  Scope();
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;

  /// Adds a built-in name, before any definition.
  void provide(const std::string& name, Term term);
  /// Definitions may refer to each other in any order.
  void define(const std::string& name, Source source);
  Term build(const Source& source);
  /// The value of a formula that must be finite and depend on no variable.
  double number(const Source& source);
  /// Finds the errors in definitions that nothing uses.
  void build_all_definitions();

  Graph graph;

 private:
  [[nodiscard]] std::string advice_on(const std::string& name) const;
  Term look_up(const std::string& name, const std::string& place);

  std::map<std::string, Term> terms_;
  std::map<std::string, Source> definitions_;
  std::vector<std::string> open_;  ///< definitions being built, outermost first
};

}  // namespace annulus::formula
