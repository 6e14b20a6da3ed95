#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <ono/detail/base/letters.hpp>
#include <ono/detail/base/read_number.hpp>

namespace ono::detail::csv {

/// A number, and what its spelling tells about the decimal mark of its file.
struct Number {
  double value = 0;
  char mark = 0;          ///< '.', ',' or none.
  bool doubtful = false;  ///< The mark might separate thousands, as in 1,234.
};

/// Whether the text is like 12,345,678: digits in threes, with one kind of separator.
inline bool is_grouped(std::string_view text) {
  const std::size_t first = text.find_first_of(".,' ");
  if (first < 1 || first > 3 || text.front() == '0' || (text.size() - first) % 4 != 0) {
    return false;
  }
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (i % 4 == first % 4 && i >= first ? text[i] != text[first] : !is_digit(text[i])) {
      return false;
    }
  }
  return true;
}

/// Rewrites the exponents of Fortran (1.0D-3, 1.0Q-3, 1.0-300) and Mathematica (1.0*^-3) with an e.
inline void normalise_exponent(std::string& text) {
  const std::size_t at = text.find_first_not_of("0123456789.");
  if (at == std::string::npos || at == 0) {
    return;
  }
  const std::string_view rest = std::string_view(text).substr(at);
  if (rest.find_first_of("dDqQ") == 0) {
    text[at] = 'e';
  } else if (rest.starts_with("*^")) {
    text.replace(at, 2, 1, 'e');
  } else if (rest.find_first_of("+-") == 0 && rest.size() == 4 && text.find('.') < 2) {
    text.insert(at, 1, 'e');
  }
}

/// Most cells are like -12.3456. With at most fifteen digits, one division rounds them correctly.
inline std::optional<double> short_decimal(std::string_view cell) {
  constexpr std::size_t longest = 15;
  double digits = 0;
  double scale = 0;  // It stays zero before the point.
  for (const char c : cell.substr(0, longest)) {
    if (!is_digit(c) && (c != '.' || scale != 0)) {
      return std::nullopt;
    }
    digits = c == '.' ? digits : 10 * digits + (c - '0');
    scale = c == '.' ? 1 : 10 * scale;
  }
  return cell.size() <= longest && cell != "." ? std::optional(digits / std::max(scale, 1.0)) : std::nullopt;
}

/// The number in a cell, in any locale. NaN and infinity count as numbers here.
inline std::optional<Number> number_in(std::string_view cell) {
  constexpr std::size_t max_length = 300;  // Too few digits to leave the range without an exponent.
  // Accountants write (20) and 20- for -20.
  const bool bracketed = cell.starts_with('(') && cell.ends_with(')');
  const bool trailing = cell.size() > 1 && cell.ends_with('-') && cell.find_first_of("+-") != 0;
  const bool negative = cell.starts_with('-') || bracketed || trailing;
  cell.remove_prefix(cell.find_first_of("+-") == 0 || bracketed ? 1 : 0);
  cell.remove_suffix(bracketed || trailing ? 1 : 0);
  if (cell.empty() || cell.size() > max_length || cell.starts_with('-')) {
    return std::nullopt;
  }

  if (const std::optional<double> value = short_decimal(cell)) {
    return Number{negative ? -*value : *value, cell.find('.') == std::string_view::npos ? '\0' : '.',
                  is_grouped(cell)};
  }
  Number number;
  std::string text(cell);
  const std::size_t mark = cell.find_last_of(".,");
  if (mark != std::string_view::npos) {
    number.mark = cell[mark];
    number.doubtful = cell.size() == mark + 4 && cell.find_first_of(".,' ") == mark && is_grouped(cell);
    text[mark] = '.';
  }
  if (const std::string_view whole = cell.substr(0, mark); is_grouped(whole)) {
    const char separator = whole[whole.size() - 4];
    if (separator == number.mark) {
      return std::nullopt;
    }
    const auto whole_end = text.begin() + std::ssize(whole);
    text.erase(std::remove(text.begin(), whole_end, separator), whole_end);
  }
  normalise_exponent(text);

  const std::optional<double> value = read_number<double>(text);
  if (!value) {
    return std::nullopt;
  }
  number.value = negative ? -*value : *value;
  return number;
}

inline bool is_number(std::string_view cell) {
  return number_in(cell).has_value();
}

}  // namespace ono::detail::csv
