#include "formula/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <tao/pegtl.hpp>
#include <tao/pegtl/version.hpp>
#include <utility>

#include "annulus/error.hpp"
#include "files/text_file.hpp"
#include "formula/spellings.hpp"
#include "text/names.hpp"
#include "text/number_reader.hpp"

namespace annulus::formula {
namespace {

namespace peg = tao::pegtl;

struct State {
  std::string_view origin, text;
  std::vector<Token> output{};
  std::vector<Token> pending{};  ///< operators and calls that wait for their operands
  int depth = 0;

  /// Not from PEGTL's positions, which differ between its releases.
  [[nodiscard]] std::size_t column_of(std::string_view part) const {
    return part.data() - text.data() + 1;
  }

  [[noreturn]] void fail(std::size_t column, std::string_view cause) const {
    throw InputError(fmt::format("{}: character {} of the formula: {}", origin, column, cause));
  }
};

// The grammar never backtracks over a token, so actions can emit postfix as they go.
// clang-format off
struct Blanks : peg::star<peg::sor<peg::space, peg::seq<peg::three<'.'>, peg::space>>> {};  // MATLAB's ...
template <class Rule> struct Word : peg::seq<Rule, Blanks> {};
template <class Symbol, int Arguments> struct Operator : Word<Symbol> {};
struct Emit : peg::success {};
struct Enter : peg::success {};
struct Leave : peg::success {};
template <class Rule> struct Nested : peg::seq<Enter, peg::must<Rule>, Leave> {};
template <class Symbol, class Operand>
struct Infix : peg::seq<Operator<Symbol, 2>, peg::must<Operand>, Emit> {};
template <class Symbol, class Operand>
struct Chain : peg::seq<Operand, peg::star<Infix<Symbol, Operand>>> {};

struct Expression;
struct Digits : peg::seq<peg::plus<peg::digit>, peg::star<peg::one<'_'>, peg::rep<3, peg::digit>, peg::not_at<peg::digit>>> {};  // 1_000
struct Kind : peg::sor<peg::seq<peg::one<'d', 'w', 's', 'q'>, peg::one<'p'>>, TAO_PEGTL_STRING("real64"), TAO_PEGTL_STRING("rk"), TAO_PEGTL_STRING("r8")> {};
struct Mantissa : peg::sor<peg::seq<Digits, peg::opt<peg::one<'.'>, peg::opt<Digits>>>,
                           peg::seq<peg::one<'.'>, Digits>> {};
struct Number : peg::seq<Mantissa, peg::opt<peg::one<'e', 'E', 'd', 'D'>, peg::opt<peg::one<'+', '-'>>, Digits>> {};
struct Suffix : peg::seq<peg::sor<peg::one<'f', 'F', 'L'>, peg::seq<peg::one<'_'>, Kind>>,
                         peg::not_at<peg::identifier_other>> {};  // 1.0f, 1.0_dp
struct Qualified : peg::list<peg::identifier, peg::sor<peg::one<'.'>, peg::two<':'>>> {};  // np.exp
struct Name : Qualified {};
struct Callee : Qualified {};
struct Open : Word<peg::one<'('>> {};
struct Close : Word<peg::one<')'>> {};
struct Comma : Word<peg::one<','>> {};
struct Call : peg::seq<peg::at<Qualified, Blanks, peg::one<'('>>, Word<Callee>, Open,
                       Nested<Expression>, peg::star<Comma, Nested<Expression>>,
                       peg::must<Close>, Emit> {};
struct PairOpen : Open {};
struct PairComma : Word<peg::one<','>> {};
struct Pair : peg::seq<peg::must<PairOpen>, Nested<Expression>, peg::must<PairComma>, Nested<Expression>, peg::must<Close>> {};
struct Piecewise : peg::seq<peg::at<peg::opt<peg::identifier, peg::one<'.'>>, TAO_PEGTL_STRING("Piecewise"), Blanks, peg::one<'('>>,
                            Word<Callee>, Open, Pair, peg::star<Comma, Pair>, peg::must<Close>, Emit> {};
struct Atom : peg::sor<Word<peg::seq<Number, peg::opt<Suffix>>>, Piecewise, Call, Word<Name>,
                       peg::seq<Open, Nested<Expression>, peg::must<Close>>> {};
struct Signed;
template <char... Signs> struct Dotted : peg::seq<peg::opt<peg::one<'.'>>, peg::one<Signs...>> {};  // .*
struct Power : peg::seq<Atom, peg::opt<Operator<peg::sor<Dotted<'^'>, peg::two<'*'>>, 2>,
                                       Nested<Signed>, Emit>> {};
struct Signed : peg::sor<peg::seq<Operator<peg::one<'-', '!', '~'>, 1>, Nested<Signed>, Emit>,
                         peg::seq<Word<peg::one<'+'>>, Nested<Signed>>, Power> {};
struct Product : Chain<Dotted<'*', '/'>, Signed> {};
struct Sum : Chain<peg::one<'+', '-'>, Product> {};
struct Relation : peg::sor<peg::seq<peg::one<'<', '>', '=', '!', '~'>, peg::one<'='>>, peg::one<'<', '>'>> {};
struct SecondRelation : Relation {};
struct Comparison : peg::seq<Sum, peg::opt<Infix<Relation, Sum>, peg::opt<SecondRelation>>> {};
struct Negation : peg::sor<peg::seq<Operator<peg::keyword<'n', 'o', 't'>, 1>, Nested<Negation>, Emit>,
                           Comparison> {};
template <char Sign> struct OnceOrTwice : peg::sor<peg::two<Sign>, peg::one<Sign>> {};
struct Conjunction : Chain<peg::sor<peg::keyword<'a', 'n', 'd'>, OnceOrTwice<'&'>>, Negation> {};
struct Disjunction : Chain<peg::sor<peg::keyword<'o', 'r'>, OnceOrTwice<'|'>>, Conjunction> {};
struct Colon : Word<peg::one<':'>> {};
struct Else : Word<peg::keyword<'e', 'l', 's', 'e'>> {};
template <class First, class Middle, class Second>
struct Choice : peg::seq<Operator<First, 3>, Nested<Middle>, peg::must<Second>, Nested<Expression>, Emit> {};
struct Expression : peg::seq<Disjunction, peg::opt<peg::sor<Choice<peg::one<'?'>, Expression, Colon>,
                                                            Choice<peg::keyword<'i', 'f'>, Disjunction, Else>>>> {};
struct Formula : peg::seq<Blanks, peg::must<Expression, peg::opt<Word<peg::one<';'>>>, peg::eof>> {};
// clang-format on

/// Whether a power's sign at `column` follows the exponent of the pending one, as in a.^b.^c, and
/// one of the two is written with MATLAB's dot after a name or a bracket. MATLAB groups such
/// powers to the left.
bool is_matlab_tower(const State& state, std::size_t column) {
  if (state.pending.empty() || state.pending.back().name != "^") return false;
  const std::size_t first = state.pending.back().column - 1;
  const std::string_view between = state.text.substr(first, column - first);
  return (between.starts_with('.') || between.ends_with('.')) &&
         std::ranges::count(between, '(') == std::ranges::count(between, ')');
}

template <class Rule>
struct Action : peg::nothing<Rule> {};

template <>
struct Action<Number> {
  static void apply(const auto& in, State& state) {
    Token token{Token::Kind::number, state.column_of(in.string_view())};
    const auto number = parse_decimal(replace_all(in.string_view(), "_", ""));
    if (!number) {
      state.fail(token.column, in_quotes(in.string_view()) + " is out of the range of a double");
    }
    token.number = *number;
    state.output.push_back(token);
  }
};

template <>
struct Action<Name> {
  static void apply(const auto& in, State& state) {
    state.output.push_back({Token::Kind::name, state.column_of(in.string_view()), in.string()});
  }
};

template <>
struct Action<Callee> {
  static void apply(const auto& in, State& state) {
    state.pending.push_back(
        {Token::Kind::call, state.column_of(in.string_view()), in.string(), 0, 1});
  }
};

template <>
struct Action<Comma> {
  static void apply0(State& state) { ++state.pending.back().arguments; }
};

template <>
struct Action<PairComma> : Action<Comma> {};

template <class Symbol, int Arguments>
struct Action<Operator<Symbol, Arguments>> {
  static void apply(const auto& in, State& state) {
    std::string name = in.string().substr(
        0, std::min(in.string_view().find_first_of(" \t\n\r\v\f"), in.string_view().find("...")));
    const std::size_t column = state.column_of(in.string_view());
    if (name.ends_with('^') && is_matlab_tower(state, column)) {
      state.fail(column, "tools differ on a power of a power; write (a^b)^c or a^(b^c)");
    }
    if (name.starts_with('.')) name.erase(0, 1);
    if (Arguments == 1) name = name == "-" ? "neg" : "not";
    if (name == "**") name = "^";  // here, since is_matlab_tower looks for it
    if (name == "if") name = "... if";
    state.pending.push_back({Token::Kind::call, column, std::move(name), 0, Arguments});
  }
};

template <>
struct Action<Emit> {
  static void apply0(State& state) {
    state.output.push_back(std::move(state.pending.back()));
    state.pending.pop_back();
  }
};

template <>
struct Action<Enter> {
  static void apply(const auto& in, State& state) {
    if (++state.depth > max_nesting) {
      state.fail(state.column_of(in.string_view()),
                 fmt::format("nested past the limit of {} levels", max_nesting));
    }
  }
};

template <>
struct Action<Leave> {
  static void apply0(State& state) { --state.depth; }
};

template <>
struct Action<SecondRelation> {
  static void apply(const auto& in, State& state) {
    state.fail(state.column_of(in.string_view()),
               state.text.find("<double>") != std::string_view::npos
                   ? "leave out the type, and any cast"
                   : "comparisons do not chain; write 'a < b and b < c'");
  }
};

template <class Rule>
struct Control : peg::normal<Rule> {
  [[noreturn]] static void raise(const auto& in, const State& state) {
    std::string_view wanted = "a number, a name or '('";
    if (std::is_same_v<Rule, Close>) wanted = "an operator or ')'";
    if (std::is_same_v<Rule, peg::eof>) wanted = "an operator";
    if (std::is_same_v<Rule, Colon>) wanted = "an operator or ':'";
    if (std::is_same_v<Rule, Else>) wanted = "an operator or 'else'";
    if (std::is_same_v<Rule, PairOpen> || std::is_same_v<Rule, PairComma>)
      wanted = "a pair (value, condition)";
    const std::string_view rest(in.current(), in.size());
    const std::string_view advice =
        wanted.starts_with("a pair") ? "" : advice_on_syntax(state.text, rest);
    state.fail(state.column_of(rest),
               fmt::format("syntax error: expected {}, found {}{}", wanted,
                           rest.empty() ? "the end" : in_quotes(rest),
                           advice.empty() ? "" : fmt::format(" ({})", advice)));
  }
};

/// Symbols as they come when a formula is pasted from a paper.
constexpr std::array<std::pair<std::string_view, std::string_view>, 18> spellings{{
    {"−", "-"},
    {"×", "*"},
    {"·", "*"},
    {"⋅", "*"},
    {"∗", "*"},
    {"÷", "/"},
    {"π", "pi"},
    {"θ", "theta"},
    {"ϑ", "theta"},
    {"ε", "eps"},
    {"ϵ", "eps"},
    {"≤", "<="},
    {"≥", ">="},
    {"≠", "!="},
    {"₁", "1"},
    {"₂", "2"},
    {"²", "^(2)"},
    {"³", "^(3)"},
}};

}  // namespace

std::vector<Token> parse(std::string_view text, std::string_view origin) {
  if (text.size() > max_length) {
    throw InputError(fmt::format("{}: the formula has {} characters; the limit is {}", origin,
                                 text.size(), max_length));
  }
  std::string ascii(text);
  for (const auto& [symbol, spelling] : spellings) ascii = replace_all(ascii, symbol, spelling);
  State state{origin, ascii};
  for (const std::string_view run : {"^(2)^(", "^(3)^("}) {  // x²³ must not become x^(2^3)
    if (ascii.find(run) != std::string::npos && text.find(run) == std::string_view::npos) {
      state.fail(ascii.find(run) + 1, "write a power of several digits with '^'");
    }
  }
#if TAO_PEGTL_VERSION_MAJOR >= 4
  peg::view_input<> input(ascii.data(), ascii.size());
#else
  peg::memory_input<peg::tracking_mode::lazy, peg::eol::lf_crlf, const char*> input(ascii, "");
#endif
  peg::parse<Formula, Action, Control>(input, state);
  return std::move(state.output);
}

}  // namespace annulus::formula
