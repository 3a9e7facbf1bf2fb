#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "annulus/error.hpp"

namespace annulus {

/// Users' text in quotes, cut short and with control characters replaced, for a message.
std::string in_quotes(std::string_view text);

std::string lower_case(std::string_view text);

/// "unknown key 'inner_raduis'; did you mean 'inner_radius'?", or the choices if none is near.
std::string unknown_name(std::string_view what, std::string_view name,
                         const std::vector<std::string>& known);

/// The known name that `name` is clearly a slip for, or else empty. A guess must not send the
/// reader to another thing, so beyond letter case and two letters swapped or one doubled, it allows
/// only `edits` for every five letters.
std::string slip_for(std::string_view name, const std::vector<std::string>& known,
                     std::size_t edits);

/// The item with this `name` member. Throws InputError if there is none.
template <class Item>
Item find_named(std::string_view what, std::string_view name, const std::vector<Item>& items) {
  std::vector<std::string> known;
  for (const Item& item : items) {
    if (item.name == name) return item;
    known.emplace_back(item.name);
  }
  throw InputError(unknown_name(what, name, known));
}

/// The name of an enumerator, from a table in the order of the enumeration.
template <class Enum, std::size_t Count>
const char* name_of(Enum value, const std::array<const char*, Count>& names) {
  return names.at(static_cast<std::size_t>(value));
}

/// The reverse. Throws InputError, starting with `context`, for a name that is not in the table.
template <class Enum, std::size_t Count>
Enum enum_named(std::string_view what, std::string_view name,
                const std::array<const char*, Count>& names, const std::string& context = "") {
  for (std::size_t k = 0; k < Count; ++k) {
    if (name == names[k]) return static_cast<Enum>(k);
  }
  throw InputError(context + unknown_name(what, name, {names.begin(), names.end()}));
}

/// "2^-10" for a power of two, and otherwise the shortest decimal that reads back the same.
std::string eps_text(double eps);

/// The same, but with four digits where that would be long.
std::string eps_label(double eps);

}  // namespace annulus
