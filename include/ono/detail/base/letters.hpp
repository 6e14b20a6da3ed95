#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include <ono/core/vector_width.hpp>

// Classes of ASCII characters. Those of <cctype> would follow the locale of the host program.
namespace ono::detail {

inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

inline bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

inline std::string lower_case(std::string_view text) {
  std::string lower(text);
  std::transform(lower.begin(), lower.end(), lower.begin(),
                 [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; });
  return lower;
}

}  // namespace ono::detail
