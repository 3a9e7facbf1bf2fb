#include "formula/parser.hpp"

#include <fmt/format.h>

#include <array>
#include <tao/pegtl.hpp>
#include <tao/pegtl/version.hpp>
#include <utility>

#include "annulus/error.hpp"
#include "files/text_file.hpp"
#include "text/leading_double.hpp"
#include "text/names.hpp"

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
struct Blanks : peg::star<peg::space> {};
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
struct Digits : peg::plus<peg::digit> {};
struct Mantissa : peg::sor<peg::seq<Digits, peg::opt<peg::one<'.'>, peg::opt<Digits>>>,
                           peg::seq<peg::one<'.'>, Digits>> {};
struct Number : peg::seq<Mantissa, peg::opt<peg::one<'e', 'E'>, peg::opt<peg::one<'+', '-'>>, Digits>> {};
struct Name : peg::identifier {};
struct Callee : peg::identifier {};
struct Open : Word<peg::one<'('>> {};
struct Close : Word<peg::one<')'>> {};
struct Comma : Word<peg::one<','>> {};
struct Call : peg::seq<peg::at<peg::identifier, Blanks, peg::one<'('>>, Word<Callee>, Open,
                       Nested<Expression>, peg::star<Comma, Nested<Expression>>,
                       peg::must<Close>, Emit> {};
struct Atom : peg::sor<Word<Number>, Call, Word<Name>,
                       peg::seq<Open, Nested<Expression>, peg::must<Close>>> {};
struct Signed;
struct Power : peg::seq<Atom, peg::opt<Operator<peg::sor<peg::one<'^'>, peg::two<'*'>>, 2>,
                                       Nested<Signed>, Emit>> {};
struct Signed : peg::sor<peg::seq<Operator<peg::one<'-'>, 1>, Nested<Signed>, Emit>,
                         peg::seq<Word<peg::one<'+'>>, Nested<Signed>>, Power> {};
struct Product : Chain<peg::one<'*', '/'>, Signed> {};
struct Sum : Chain<peg::one<'+', '-'>, Product> {};
struct Relation : peg::sor<peg::seq<peg::one<'<', '>', '=', '!'>, peg::one<'='>>, peg::one<'<', '>'>> {};
struct SecondRelation : Relation {};
struct Comparison : peg::seq<Sum, peg::opt<Infix<Relation, Sum>, peg::opt<SecondRelation>>> {};
struct Negation : peg::sor<peg::seq<Operator<peg::keyword<'n', 'o', 't'>, 1>, Nested<Negation>, Emit>,
                           Comparison> {};
struct Conjunction : Chain<peg::keyword<'a', 'n', 'd'>, Negation> {};
struct Expression : Chain<peg::keyword<'o', 'r'>, Conjunction> {};
struct Formula : peg::seq<Blanks, peg::must<Expression, peg::eof>> {};
// clang-format on

template <class Rule>
struct Action : peg::nothing<Rule> {};

template <>
struct Action<Number> {
  static void apply(const auto& in, State& state) {
    Token token{Token::Kind::number, state.column_of(in.string_view())};
    const auto number = leading_double(in.string_view());
    if (!number) {
      state.fail(token.column, in_quotes(in.string_view()) + " is out of the range of a double");
    }
    token.number = number->value;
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

template <class Symbol, int Arguments>
struct Action<Operator<Symbol, Arguments>> {
  static void apply(const auto& in, State& state) {
    std::string name = in.string().substr(0, in.string_view().find_first_of(" \t\n\r\v\f"));
    if (name == "**") name = "^";
    if (name == "-" && Arguments == 1) name = "neg";
    state.pending.push_back(
        {Token::Kind::call, state.column_of(in.string_view()), std::move(name), 0, Arguments});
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
               "comparisons do not chain; write 'a < b and b < c'");
  }
};

template <class Rule>
struct Control : peg::normal<Rule> {
  [[noreturn]] static void raise(const auto& in, const State& state) {
    std::string_view wanted = "a number, a name or '('";
    if (std::is_same_v<Rule, Close>) wanted = "an operator or ')'";
    if (std::is_same_v<Rule, peg::eof>) wanted = "an operator";
    const std::string_view rest(in.current(), in.size());
    state.fail(state.column_of(rest),
               fmt::format("syntax error: expected {}, found {}{}", wanted,
                           rest.empty() ? "the end" : in_quotes(rest),
                           rest.starts_with(',') ? " (decimals take a point, not a comma)" : ""));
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
