#include "cases/catalogue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <sstream>

#include "annulus/verify/verify.hpp"
#include "cases/hemker.hpp"
#include "files/text_file.hpp"
#include "text/names.hpp"

namespace annulus::verify {
namespace {

const std::map<std::string, std::string_view>& embedded_files() {
  static const std::map<std::string, std::string_view> files{
#include "reference_data.inc"
  };
  return files;
}

/// Marks the built-in cases, to which alone the stored numbers apply.
struct BuiltInProblem {
  std::function<Problem(double)> problem;
  Problem operator()(double eps) const { return problem(eps); }
};

std::vector<std::string> cells(std::string_view line) {
  std::istringstream stream{std::string(line)};
  std::vector<std::string> result;
  for (std::string cell; std::getline(stream, cell, ',');) result.push_back(cell);
  return result;
}

}  // namespace

std::vector<std::string> built_in_case_names() {
  std::vector<std::string> names;
  for (const auto& file : embedded_files()) {
    if (file.first.ends_with(".toml")) names.push_back(std::filesystem::path(file.first).stem());
  }
  return names;
}

std::string_view built_in_case_text(const std::string& name) {
  const auto file = embedded_files().find(name + ".toml");
  if (file != embedded_files().end()) return file->second;
  throw InputError(unknown_name("built-in case", name, built_in_case_names()));
}

Case load_case(const std::string& name_or_path) {
  const SeriesCatalogue series{{"hemker", hemker_solution}};
  if (embedded_files().contains(name_or_path + ".toml")) {
    Case subject = parse_case(built_in_case_text(name_or_path), name_or_path, series);
    subject.problem = BuiltInProblem{subject.problem};
    return subject;
  }
  std::error_code ignored;
  if (name_or_path.find_first_of("./") == std::string::npos &&
      !std::filesystem::exists(name_or_path, ignored)) {
    throw InputError("no such file, and " +
                     unknown_name("built-in case", name_or_path, built_in_case_names()));
  }
  return read_case(name_or_path, series);
}

std::optional<ReferenceTable> reference_table(const Case& subject, ReferenceKind kind) {
  const auto file = embedded_files().find(
      fmt::format("{}-{}.csv", subject.name, name_of(kind, std::array{"orders", "differences"})));
  if (subject.problem.target<BuiltInProblem>() == nullptr || file == embedded_files().end()) {
    return std::nullopt;
  }
  std::string_view text = file->second;
  while (text.starts_with('#')) take_line(text);
  const std::vector<std::string> header = cells(take_line(text));
  ReferenceTable table;
  while (!text.empty()) {
    const std::vector<std::string> row = cells(take_line(text));
    Sequence values;
    for (std::size_t k = 1; k < row.size(); ++k)
      values[std::stoi(header.at(k))] = std::stod(row[k]);
    if (row.at(0) == "uniform") {
      table.uniform = values;
    } else {
      table.by_eps.rows.push_back({std::ldexp(1.0, std::stoi(row[0].substr(2))), values});
    }
  }
  return table;
}

}  // namespace annulus::verify
