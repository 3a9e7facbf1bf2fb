#include "cases/catalogue.hpp"
#include "commands/commands.hpp"
#include "documents/terminal.hpp"
#include "json/json.hpp"

namespace annulus::verify::app {

int CasesCommand::run() const {
  if (!name.empty()) {
    const std::string_view text = built_in_case_text(name);
    reporting::print(format == reporting::Format::json
                         ? json_text(versioned({{"name", name}, {"toml", text}}))
                         : text);
    return reporting::exit_ok;
  }
  analysis::Table table{"", {"case", "description"}};
  Json cases = Json::array();
  for (const Case& subject : load_cases(built_in_case_names())) {
    table.rows.push_back({subject.name, subject.description});
    cases.push_back({{"name", subject.name}, {"description", subject.description}});
  }
  reporting::Document document(reporting::Format::text);
  document.table(table);
  reporting::print(format == reporting::Format::json ? json_text(versioned({{"cases", cases}}))
                                                     : document.str());
  return reporting::exit_ok;
}

}  // namespace annulus::verify::app
