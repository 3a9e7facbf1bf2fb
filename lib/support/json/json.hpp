#pragma once

#include <filesystem>
#include <functional>
#include <nlohmann/json.hpp>
#include <string>

namespace annulus {

using Json = nlohmann::ordered_json;

inline constexpr int format_version = 1;

/// An object that starts with "format_version".
Json versioned(const Json& fields);

/// Indented, with each flat array or array item on one line. Numbers keep their full precision, and
/// what is not finite becomes null.
std::string json_text(const Json& json);

std::string compact_json(const Json& json);

/// Parses the file and hands it to `use`. Whatever is wrong with it, a missing field that `use`
/// asks for included, becomes an InputError that names the file. A bare NaN or infinity, as
/// Google Benchmark, C and Python write them, is read as null.
void read_json(const std::filesystem::path& file, const std::function<void(const Json&)>& use);

/// Throws InputError unless the document is in a format that this release knows.
void require_known_version(const Json& document);

/// NaN for null.
double number_from(const Json& value);

/// For fields that other writers may leave out, or use for something of another type.
std::string text_field(const Json& object, const char* key, const std::string& fallback = "");
bool is_flagged(const Json& object, const char* key);

}  // namespace annulus
