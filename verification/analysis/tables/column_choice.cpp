#include "tables/column_choice.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>
#include <tuple>

#include "annulus/error.hpp"
#include "files/text_file.hpp"
#include "tables/cell_text.hpp"
#include "tables/column_role.hpp"
#include "text/names.hpp"

namespace annulus::verify::analysis {
namespace {

using Columns = std::vector<std::size_t>;

class Chooser {
 public:
  Chooser(const TextTable& table, const TableChoices& choices, const std::string& place)
      : table_(table), choices_(choices), place_(place) {}

  [[nodiscard]] ColumnChoice choose() const {
    ColumnChoice choice{std::nullopt, only(with_role(Role::eps), "eps", ""), {}};
    const bool is_chosen = !choices_.error.empty() || !choices_.value.empty();
    const bool has_parameter = choice.eps || names_small_parameter(table_.names[0]);
    if (has_parameter && choices_.size.empty() && !is_chosen && take_settings(choice, is_size)) {
      choice.eps = choice.eps.value_or(0);
      return choice;
    }
    choice.size = choices_.size.empty() ? find_size() : named(choices_.size, "--size");
    if (is_chosen) {
      choice.are_errors = choices_.value.empty();
      choice.results = {choice.are_errors ? named(choices_.error, "--error")
                                          : named(choices_.value, "--value")};
      if (choice.results[0] == choice.size) refuse("the sizes and the results are the same column");
      if (choice.are_errors && names_logarithms(table_.names[choice.results[0]]))
        refuse(column_label(table_, choice.results[0]) +
               " holds logarithms; give the errors themselves");
    } else if (choice.eps || !take_settings(choice, [](Role role) { return role == Role::eps; })) {
      find_results(choice);
      choice.passed_over = where([](const std::string& name) {
        return role_of(name) == Role::error || role_of(name) == Role::norm;
      });
      std::erase_if(choice.passed_over,
                    [&](std::size_t k) { return std::ranges::count(choice.results, k) != 0; });
    }
    return choice;
  }

 private:
  [[nodiscard]] Columns where(const std::function<bool(const std::string&)>& holds) const {
    Columns found;
    for (std::size_t k = 0; k < table_.names.size(); ++k) {
      if (holds(table_.names[k])) found.push_back(k);
    }
    return found;
  }
  [[nodiscard]] Columns called(std::string_view word) const {
    return where([&](const std::string& name) {
      return lower_case(trimmed(name.substr(0, name.find('=')))) == word && !setting_in(name);
    });
  }
  [[nodiscard]] Columns with_role(Role role) const {
    return where(
        [&](const std::string& name) { return role_of(name) == role && !setting_in(name); });
  }

  [[nodiscard]] bool varies(std::size_t column) const {
    const auto first = number_in(table_.rows.front()[column]);
    return table_.rows.size() == 1 || std::ranges::any_of(table_.rows, [&](const TextRow& row) {
             return number_in(row[column]) != first;
           });
  }

  [[nodiscard]] std::optional<std::size_t> only(const Columns& found, std::string_view what,
                                                std::string_view option) const {
    if (found.size() < 2) return found.empty() ? std::nullopt : std::optional(found[0]);
    const std::string advice = option.empty() ? "" : fmt::format("; choose one with {}", option);
    if (lower_case(table_.names[found[0]]) == lower_case(table_.names[found[1]]))
      refuse(fmt::format("two columns are named {}{}", in_quotes(table_.names[found[0]]), advice));
    refuse(fmt::format("both {} and {} could be {}{}", column_label(table_, found[0]),
                       column_label(table_, found[1]), what, advice));
  }

  [[nodiscard]] std::size_t named(const std::string& wanted, const std::string& option) const {
    for (const Columns& found :
         {where([&](const std::string& name) { return name == wanted; }),
          where([&](const std::string& name) { return lower_case(name) == lower_case(wanted); }),
          where([&, key = name_key(without_markup(wanted))](const std::string& name) {
            return !key.empty() && name_key(name) == key;
          }),
          where([&, key = name_key(wanted)](const std::string& name) {  // `L2` for `L2 error`
            return name_key(name) == key + "error" || name_key(name) == "n" + key;
          })}) {
      if (const auto column = only(found, in_quotes(wanted), option + " NUMBER")) return *column;
    }
    for (std::size_t k = 0; k < table_.names.size(); ++k) {
      if (wanted == std::to_string(k + 1)) return k;
    }
    refuse(fmt::format("{}: no column is named {}", option, in_quotes(wanted)));
  }

  [[nodiscard]] std::size_t find_size() const {
    std::vector<Columns> ranked{called("h"),
                                called("n"),
                                with_role(Role::width),
                                with_role(Role::resolution),
                                with_role(Role::count),
                                with_role(Role::size),
                                grids(),
                                with_role(Role::time_step)};
    if (choices_.dimension)
      ranked = {with_role(Role::count), called("n"), with_role(Role::size), called("h")};
    for (const bool must_vary : {true, false}) {
      for (Columns found : ranked) {
        if (must_vary) std::erase_if(found, [&](std::size_t k) { return !varies(k); });
        if (const auto column =
                only(found, "the sizes", "--size, and give --dimension if it counts a whole grid"))
          return *column;
      }
    }
    refuse(
        "no header names the sizes, as 'n' or 'h' would; choose them with --size, and the results "
        "with --error or --value");
  }

  /// Those with cells such as `16x16`.
  [[nodiscard]] Columns grids() const {
    Columns found;
    for (std::size_t k = 0; k < table_.names.size(); ++k) {
      if (numeral_in(table_.rows.front()[k]).value_or(Numeral{}).sign == 'x') found.push_back(k);
    }
    return found;
  }

  /// Whether there is a column for each size, or for each eps.
  bool take_settings(ColumnChoice& choice, bool (*is_wanted)(Role)) const {
    if (!called("error").empty() || !called("value").empty()) return false;
    for (std::size_t k = 0; k < table_.names.size(); ++k) {
      const auto setting = setting_in(table_.names[k]);
      if (!setting || !(is_wanted(setting->role) || setting->role == Role::other)) continue;
      // A name over two columns is that of an error and its rate.
      if (!choice.settings.empty() && choice.settings.back() == setting->value &&
          choice.results.back() + 1 == k && table_.names[k] == table_.names[k - 1])
        continue;
      choice.results.push_back(k);
      choice.settings.push_back(setting->value);
    }
    return !choice.results.empty();
  }

  void find_results(ColumnChoice& choice) const {
    for (const std::string_view word : {"error", "difference", "value"}) {
      if (const auto column = only(called(word), "the results", "--error NUMBER")) {
        choice.results = {*column};
        choice.are_errors = word != "value";
        return;
      }
    }
    for (const Role role : {Role::error, Role::norm, Role::value}) {
      choice.results = with_role(role);
      choice.are_errors = role != Role::value;
      // A column of zeros beside others is of an error that does not arise.
      std::erase_if(choice.results, [&, is_alone = choice.results.size() == 1](std::size_t k) {
        return k == choice.size || std::ranges::all_of(table_.rows, [&](const TextRow& row) {
                 return is_blank(row[k]) || !stands_for_number(row[k]) ||
                        (!is_alone && number_in(row[k]) == 0.0);
               });
      });
      if (!choice.are_errors) std::ignore = only(choice.results, "the values", "--value");
      if (!choice.results.empty()) return;
    }
    refuse(
        "no header names the results, as 'error' or 'value' would; choose errors with --error, or "
        "the values of a quantity with --value");
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}. {}", place_, cause, columns_found(table_)));
  }

  const TextTable& table_;
  const TableChoices& choices_;
  const std::string& place_;
};

}  // namespace

ColumnChoice choose_columns(const TextTable& table, const TableChoices& choices,
                            const std::string& place) {
  return Chooser(table, choices, place).choose();
}

std::string column_label(const TextTable& table, std::size_t column) {
  return table.names[column].empty() ? fmt::format("column {}", column + 1)
                                     : in_quotes(table.names[column]);
}

std::string columns_found(const TextTable& table) {
  std::vector<std::string> found;
  for (std::size_t k = 0; k < table.names.size(); ++k) {
    if (!table.names[k].empty())
      found.push_back(fmt::format("{} {}", k + 1, in_quotes(table.names[k])));
  }
  if (!found.empty()) return "The columns are " + listed(found);
  return fmt::format(
      "No line above the numbers has one name for each of the {} columns, so give their numbers, "
      "as in --size 1 --error 2",
      table.names.size());
}

std::string listed(const std::vector<std::string>& items) {
  constexpr std::ptrdiff_t most = 40;
  return fmt::format(
      "{}{}", fmt::join(items.begin(), items.begin() + std::min(std::ssize(items), most), ", "),
      std::ssize(items) > most ? ", ..." : "");
}

}  // namespace annulus::verify::analysis
