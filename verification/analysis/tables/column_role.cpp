#include "tables/column_role.hpp"

#include <algorithm>
#include <initializer_list>
#include <vector>

#include "files/text_file.hpp"
#include "tables/cell_text.hpp"
#include "text/names.hpp"

namespace annulus::verify::analysis {
namespace {

using Words = std::initializer_list<std::string_view>;

bool is_among(std::string_view word, Words words) { return std::ranges::count(words, word) != 0; }

std::vector<std::string> words_in(std::string_view name) {
  std::vector<std::string> words{""};
  for (const char c : replace_all(replace_all(lower_case(name), "²", "2"), "∞", "inf")) {
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || static_cast<unsigned char>(c) >= 0x80) {
      words.back() += c;
    } else if (c != '^' && !words.back().empty()) {
      words.emplace_back();
    }
  }
  return words;
}

bool has_word(const std::vector<std::string>& words, Words wanted) {
  return std::ranges::any_of(words, [&](const auto& word) { return is_among(word, wanted); });
}

/// `key` is that of the name without its unit or definition.
Role size_role(std::string_view name, const std::string& key,
               const std::vector<std::string>& words) {
  if (name.ends_with("^-1") && is_among(key, {"h1", "dx1"})) return Role::resolution;
  if (is_among(key, {"h", "hx", "hmax", "hmin", "dx", "dy", "dz", "dr", "Δx", "deltax", "cellsize",
                     "elementsize", "meshsizeh", "meshwidth", "spacing", "gridspacing", "stepsize",
                     "hh0", "hh1"}))
    return Role::width;
  if (is_among(key, {"dt", "Δt", "deltat", "timestep"})) return Role::time_step;
  if (is_among(key, {"n", "nx", "ny", "nz", "nr", "1h", "1dx", "nxn", "n×n"}))
    return Role::resolution;
  if (has_word(words, {"cells",  "ncells",  "elements",  "elems",     "nelem",       "nelems",
                       "nel",    "dof",     "dofs",      "ndof",      "ndofs",       "unknowns",
                       "nodes",  "points",  "vertices",  "triangles", "pts",         "npts",
                       "numpts", "npoints", "numpoints", "numcells",  "numelements", "numdofs"}))
    return Role::count;
  if (!is_among(key, {"size", "meshsize", "gridsize", "resolution"})) return Role::other;
  const bool is_length =
      has_word(words, {"km", "m", "cm", "mm", "µm", "μm", "um", "nm", "in", "ft", "deg"});
  return is_length ? Role::width : Role::size;
}

}  // namespace

std::string name_key(std::string_view name) {
  std::string key;
  for (const std::string& word : words_in(name)) key += word;
  return key;
}

Role role_of(std::string_view name) {
  if (const std::size_t end = name.find_first_not_of("0123456789");
      end < name.size() && name[end] == ':')
    name.remove_prefix(end + 1);  // as in `2:error`
  // Under `error (order)`, the orders are remarks in the errors' cells.
  for (const std::string_view remark : {" (order)", " (rate)", " (EOC)"}) {
    if (name.ends_with(remark)) name.remove_suffix(remark.size());
  }
  const std::vector<std::string> words = words_in(name);
  const auto has = [&](Words wanted) { return has_word(words, wanted); };
  if (has({"rate", "rates", "order", "orders", "eoc", "ooc", "roc", "ratio", "slope", "factor"}))
    return Role::rate;
  if (is_among(name_key(name), {"stderr", "stderror", "standarderror"}) || names_logarithms(name))
    return Role::other;
  if (has({"difference"}) || std::ranges::any_of(words, [](const std::string& word) {
        return word.starts_with("err") || word.ends_with("err") || word.ends_with("error");
      }))
    return Role::error;

  // Without a unit or a definition. In the corner of a table, `eps/N` names the rows first.
  const std::string_view start = name.substr(0, name.find_first_of("=([", 1));
  if (is_among(name_key(start), {"epsn", "neps", "εn", "nε", "epsilonn", "nepsilon"}))
    return name_key(start).starts_with('n') ? Role::resolution : Role::eps;
  const std::string key = name_key(start);
  if (is_among(key, {"eps", "epsilon", "ε", "ϵ"})) return Role::eps;
  if (key == "value") return Role::value;
  if (const Role role = size_role(name, key, words); is_size(role)) return role;

  const std::string whole = name_key(name);
  const Words norms{"l1", "l2", "linf", "linfty", "lmax", "h1", "hdiv", "hcurl", "rms", "rmse"};
  const bool is_norm =
      has(norms) || has({"norm"}) || is_among(whole, norms) || whole == "e" ||
      is_among(name.substr(0, 2), {"e(", "E(", "e_", "E_", "E^"}) ||
      (!whole.empty() && is_among(std::string_view(whole).substr(1), norms)) ||  // eL2, uH1
      name.find("‖") != std::string_view::npos || name.find("||") != std::string_view::npos;
  return is_norm ? Role::norm : Role::other;
}

int recognition_of(const std::vector<std::string>& names) {
  bool has_size = false;
  bool has_result = false;
  for (const std::string& name : names) {
    const Role role = role_of(name);
    has_size |= is_size(role) || role == Role::eps;
    has_result |= role == Role::error || role == Role::norm || role == Role::value;
  }
  return (has_size ? 1 : 0) + (has_result ? 1 : 0);
}

bool are_one_name(std::string_view left, std::string_view right) {
  const Role first = role_of(left);
  const std::string second = lower_case(right);
  if (left == "#" || lower_case(left) == "of" || second == "of") return true;
  if (first == Role::error) return role_of(second) == Role::norm;
  return (first == Role::norm || first == Role::other) &&
         (role_of(second) == Role::error || second == "norm" || second == "size");
}

bool names_levels(std::string_view name) {
  return is_among(name_key(name),
                  {"level", "levels", "lev", "meshlevel", "gridlevel", "refinement", "refinements",
                   "refinementlevel", "refs", "nref", "nrefs", "log2n"});
}

bool names_logarithms(std::string_view name) {
  const std::string key = name_key(name);
  return is_among(words_in(name)[0], {"log10", "log2", "ln", "lg"}) || name.starts_with("log(") ||
         key.starts_with("logerr") || key.starts_with("log10");
}

bool names_small_parameter(std::string_view name) {
  return is_among(name_key(name), {"mu", "μ", "nu", "ν", "delta", "δ", "eps2", "ε2"});
}

std::optional<Setting> setting_in(std::string_view name) {
  if (const auto value = number_in(name)) return Setting{Role::other, *value};
  if (role_of(name) == Role::rate) return std::nullopt;
  const std::size_t sign = name.substr(0, name.find('=')).find("^2") != std::string_view::npos
                               ? name.find('=')
                               : std::min(name.find('='), name.find_first_of("0123456789"));
  if (sign == std::string_view::npos) return std::nullopt;
  std::vector<std::string> before = words_in(name.substr(0, sign));
  std::erase(before, "");
  if (before.empty()) return std::nullopt;
  const bool is_equation = name[sign] == '=';
  std::string_view rest = trimmed(name.substr(sign + (is_equation ? 1 : 0)));
  if (starts_with_letter(rest)) rest = trimmed(rest.substr(rest.find('=') + 1));  // N = M = 32
  const Role role =
      is_equation && names_small_parameter(before.back()) ? Role::eps : role_of(before.back());
  if (role != Role::eps && !(is_size(role) && is_equation)) return std::nullopt;
  auto value = number_in(rest);
  if (!value) value = number_in(rest.substr(0, rest.find_first_of(" )]")));
  return value ? std::optional(Setting{role, *value}) : std::nullopt;
}

}  // namespace annulus::verify::analysis
