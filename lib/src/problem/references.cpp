#include "problem/references.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "annulus/interpolation.hpp"
#include "annulus/limits.hpp"
#include "files/text_file.hpp"
#include "text/names.hpp"
#include "text/number_reader.hpp"

namespace annulus {
namespace {

/// Each eps among them costs a study on fine grids.
constexpr std::size_t max_references = 100;

struct ReferenceReader {
  const formula::FormulaFile& file;
  formula::Scope& scope;
  const Problem& domain;
  std::string section;

  [[nodiscard]] std::string key(std::string_view name) const {
    return fmt::format("{}.{}", section, name);
  }
  [[nodiscard]] InputError wrong(std::string_view name, std::string_view rule) const {
    return InputError{fmt::format("{} {}", file.origin_of(key(name)), rule)};
  }
  [[nodiscard]] double number(std::string_view name) const {
    return scope.number(file.required(key(name)));
  }
  [[nodiscard]] std::array<double, 2> pair(std::string_view name, std::string_view example) const {
    const std::vector<formula::Source>& items = file.list(key(name), 2, example);
    return {scope.number(items[0]), scope.number(items[1])};
  }
  [[nodiscard]] std::array<double, 2> point(std::string_view name) const {
    const std::array<double, 2> xy = pair(name, "[2, 0.5]");
    formula::at(file.origin_of(key(name)),
                [&] { to_point(xy[0], xy[1], domain.inner_radius, domain.outer_radius); });
    return xy;
  }

  void read_quantity(Reference& reference) const {
    using enum Reference::Quantity;
    const auto has = [&](std::string_view name) { return file.has(key(name)); };
    const bool is_width = has("from") || has("to") || has("levels");
    if (std::ranges::count(std::array{has("at"), has("flux"), is_width}, true) != 1) {
      throw InputError(fmt::format("{}: [{}] needs one of: at; flux; or from, to and levels",
                                   file.section(section).value_or(""), section));
    }
    if (has("at")) {
      reference.quantity = value;
      reference.from = point("at");
    } else if (has("flux")) {
      const std::string wall = lower_case(file.word(key("flux"), ""));
      if (wall != "inner" && wall != "outer") throw wrong("flux", R"(must be "inner" or "outer")");
      reference.quantity = wall == "inner" ? inner_flux : outer_flux;
    } else {
      reference.quantity = width;
      reference.from = point("from");
      reference.to = point("to");
      reference.levels = pair("levels", "[0.9, 0.1]");
      if (reference.from == reference.to) throw wrong("to", "must differ from `from`");
    }
  }

  [[nodiscard]] double tolerance(double value) const {
    formula::Source source = file.required(key("tolerance"));
    double unit = 1;
    if (auto* const text = std::get_if<std::string>(&source.value);
        text != nullptr && trimmed(*text).ends_with('%')) {
      text->resize(text->rfind('%'));
      unit = std::abs(value) / 100;
    }
    const double allowed = scope.number(source) * unit;
    if (allowed > 0) return allowed;
    throw wrong("tolerance", "must be positive, which a share of the value 0 is not");
  }

  [[nodiscard]] Reference read(double smallest_eps) const {
    static_cast<void>(file.required(key("source")));
    Reference reference{section.substr(section.find('.') + 1), file.word(key("source"), ""),
                        number("eps")};
    if (trimmed(reference.source).empty())
      throw wrong("source", "must say where the number comes from");
    formula::at(file.origin_of(key("eps")), [&] { validate_eps(reference.eps); });
    if (reference.eps < smallest_eps) throw wrong("eps", "is below the case's smallest_eps");
    read_quantity(reference);
    reference.value = number("value");
    reference.tolerance = tolerance(reference.value);
    reference.is_binding = file.flag(key("binding")).value_or(true);
    return reference;
  }
};

}  // namespace

std::vector<Reference> read_references(const formula::FormulaFile& file, formula::Scope& scope,
                                       const Problem& domain, double smallest_eps) {
  std::vector<Reference> references;
  for (const std::string& section : file.members("reference")) {
    if (references.size() == max_references) {
      throw InputError(fmt::format("{}: more than the limit of {} references",
                                   file.section(section).value_or(""), max_references));
    }
    references.push_back(ReferenceReader{file, scope, domain, section}.read(smallest_eps));
  }
  return references;
}

}  // namespace annulus
