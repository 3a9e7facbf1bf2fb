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
  const auto has = [&](Words wanted) {
    return std::ranges::any_of(words, [&](const auto& word) { return is_among(word, wanted); });
  };
  if (has({"rate", "rates", "order", "orders", "eoc", "ooc", "roc", "ratio", "slope", "factor"}))
    return Role::rate;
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
  if (is_among(key, {"h",           "hx",       "hmax",        "hmin",      "dx",        "dy",
                     "dz",          "dr",       "dt",          "Δx",        "Δt",        "deltax",
                     "deltat",      "cellsize", "elementsize", "meshsizeh", "meshwidth", "spacing",
                     "gridspacing", "stepsize", "timestep"}))
    return Role::width;
  if (is_among(key, {"n", "nx", "ny", "nz", "nr", "1h", "nxn", "n×n"})) return Role::resolution;
  if (has({"cells",  "ncells",  "elements",  "elems",     "nelem",       "nelems",
           "nel",    "dof",     "dofs",      "ndof",      "ndofs",       "unknowns",
           "nodes",  "points",  "vertices",  "triangles", "pts",         "npts",
           "numpts", "npoints", "numpoints", "numcells",  "numelements", "numdofs"}))
    return Role::count;
  if (is_among(key, {"size", "meshsize", "gridsize", "resolution"})) return Role::size;

  const std::string whole = name_key(name);
  const Words norms{"l1", "l2", "linf", "linfty", "lmax", "h1", "hdiv", "hcurl", "rms", "rmse"};
  const bool is_norm =
      has(norms) || has({"norm"}) || is_among(whole, norms) || whole == "e" ||
      (!whole.empty() && is_among(std::string_view(whole).substr(1), norms)) ||  // eL2, uH1
      name.find("‖") != std::string_view::npos || name.find("||") != std::string_view::npos;
  return is_norm ? Role::norm : Role::other;
}

std::optional<Setting> setting_in(std::string_view name) {
  if (const auto value = number_in(name)) return Setting{Role::other, *value};
  if (role_of(name) == Role::rate) return std::nullopt;
  const std::size_t sign = std::min(name.find('='), name.find_first_of("0123456789"));
  if (sign == std::string_view::npos) return std::nullopt;
  std::vector<std::string> before = words_in(name.substr(0, sign));
  std::erase(before, "");
  if (before.empty()) return std::nullopt;
  const std::string_view rest = trimmed(name.substr(sign + (name[sign] == '=' ? 1 : 0)));
  const Role role = role_of(before.back());
  if (role != Role::eps && !(is_size(role) && name[sign] == '=')) return std::nullopt;
  auto value = number_in(rest);
  if (!value) value = number_in(rest.substr(0, rest.find_first_of(" )]")));
  return value ? std::optional(Setting{role, *value}) : std::nullopt;
}

}  // namespace annulus::verify::analysis
