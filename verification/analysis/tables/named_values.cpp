#include "tables/named_values.hpp"

#include "files/text_file.hpp"
#include "tables/cell_text.hpp"
#include "tables/column_role.hpp"

namespace annulus::verify::analysis {

std::optional<NamedValues> named_values(const Cells& cells) {
  NamedValues found;
  bool has_size = false;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    const std::string_view cell = cells[k];
    const std::size_t sign = cell.find_first_of("=:");
    if (sign == std::string_view::npos) continue;
    const bool is_apart = sign + 1 == cell.size() && k + 1 < cells.size();
    std::string_view value = is_apart ? cells[k + 1] : trimmed(cell.substr(sign + 1));
    if (value.ends_with(',') || value.ends_with(';')) value.remove_suffix(1);
    if (value.empty()) continue;
    std::string& name = found.names.emplace_back(trimmed(cell.substr(0, sign)));
    const bool follows_word = k > 0 && starts_with_letter(cells[k - 1]) &&
                              cells[k - 1].find_first_of("=:") == std::string::npos;
    if (follows_word && are_one_name(cells[k - 1], name)) name.insert(0, cells[k - 1] + " ");
    // A result may be a word such as `diverged`, which must not pass unseen.
    has_size |= role_of(name) <= Role::eps && numeral_in(value);
    found.values.emplace_back(value);
  }
  return has_size && recognition_of(found.names) == 2 ? std::optional(found) : std::nullopt;
}

}  // namespace annulus::verify::analysis
