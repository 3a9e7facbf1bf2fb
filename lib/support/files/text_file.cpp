#include "files/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <fstream>
#include <optional>
#include <system_error>
#include <utility>

#include "annulus/error.hpp"

namespace annulus {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string& bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text;
  char* in = bytes.data();
  std::size_t in_left = bytes.size();
  bool valid = true;
  while (valid && in_left > 0) {
    std::array<char, 1U << 14U> chunk{};
    char* out = chunk.data();
    std::size_t out_left = chunk.size();
    valid = iconv(converter, &in, &in_left, &out, &out_left) != SIZE_MAX || errno == E2BIG;
    text.append(chunk.data(), out);
  }
  iconv_close(converter);
  return valid ? std::optional(std::move(text)) : std::nullopt;
}

bool is_ascii(std::string_view bytes) {
  return std::ranges::all_of(bytes, [](unsigned char c) { return c < 0x80; });
}

const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes.size() > 1 && bytes[0] == 0)) return "UTF-16BE";
  return nullptr;
}

constexpr std::array<std::pair<std::string_view, std::string_view>, 12> ascii_forms{{
    {"\uFEFF", ""},
    {"\u200B", ""},
    {"\u00A0", " "},
    {"\u2009", " "},
    {"\u202F", " "},
    {"\u2212", "-"},
    {"\u2013", "-"},
    {"\u2011", "-"},
    {"\u201C", "\""},
    {"\u201D", "\""},
    {"\u2018", "'"},
    {"\u2019", "'"},
}};

}  // namespace

std::string to_utf8_text(std::string bytes, std::string_view source) {
  const char* const wide = wide_encoding(bytes);
  std::optional<std::string> text;
  if (wide == nullptr && is_ascii(bytes)) {
    text = std::move(bytes);
  } else {
    text = to_utf8(bytes, wide != nullptr ? wide : "UTF-8");
    if (!text && wide == nullptr) text = to_utf8(bytes, "CP1252");
  }
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError(fmt::format("{}: not text in UTF-8, UTF-16 or Windows-1252", source));
  }
  return std::move(*text);
}

std::string decode_text(std::string bytes, std::string_view source) {
  std::string text = to_utf8_text(std::move(bytes), source);
  if (!is_ascii(text)) {
    for (const auto& [from, to] : ascii_forms) text = replace_all(text, from, to);
  }
  if (text.find('\r') != std::string::npos) {
    text = replace_all(text, "\r\n", "\n");
    std::ranges::replace(text, '\r', '\n');
  }
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS tools
  return text;
}

std::string read_bytes(const std::filesystem::path& file, std::size_t max_bytes) {
  const auto refuse = [&](std::string_view cause) {
    return InputError(fmt::format("{}: {}", file.string(), cause));
  };
  const std::string too_large = fmt::format("larger than the limit of {} MiB", max_bytes >> 20U);
  std::error_code error;
  if (std::filesystem::is_directory(file, error)) throw refuse("is a directory, not a file");
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw refuse("cannot read: " + std::generic_category().message(errno));
  std::string bytes;
  if (const auto size = std::filesystem::file_size(file, error); !error) {  // pipes have none
    if (size > max_bytes) throw refuse(too_large);
    bytes.reserve(size);
  }
  std::array<char, 1U << 14U> chunk{};
  while (stream.read(chunk.data(), chunk.size()) || stream.gcount() > 0) {
    bytes.append(chunk.data(), static_cast<std::size_t>(stream.gcount()));
    if (bytes.size() > max_bytes) throw refuse(too_large);
  }
  if (stream.bad()) throw refuse("reading failed part-way");
  return bytes;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::string_view trimmed(std::string_view text) {
  const auto is_space = [](char c) { return c == ' ' || c == '\t' || c == '\n'; };
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  result.reserve(text.size());
  for (auto at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  result.append(text);
  return result;
}

}  // namespace annulus
