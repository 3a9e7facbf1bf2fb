// The one place where users' files are read and decoded.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace annulus {

/// From UTF-8, UTF-16, UTF-32 or Windows-1252, with or without a byte-order mark. Throws
/// InputError for binary data.
std::string to_utf8_text(std::string bytes, std::string_view source);

/// The same, with "\n" line ends, and the ASCII forms of minus signs, quotes and spaces.
std::string decode_text(std::string bytes, std::string_view source);

/// Throws InputError if the file is missing, unreadable or larger than `max_bytes`.
std::string read_bytes(const std::filesystem::path& file, std::size_t max_bytes);

inline std::string read_text(const std::filesystem::path& file, std::size_t max_bytes) {
  return decode_text(read_bytes(file, max_bytes), file.string());
}

/// Removes the first line from `text`, and returns it without its end.
std::string_view take_line(std::string_view& text);

std::string_view trimmed(std::string_view text);

std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

}  // namespace annulus
