#include "cases/catalogue.hpp"
#include "cli/commands.hpp"
#include "cli/terminal.hpp"
#include "output/json.hpp"

namespace annulus::verify {

int CasesCommand::run() const {
  if (!name.empty()) {
    const std::string_view text = built_in_case_text(name);
    print(format == Format::json ? json_text(versioned({{"name", name}, {"toml", text}})) : text);
    return exit_ok;
  }
  Table table{"", {"case", "description"}};
  Json cases = Json::array();
  for (const Case& subject : load_cases(built_in_case_names())) {
    table.rows.push_back({subject.name, subject.description});
    cases.push_back({{"name", subject.name}, {"description", subject.description}});
  }
  Document document(Format::text);
  document.table(table);
  print(format == Format::json ? json_text(versioned({{"cases", cases}})) : document.str());
  return exit_ok;
}

}  // namespace annulus::verify
