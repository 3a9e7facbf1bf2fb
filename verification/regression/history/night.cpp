#include "history/night.hpp"

#include <fmt/format.h>
#include <regex.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <unordered_set>

#include "annulus/error.hpp"
#include "text/names.hpp"

namespace annulus::verify::regression {
namespace {

double optional_number(const Json& object, const char* key) {
  return object.contains(key) ? number_from(object[key]) : std::nan("");
}

NightCheck check_from(const Json& json) {
  const std::string name = json.at("name");
  NightCheck check{name,
                   enum_named<Status>("status", json.at("status").get<std::string>(), status_names,
                                      in_quotes(name) + ": "),
                   optional_number(json, "value"),
                   optional_number(json, "limit"),
                   {},
                   json.value("detail", "")};
  check.revision = std::clamp(json.value("revision", 1), 1, revision_of(name));
  if (is_red(check.status)) {
    check.cause = text_field(json, "cause");
    check.repeat = text_field(json, "repeat");
    check.log = text_field(json, "log");
  }
  if (json.contains("bound")) {
    check.limit_is_minimum = json["bound"] == "at least";
  } else if ((check.status == Status::pass || check.status == Status::fail) &&
             std::islessgreater(check.value, check.limit)) {
    check.limit_is_minimum = (check.value > check.limit) == (check.status == Status::pass);
  }
  return check;
}

Measurement measurement_from(const Json& json) {
  const std::string name = json.at("name");
  Measurement m{name, number_from(json.at("value")), json.value("unit", ""),
                enum_named<MeasurementKind>("kind", json.at("kind").get<std::string>(),
                                            measurement_kind_names, in_quotes(name) + ": ")};
  if (const double stated = optional_number(json, "tolerance"); !std::isnan(stated))
    m.tolerance = stated;
  if (m.tolerance < 0) throw InputError(in_quotes(m.name) + ": the tolerance is negative");
  m.is_trend_only = is_flagged(json, "trend_only");
  return m;
}

template <class Item>
std::vector<Item> list_from(const Json& record, const char* key, Item (*item_from)(const Json&)) {
  if (!record.at(key).is_array()) throw InputError(fmt::format("'{}' must be a list", key));
  std::vector<Item> items;
  std::unordered_set<std::string> names;
  for (const Json& json : record[key]) {
    items.push_back(item_from(json));
    if (!names.insert(items.back().name).second) {
      throw InputError(fmt::format("{} stands twice in '{}'", in_quotes(items.back().name), key));
    }
  }
  return items;
}

void add_errors(const Json& record, const char* key, const std::string& suffix, Night& night) {
  if (!record.contains(key) || !record[key].is_array()) return;
  for (const Json& item : record[key]) {
    if (!item.contains("error")) continue;
    night.checks.push_back({.name = item.at("name").get<std::string>() + suffix,
                            .status = Status::fail,
                            .value = std::nan(""),
                            .limit = std::nan(""),
                            .limit_is_minimum = {},
                            .detail = item["error"],
                            .is_transient = true});
  }
}

}  // namespace

std::string figures_text(const NightCheck& check) {
  if (std::isnan(check.value)) return "";
  if (std::isnan(check.limit)) return fmt::format("{:.4g}", check.value);
  return fmt::format("{:.4g} against a limit of {:.4g}", check.value, check.limit);
}

double seconds_since_1970(const std::string& time) {
  // The C library's regular expressions, since <regex> takes ten seconds to compile.
  static const regex_t iso = [] {
    regex_t compiled{};
    regcomp(&compiled,
            "^([0-9]{4})-([0-9]{2})-([0-9]{2})([T ]([01][0-9]|2[0-3]):([0-5][0-9])"
            "(:([0-6][0-9](\\.[0-9]+)?))?(Z|([+-][0-9]{2}):?([0-9]{2})?)?)?$",
            REG_EXTENDED);
    return compiled;
  }();
  enum Group {
    year = 1,
    month = 2,
    day = 3,
    hour = 5,
    minute = 6,
    second = 8,
    zone_hour = 11,
    zone_minute = 12
  };
  std::array<regmatch_t, zone_minute + 1> groups{};
  const bool matches = time.size() < 64 &&
                       regexec(&iso, time.c_str(), groups.size(), groups.data(), 0) == 0 &&
                       groups[0].rm_eo == std::ssize(time);
  const auto part = [&](Group group) {
    const auto [begin, end] = groups.at(group);
    return matches && begin >= 0 ? std::stod(time.substr(begin, end - begin)) : 0.0;
  };
  const auto date = std::chrono::year(static_cast<int>(part(year))) /
                    static_cast<int>(part(month)) / static_cast<int>(part(day));
  if (!date.ok())
    throw InputError("the time " + in_quotes(time) + " is not like 2026-01-31T02:00:00Z");
  const double offset = 60 * part(zone_hour) + std::copysign(part(zone_minute), part(zone_hour));
  return 86400.0 * static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count()) +
         60 * (60 * part(hour) + part(minute) - offset) + part(second);
}

Night night_from(const Json& record) {
  if (record.contains("format_version")) require_known_version(record);
  Night night{record.at("time"),
              record.at("commit"),
              record.value("subject", ""),
              record.at("machine"),
              seconds_since_1970(record.at("time")),
              record.value("incomplete", false),
              list_from(record, "checks", check_from),
              list_from(record, "measurements", measurement_from)};
  // Neither leaves a check or a timing, and neither may leave the night green.
  add_errors(record, "cases", bad_case_suffix, night);
  add_errors(record, "failed_benchmarks", "", night);
  return night;
}

}  // namespace annulus::verify::regression
