#include "cases/catalogue.hpp"
#include "commands/commands.hpp"
#include "documents/terminal.hpp"
#include "json/json.hpp"

namespace annulus::verify::app {

namespace {

struct Catalogue {
  std::string noun;
  std::vector<std::string> names;
  std::string_view (*text_of)(const std::string& name);
  std::string (*description_of)(const std::string& name);
};

/// Prints the file of that name, or without one lists them all.
int show(const Catalogue& catalogue, const std::string& name, reporting::Format format) {
  const bool is_json = format == reporting::Format::json;
  if (!name.empty()) {
    const std::string_view text = catalogue.text_of(name);
    reporting::print(is_json ? json_text(versioned({{"name", name}, {"toml", text}})) : text);
    return reporting::exit_ok;
  }
  analysis::Table table{"", {catalogue.noun, "description"}};
  Json list = Json::array();
  for (const std::string& item : catalogue.names) {
    const std::string description = catalogue.description_of(item);
    table.rows.push_back({item, description});
    list.push_back({{"name", item}, {"description", description}});
  }
  reporting::Document document(reporting::Format::text);
  document.table(table);
  reporting::print(is_json ? json_text(versioned({{catalogue.noun + "s", list}})) : document.str());
  return reporting::exit_ok;
}

}  // namespace

int CasesCommand::run() const {
  return show({"case", built_in_case_names(), built_in_case_text,
               [](const std::string& item) { return load_case(item).description; }},
              name, format);
}

int MethodsCommand::run() const {
  return show({"method", built_in_method_names(), built_in_method_text,
               [](const std::string& item) { return load_method(item).description; }},
              name, format);
}

}  // namespace annulus::verify::app
