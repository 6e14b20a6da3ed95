#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include <ono/detail/base/require.hpp>

namespace ono::detail::csv {

using namespace std::string_view_literals;

/// How characters are stored. Every 8-bit code page agrees with UTF-8 on digits and signs.
struct Encoding {
  std::string_view mark;  ///< The byte-order mark.
  std::size_t width;      ///< Bytes per code unit.
  bool big_endian;
};

inline Encoding encoding_of(std::string_view bytes) {
  constexpr std::array<Encoding, 4> marked{{{"\xFF\xFE\0\0"sv, 4, false},
                                            {"\0\0\xFE\xFF"sv, 4, true},
                                            {"\xFF\xFE"sv, 2, false},
                                            {"\xFE\xFF"sv, 2, true}}};
  for (const Encoding& encoding : marked) {
    if (bytes.starts_with(encoding.mark)) {
      return encoding;
    }
  }
  // Without a mark, UTF-16 shows in the zero byte that goes with each digit.
  constexpr std::size_t looked_at = 4096;  // Enough to get past a header.
  constexpr double least_zeros = 0.25;     // Of the bytes. Plain digits make half of them zero.
  const std::string_view start = bytes.substr(0, looked_at);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) {
    zeros[i % 2] += start[i] == '\0' ? 1U : 0U;
  }
  const bool wide =
      static_cast<double>(std::max(zeros[0], zeros[1])) > least_zeros * static_cast<double>(start.size());
  return {"", wide ? 2U : 1U, zeros[0] > zeros[1]};
}

/// Appends a code point as UTF-8. Those beyond the basic plane, which no number contains, become '?'.
inline void append_utf8(std::string& text, char32_t code) {
  const auto continuation = [code](int shift) {
    return static_cast<char>(0x80U | ((code >> shift) & 0x3FU));
  };
  if (code < 0x80) {
    text += static_cast<char>(code);
  } else if (code < 0x800) {
    text += {static_cast<char>(0xC0U | (code >> 6)), continuation(0)};
  } else if (code < 0xD800 || (code >= 0xE000 && code <= 0xFFFF)) {
    text += {static_cast<char>(0xE0U | (code >> 12)), continuation(6), continuation(0)};
  } else {
    text += '?';
  }
}

inline std::string to_utf8(std::string_view bytes, const Encoding& encoding) {
  std::string text;
  for (std::size_t at = encoding.mark.size(); at + encoding.width <= bytes.size(); at += encoding.width) {
    char32_t code = 0;
    for (std::size_t i = 0; i < encoding.width; ++i) {
      const std::size_t byte = encoding.big_endian ? i : encoding.width - 1 - i;
      code = (code << 8) | static_cast<unsigned char>(bytes[at + byte]);
    }
    append_utf8(text, code);
  }
  return text;
}

/// Characters that editors and other systems put in place of plain ones.
struct Substitution {
  std::string_view from;
  std::string_view to;
};

inline constexpr std::array<Substitution, 14> substitutions{{
    {"\r\r\n", "\n"},
    {"\r\n", "\n"},
    {"\r", "\n"},
    {"\f", " "},
    {"\x1A", ""},           // The end-of-file mark of DOS.
    {"\xEF\xBB\xBF", ""},   // A byte-order mark, also where files were joined.
    {"\xE2\x80\x8B", ""},   // Zero-width space.
    {"\xE2\x88\x92", "-"},  // Minus sign.
    {"\xE2\x80\x93", "-"},  // En dash.
    {"\xC2\xA0", " "},      // No-break space.
    {"\xE2\x80\xAF", " "},  // Narrow no-break space.
    {"\xE2\x80\x89", " "},  // Thin space.
    {"\xE3\x80\x80", " "},  // Ideographic space.
    {"\xE2\x80\x99", "'"},  // The Swiss thousands separator.
}};

/// The ASCII character whose full-width form, from U+FF01 to U+FF5E, starts the text, or else zero.
inline char narrow_form(std::string_view text) {
  if (text.size() < 3 || text[0] != '\xEF' || (text[1] != '\xBC' && text[1] != '\xBD')) {
    return 0;
  }
  const int offset = (text[1] == '\xBD' ? 64 : 0) + (text[2] & 0x3F);
  return offset >= 1 && offset <= 0x5E ? static_cast<char>(' ' + offset) : '\0';
}

inline std::string with_plain_characters(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const auto is_plain = [](char c) { return (c >= ' ' && c <= '~') || c == '\n'; };
    const std::string_view run(text.begin(), std::find_if_not(text.begin(), text.end(), is_plain));
    result += run;
    text.remove_prefix(run.size());
    if (const char plain = narrow_form(text); plain != 0) {
      result += plain;
      text.remove_prefix(3);
      continue;
    }
    const auto* found = std::find_if(substitutions.begin(), substitutions.end(),
                                     [text](const Substitution& s) { return text.starts_with(s.from); });
    const Substitution next =
        found == substitutions.end() ? Substitution{text.substr(0, 1), text.substr(0, 1)} : *found;
    result += next.to;
    text.remove_prefix(next.from.size());
  }
  return result;
}

/// Text that is not UTF-8 is taken for Latin-1, in which Windows saves the signs of degrees and of micro.
inline bool is_utf8(std::string_view bytes) {
  const auto is_high = [](char c) { return (c & 0x80) != 0; };
  bytes.remove_prefix(
      static_cast<std::size_t>(std::find_if(bytes.begin(), bytes.end(), is_high) - bytes.begin()));
  return bytes.empty() || ((bytes[0] & 0xC0) == 0xC0 && bytes.size() > 1 && (bytes[1] & 0xC0) == 0x80);
}

/// The bytes of a file as UTF-8, with '\n' between lines and ASCII blanks and signs.
inline std::string decode(std::string_view bytes, std::string_view name) {
  for (const std::string_view signature : {"PK\3\4"sv, "\xD0\xCF\x11\xE0"sv, "\x1F\x8B"sv}) {
    require(!bytes.starts_with(signature), name,
            ": this is a workbook or a compressed file, not text; save the table as CSV");
  }
  const Encoding encoding = encoding_of(bytes);
  std::string text = encoding.width == 1 && is_utf8(bytes) ? with_plain_characters(bytes)
                                                           : with_plain_characters(to_utf8(bytes, encoding));
  const auto line_at = [&text](std::size_t at) {
    const std::string_view before = std::string_view(text).substr(0, at);
    return 1 + std::count(before.begin(), before.end(), '\n');
  };
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    refuse(name, ", line ", line_at(zero), ": a zero byte, so this is not text; save the table as CSV");
  }
  if (bytes.size() % encoding.width != 0) {
    refuse(name, ", line ", line_at(text.size()), ": the text ends within a character; save it again");
  }
  return text;
}

}  // namespace ono::detail::csv
