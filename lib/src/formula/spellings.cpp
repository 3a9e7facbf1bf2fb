#include "formula/spellings.hpp"

#include <map>
#include <numbers>

#include "numbers/numeric.hpp"
#include "text/names.hpp"

namespace annulus::formula {
namespace {

using TextByName = std::map<std::string_view, std::string_view>;

std::string_view text_for(const TextByName& table, std::string_view name) {
  return table.contains(name) ? table.at(name) : "";
}

std::string_view without_module(std::string_view name) {
  for (const std::string_view module :
       {"np.", "numpy.", "jnp.", "math.", "Math.", "sp.", "sym.", "sympy.", "scipy.", "special.",
        "mpmath.", "ufl.", "std::", "numbers::"}) {
    if (name.starts_with(module)) name.remove_prefix(module.size());
  }
  return name;
}

}  // namespace

std::string own_function_name(std::string_view name) {
  // clang-format off
  static const TextByName others{
      {"fabs", "abs"}, {"absolute", "abs"}, {"ceiling", "ceil"}, {"sgn", "sign"}, {"power", "pow"},
      {"maximum", "max"}, {"fmax", "max"}, {"minimum", "min"}, {"fmin", "min"}, {"clamp", "clip"},
      {"where", "if"}, {"conditional", "if"}, {"ifelse", "if"}, {"fix", "trunc"}, {"rem", "fmod"},
      {"rational", "/"}, {"divide", "/"}, {"multiply", "*"}, {"add", "+"}, {"subtract", "-"},
      {"eq", "=="}, {"ne", "!="}, {"lt", "<"}, {"le", "<="}, {"gt", ">"}, {"ge", ">="},
      {"logical_and", "and"}, {"logical_or", "or"}, {"logical_not", "not"},
      {"double", "float"}, {"float64", "float"}, {"integer", "float"}, {"constant", "float"},
      {"expf", "exp"}, {"logf", "log"}, {"sinf", "sin"}, {"cosf", "cos"}, {"tanf", "tan"},
      {"tanhf", "tanh"}, {"sqrtf", "sqrt"}, {"powf", "pow"}, {"fabsf", "abs"}, {"atan2f", "atan2"},
      {"fmaxf", "max"}, {"fminf", "min"}};
  // clang-format on
  name = without_module(name);
  if (name == "S") return "float";
  if (name == "piecewise") return "piecewise in lower case";  // MATLAB's, or NumPy's
  std::string own = lower_case(name);
  if (own.starts_with("arc")) own.erase(1, 2);
  return others.contains(own) ? std::string(others.at(own)) : own;
}

std::optional<double> foreign_constant(std::string_view name) {
  using namespace std::numbers;
  // clang-format off
  static const std::map<std::string_view, double> constants{
      {"pi", pi}, {"Pi", pi}, {"PI", pi}, {"M_PI", pi}, {"DOLFIN_PI", pi}, {"M_PI_2", pi / 2},
      {"M_PI_4", pi / 4}, {"M_1_PI", inv_pi}, {"M_2_PI", 2 * inv_pi}, {"M_2_SQRTPI", 2 * inv_sqrtpi},
      {"E", e}, {"e", e}, {"M_E", e}, {"M_LN2", ln2}, {"M_LN10", ln10}, {"M_LOG2E", log2e},
      {"M_LOG10E", log10e}, {"M_SQRT2", sqrt2}, {"M_SQRT1_2", sqrt2 / 2},
      {"True", 1}, {"true", 1}, {"False", 0}, {"false", 0}, {"S.Half", 0.5},
      {"oo", infinity}, {"inf", infinity}, {"Inf", infinity}, {"INFINITY", infinity}};
  // clang-format on
  name = without_module(name);
  return constants.contains(name) ? std::optional(constants.at(name)) : std::nullopt;
}

std::string_view advice_on_function(std::string_view name) {
  static const TextByName advice{
      {"piecewise in lower case",
       "write if(condition, a, b), or Piecewise((a, condition), (b, True))"},
      {"sqr", "tools differ on it; write a^2 or sqrt(a)"},
      {"sinc",
       "tools differ on it; write if(a == 0, 1, sin(a)/a), with pi*a for NumPy's and MATLAB's"},
      {"round", "tools differ on it; write floor(a + 0.5)"},
      {"step", "tools differ on it; write if(a > 0, 1, 0)"},
      {"lg", "tools differ on it; write log10 or log2"},
      {"remainder", "tools differ on it; write mod(a, b) or fmod(a, b)"},
      {"nthroot", "write a^(1/n), or cbrt(a)"},
      {"root", "write a^(1/n), or cbrt(a)"},
      {"norm", "write hypot(a, b)"},
      {"int", "write trunc(a)"},
      {"sind", "write sin(a*pi/180)"},
      {"cosd", "write cos(a*pi/180)"},
      {"tand", "write tan(a*pi/180)"},
      {"diff", "write the derivative out; f is derived from exact.u if it is left out"}};
  return text_for(advice, name);
}

std::string_view advice_on_name(std::string_view name) {
  static const TextByName advice{{"epsilon", "the diffusion is 'eps'"},
                                 {"varepsilon", "the diffusion is 'eps'"},
                                 {"phi", "the angle is 'theta'"},
                                 {"rho", "the radius is 'r'"},
                                 {"I", "there are no complex numbers"}};
  return text_for(advice, name);
}

std::string_view advice_on_syntax(std::string_view formula, std::string_view rest) {
  const auto has = [&](std::string_view part) {
    return formula.find(part) != std::string_view::npos;
  };
  if (has("\\") || has("^{"))
    return "LaTeX is not read; write (a)/(b) for a fraction, and a^(b) for a power";
  if (formula.starts_with('@') || formula.starts_with("lambda "))
    return "leave out the list of arguments";
  if (has("x[0]") || has("x[1]")) return "write x and y for the coordinates";
  if (has("piecewise(")) return advice_on_function("piecewise in lower case");
  if (has("(double)") || has("(float)")) return "leave out the cast";
  if (has("√")) return "write sqrt(a)";
  if (rest.empty()) return has("|") ? "write abs(a) for |a|" : "";
  if (rest.find_first_of("[{") == 0) return "arguments and groups take round brackets";
  static const TextByName by_sign{
      {",", "decimals take a point, not a comma"},
      {"%", "write mod(a, b), or fmod(a, b) for C's remainder"},
      {"!", "there is no factorial"},
      {".", "leave out '...', and write comparisons and logic as < <= > >= == != and or not"}};
  if (by_sign.contains(rest.substr(0, 1))) return by_sign.at(rest.substr(0, 1));
  if (rest.starts_with('/') && has("//")) return "write floor(a/b), and leave out comments";
  if (rest.starts_with('='))
    return "compare with '==', and give only the right side of an equation";
  if (rest.starts_with('|') || (has("|") && rest.starts_with(')'))) return "write abs(a) for |a|";
  const char next = lower_case(rest.substr(0, 1))[0];
  const bool is_operand =
      next == '(' || (next >= 'a' && next <= 'z') || (next >= '0' && next <= '9');
  return is_operand ? "a product needs '*', and a function needs brackets" : "";
}

}  // namespace annulus::formula
