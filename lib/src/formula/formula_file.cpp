#include "formula/formula_file.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <vector>

#include "annulus/error.hpp"
#include "files/text_file.hpp"
#include "text/names.hpp"
#include "text/number_reader.hpp"

namespace annulus::formula {
namespace {

std::string place(const std::string& file, const toml::source_region& region) {
  return fmt::format("{}:{}:{}", file, region.begin.line, region.begin.column);
}

/// toml++ limits the nesting of values but not of dotted keys, which can overflow its stack.
/// Each level needs a dot, and the stack holds this many with room to spare.
void refuse_deep_keys(std::string_view text, const std::string& file) {
  constexpr std::ptrdiff_t max_dots = 20'000;
  if (std::ranges::count(text, '.') > max_dots) {
    throw InputError(fmt::format("{}: more than the limit of {} '.' characters", file, max_dots));
  }
}

/// Blanks a title above the first section and code fences, and turns `key = 1,5` into a decimal.
std::string as_plain_toml(std::string_view text, const std::string& file) {
  NumberReader numbers(file);
  std::string toml;
  bool has_begun = false;
  for (std::size_t number = 1; !text.empty(); ++number) {
    std::string line(take_line(text));
    const std::string_view content = trimmed(std::string_view(line).substr(0, line.find('#')));
    const std::size_t equals = content.find('=');
    has_begun |= content.starts_with('[') || equals != std::string_view::npos;
    const std::string_view value =
        equals == std::string_view::npos ? "" : trimmed(content.substr(equals + 1));
    if (!has_begun || content.starts_with("```")) {
      line.clear();
    } else if (std::ranges::count(value, ',') == 1 && parse_decimal(replace_all(value, ",", "."))) {
      numbers.read(value, number);
      line[line.find(',', line.find('='))] = '.';
    }
    toml += line + "\n";
  }
  numbers.finish();
  return toml;
}

toml::table parse_toml(std::string_view text, const std::string& file) {
  refuse_deep_keys(text, file);
  try {
    return toml::parse(as_plain_toml(text, file));
  } catch (const toml::parse_error& error) {
    const bool in_value = error.description().find("parsing key-value") != std::string_view::npos ||
                          error.description().find("parsing value") != std::string_view::npos;
    throw InputError(fmt::format("{}: TOML syntax error: {}{}", place(file, error.source()),
                                 error.description(),
                                 in_value ? " (formulas need quotes, and decimals a point)" : ""));
  }
}

Source to_source(const toml::node& node, std::string origin) {
  if (const auto* const text = node.as_string()) return {text->get(), std::move(origin)};
  if (const auto* const real = node.as_floating_point()) return {real->get(), std::move(origin)};
  if (const auto* const whole = node.as_integer()) {
    return {static_cast<double>(whole->get()), std::move(origin)};
  }
  throw InputError(origin + " must be a number or a string in quotes");
}

std::vector<Source> to_sources(const toml::array& items, const std::string& file,
                               const std::string& key) {
  std::vector<Source> sources;
  for (const toml::node& item : items) {
    sources.push_back(
        to_source(item, fmt::format("{}: each item of {}", place(file, item.source()), key)));
  }
  return sources;
}

std::string unknown_key(const std::string& key, const std::string& section, const Schema& schema) {
  const auto shown = [](const std::string& name) { return replace_all(name, "*", "NAME"); };
  for (const auto& [home, keys] : schema) {
    // The keys of a group are common words, such as "source", which mean something else elsewhere.
    if (!home.ends_with('*') && std::ranges::count(keys, key) != 0)
      return fmt::format("'{}' belongs under [{}]", key, home);
  }
  if (!section.empty())
    return unknown_name("key in [" + shown(section) + "]", key, schema.at(section));
  std::vector<std::string> sections;
  for (const auto& entry : schema) sections.push_back(replace_all(entry.first, ".*", ""));
  return unknown_name("section", key, sections);
}

}  // namespace

struct FormulaFile::Reader {
  FormulaFile& file;
  const Schema& schema;

  void add_value(const std::string& full, const std::string& origin,
                 const toml::node& value) const {
    if (const auto* const truth = value.as_boolean()) {
      file.flags_.emplace(full, Source{static_cast<double>(truth->get()), origin});
    } else if (const auto* const items = value.as_array()) {
      file.lists_[full] = {to_sources(*items, file.name_, full), origin};
    } else {
      file.keys_.emplace(full, to_source(value, origin));
    }
  }

  /// `kind` is the section's entry in the schema.
  void add_section(const std::string& section, const std::string& kind, const toml::key& heading,
                   const toml::table& content) const {
    file.sections_[section] = place(file.name_, heading.source());
    file.by_line_.emplace(heading.source().begin.line, section);
    const bool defines = section == "define";
    for (const auto& [spelling, value] : content) {
      const std::string key = defines ? std::string(spelling.str()) : lower_case(spelling.str());
      const std::string here = place(file.name_, spelling.source());
      if (!defines && std::ranges::count(schema.at(kind), key) == 0)
        throw InputError(here + ": " + unknown_key(key, kind, schema));
      const std::string full = fmt::format("{}.{}", section, key);
      const std::string origin = fmt::format("{}: {}", here, full);
      if (file.has(full) || (defines && file.definitions_.contains(key)))
        throw InputError(origin + " is given twice");
      if (defines) {
        file.definitions_.emplace(key, to_source(value, origin));
      } else {
        add_value(full, origin, value);
      }
    }
  }

  void add(const toml::key& heading, const toml::node& content) const {
    const std::string section = lower_case(heading.str());
    const std::string where = place(file.name_, heading.source());
    const std::string group = section + ".*";
    if (!schema.contains(group)) {
      if (!schema.contains(section) || section.ends_with('*'))
        throw InputError(where + ": " + unknown_key(section, "", schema));
      if (!content.is_table())
        throw InputError(fmt::format("{}: write it as [{}]", where, section));
      return add_section(section, section, heading, *content.as_table());
    }
    if (!content.is_table() || !content.is_homogeneous(toml::node_type::table))
      throw InputError(fmt::format("{}: write each one as [{}.NAME]", where, section));
    for (const auto& [name, member] : *content.as_table())
      add_section(fmt::format("{}.{}", section, name.str()), group, name, *member.as_table());
  }
};

FormulaFile::FormulaFile(std::string_view text, std::string name, const Schema& schema)
    : name_(std::move(name)) {
  for (const auto& [heading, content] : parse_toml(text, name_))
    Reader{*this, schema}.add(heading, content);
}

const std::string& FormulaFile::origin_of(const std::string& key) const {
  if (keys_.contains(key)) return keys_.at(key).origin;
  if (flags_.contains(key)) return flags_.at(key).origin;
  if (lists_.contains(key)) return lists_.at(key).origin;
  const std::size_t dot = key.rfind('.');
  throw InputError(
      fmt::format("{}: [{}] needs the key '{}'", name_, key.substr(0, dot), key.substr(dot + 1)));
}

const Source& FormulaFile::required(const std::string& key) const {
  if (keys_.contains(key)) return keys_.at(key);
  throw InputError(origin_of(key) + " must be a number or a string in quotes");
}

const std::vector<Source>& FormulaFile::list(const std::string& key) const {
  if (lists_.contains(key) && !lists_.at(key).items.empty()) return lists_.at(key).items;
  throw InputError(origin_of(key) +
                   R"( must be a list with an item for each word, as in ["one", "two"])");
}

const std::vector<Source>& FormulaFile::list(const std::string& key, std::size_t count,
                                             std::string_view example) const {
  if (lists_.contains(key) && lists_.at(key).items.size() == count) return lists_.at(key).items;
  throw InputError(
      fmt::format("{} must be a list of {} items, as in {}", origin_of(key), count, example));
}

std::vector<std::string> FormulaFile::members(const std::string& group) const {
  std::vector<std::string> found;
  for (const auto& [line, section] : by_line_) {
    if (section.starts_with(group + ".")) found.push_back(section);
  }
  return found;
}

std::optional<std::string> FormulaFile::section(const std::string& name) const {
  return sections_.contains(name) ? std::optional(sections_.at(name)) : std::nullopt;
}

std::string FormulaFile::word(const std::string& key, const std::string& fallback) const {
  if (!has(key)) return fallback;
  if (const auto* const text = std::get_if<std::string>(&required(key).value)) return *text;
  throw InputError(required(key).origin + " must be a string in quotes");
}

std::optional<bool> FormulaFile::flag(const std::string& key) const {
  if (flags_.contains(key)) return std::get<double>(flags_.at(key).value) != 0;
  if (has(key)) throw InputError(origin_of(key) + " must be true or false, without quotes");
  return std::nullopt;
}

}  // namespace annulus::formula
