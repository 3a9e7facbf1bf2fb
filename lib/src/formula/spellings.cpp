#include "formula/spellings.hpp"

#include <map>
#include <numbers>

#include "numbers/numeric.hpp"
#include "text/names.hpp"

namespace annulus::formula {
namespace {

using TextByName = std::map<std::string_view, std::string_view>;

constexpr const char* piecewise_advice =
    "write if(condition, a, b), or Piecewise((a, condition), (b, True))";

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
      {"&", "and"}, {"&&", "and"}, {"|", "or"}, {"||", "or"}, {"~=", "!="}, {"?", "if"},
      {"double", "float"}, {"float64", "float"}, {"integer", "float"}, {"constant", "float"},
      {"expf", "exp"}, {"logf", "log"}, {"sinf", "sin"}, {"cosf", "cos"}, {"tanf", "tan"},
      {"tanhf", "tanh"}, {"sqrtf", "sqrt"}, {"powf", "pow"}, {"fabsf", "abs"}, {"atan2f", "atan2"},
      {"fmaxf", "max"}, {"fminf", "min"}, {"max_value", "max"}, {"min_value", "min"}, {"ite", "if"},
      {"negative", "neg"}, {"modulo", "mod"}, {"realsqrt", "sqrt"}, {"reallog", "log"},
      {"cosec", "csc"}, {"cotan", "cot"}, {"arsinh", "asinh"}, {"artanh", "atanh"},
      {"dexp", "exp"}, {"dlog", "log"}, {"dsin", "sin"}, {"dcos", "cos"}, {"dsqrt", "sqrt"},
      {"dabs", "abs"}, {"dtanh", "tanh"}, {"radians", "deg2rad"}, {"degrees", "rad2deg"}};
  // clang-format on
  if (name.starts_with("np.") || name.starts_with("numpy.")) {
    name = without_module(name);
    if (name == "max" || name == "min") return "np.max";
    if (name == "remainder") return "mod";
  }
  name = without_module(name);
  if (name == "S") return "float";
  if (name == "piecewise") return "piecewise in lower case";  // MATLAB's, or NumPy's
  std::string own = lower_case(name);
  if (own == "arcosh") return "acosh";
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
      {"piecewise in lower case", piecewise_advice},
      {"sqr", "tools differ on it; write a^2 or sqrt(a)"},
      {"sinc",
       "tools differ on it; write if(a == 0, 1, sin(a)/a), with pi*a for NumPy's and MATLAB's"},
      {"round", "tools differ on it; write floor(a + 0.5)"},
      {"step", "tools differ on it; write if(a > 0, 1, 0)"},
      {"lg", "tools differ on it; write log10 or log2"},
      {"remainder", "tools differ on it; write mod(a, b) or fmod(a, b)"},
      {"np.max", "NumPy's second argument is an axis; write max(a, b) or min(a, b)"},
      {"rint", "tools differ on it; write floor(a + 0.5)"},
      {"frac", "tools differ on it; write a - floor(a) or a - trunc(a)"},
      {"floor_divide", "write floor(a/b)"},
      {"ones", "write 1"},
      {"zeros", "write 0"},
      {"size", "write 1 for ones(size(x)), and 0 for zeros(size(x))"},
      {"atan2d", "write atan2(a, b)*180/pi"},
      {"real_root", "write a^(1/n), or cbrt(a)"},
      {"near", "write abs(a - b) < tolerance"},
      {"xor", "write (a) != (b)"},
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
                                 {"math.tau", "write 2*pi"},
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
  for (const auto& [part, advice] : {std::pair{"(double)", "leave out the cast"},
                                     {"(float)", "leave out the cast"},
                                     {"x[0]", "write x and y for the coordinates"},
                                     {"x[1]", "write x and y for the coordinates"},
                                     {"piecewise(", piecewise_advice},
                                     {"√", "write sqrt(a)"},
                                     {"select([", "write if(condition, a, b)"},
                                     {"reduce(", "write max(a, b, c) or min(a, b, c)"},
                                     {"/=", "write != for 'not equal'"},
                                     {"⁻", "write a power with '^'"}}) {
    if (has(part)) return advice;
  }
  if (rest.starts_with(".(")) return "leave out the dot";
  if (rest.starts_with('(') && formula.substr(0, formula.size() - rest.size()).ends_with("^(2)"))
    return "a product needs '*', and the square of a function is written sin(a)^2";
  if (rest.empty()) return has("|") ? "write abs(a) for |a|" : "";
  if (rest.find_first_of("[{") == 0) return "arguments and groups take round brackets";
  static const TextByName by_sign{
      {",", "decimals take a point, not a comma"},
      {"%", "write mod(a, b), or fmod(a, b) for C's remainder"},
      {"!", "there is no factorial"},
      {"_", "leave out the separator or the kind of a number"},
      {".", "write comparisons and logic as < <= > >= == != and or not"}};
  if (by_sign.contains(rest.substr(0, 1))) return by_sign.at(rest.substr(0, 1));
  if (rest.starts_with('/') && has("//"))
    return "write floor(a/b) for Python's //, and a/b for Julia's; leave out comments";
  if (rest.starts_with('='))
    return "compare with '==', and give only the right side of an equation";
  if (rest.starts_with('|') || (has("|") && rest.starts_with(')'))) return "write abs(a) for |a|";
  const char next = lower_case(rest.substr(0, 1))[0];
  const bool is_operand =
      next == '(' || (next >= 'a' && next <= 'z') || (next >= '0' && next <= '9');
  return is_operand ? "a product needs '*', and a function needs brackets" : "";
}

}  // namespace annulus::formula
