#include "documents/campaign_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "json/json.hpp"

namespace annulus::verify::reporting {
namespace {

std::vector<std::string> alarm_names() {
  std::vector<std::string> names = check_names();
  std::erase_if(names, [](const std::string& name) {
    return name.starts_with("case.");
  });  // they judge no method
  names.emplace_back("audit.baseline");
  return names;
}

std::string letter(std::size_t k) { return {static_cast<char>(k < 26 ? 'A' + k : 'a' + k - 26)}; }

Json campaign_json(const regression::Campaign& campaign) {
  Json json{{"faults", Json::array()}, {"harmless", Json::array()}};
  for (const regression::FaultResult& t : campaign.faults) {
    json["faults"].push_back({{"name", t.fault.name},
                              {"description", t.fault.description},
                              {"caught_by", t.alarms},
                              {"caught_by_mathematics", t.is_caught_by_mathematics},
                              {"makes_method_wrong", t.fault.why_still_sound.empty()},
                              {"why_still_sound", t.fault.why_still_sound},
                              {"error_ratio", t.error_ratio.value_or(std::nan(""))},
                              {"crash", t.crash}});
  }
  for (const regression::FaultResult& t : campaign.harmless) {
    json["harmless"].push_back({{"name", t.fault.name},
                                {"description", t.fault.description},
                                {"alarms", t.alarms},
                                {"crash", t.crash}});
  }
  return versioned(json);
}

/// With a column for each check or, to fit a screen, a letter for each in one column.
analysis::Table fault_table(const regression::Campaign& campaign, Format format) {
  const std::vector<std::string> names = alarm_names();
  const bool is_wide = format == Format::csv;
  analysis::Table table{"", {"fault"}};
  if (is_wide) {
    table.header.insert(table.header.end(), names.begin(), names.end());
  } else {
    table.header.emplace_back("caught by");
  }
  table.header.emplace_back("mistake");
  for (const regression::FaultResult& result : campaign.faults) {
    std::vector<std::string> row{result.fault.name};
    std::string letters;
    for (std::size_t k = 0; k < names.size(); ++k) {
      const bool caught = std::ranges::count(result.alarms, names[k]) != 0;
      letters += caught ? letter(k) : ".";
      if (is_wide) row.emplace_back(caught ? "1" : "0");
    }
    if (!is_wide) row.push_back(letters);
    row.push_back(result.crash.empty() ? result.fault.description : "CRASHED: " + result.crash);
    table.rows.push_back(row);
  }
  return table;
}

}  // namespace

std::string campaign_report(const regression::Campaign& campaign, Format format) {
  if (format == Format::json) return json_text(campaign_json(campaign));
  Document document(format);
  document.table(fault_table(campaign, format));
  std::vector<std::string> legend;
  for (const std::string& name : alarm_names())
    legend.push_back(letter(legend.size()) + " " + name);
  document.paragraph(fmt::format("{}.", fmt::join(legend, ", ")));

  int caught = 0;
  int wrong = 0;
  int wrong_and_caught = 0;
  std::vector<std::string> others;
  for (const regression::FaultResult& result : campaign.faults) {
    const std::string& why = result.fault.why_still_sound;
    caught += result.alarms.empty() ? 0 : 1;
    wrong += why.empty() ? 1 : 0;
    wrong_and_caught += why.empty() && result.is_caught_by_mathematics ? 1 : 0;
    if (result.is_caught_by_mathematics) continue;
    others.push_back(result.fault.name + ": " +
                     (why.empty() ? "the method is wrong, and no mathematical check sees it"
                                  : fmt::format("{} (errors {:.2f} times the paper's method's)",
                                                why, result.error_ratio.value_or(std::nan("")))));
  }
  if (!others.empty()) document.heading("Not caught by mathematics alone");
  document.list(others);

  std::vector<std::string> rewrites;
  for (const regression::FaultResult& result : campaign.harmless) {
    const bool is_quiet = result.alarms.empty() && result.crash.empty();
    rewrites.push_back(fmt::format("{} ({}): {}{}{}", result.fault.name, result.fault.description,
                                   is_quiet ? "no alarm" : "ALARM ", fmt::join(result.alarms, ", "),
                                   result.crash));
  }
  if (!rewrites.empty()) document.heading("Harmless rewrites");
  document.list(rewrites);
  document.paragraph(
      fmt::format("{} of {} faults are caught. Of the {} that make the method wrong, mathematics "
                  "alone catches {}.",
                  caught, campaign.faults.size(), wrong, wrong_and_caught));
  return document.str();
}

}  // namespace annulus::verify::reporting
