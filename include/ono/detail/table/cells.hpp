#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ono/detail/base/require.hpp>
#include <ono/detail/table/moment_reader.hpp>
#include <ono/detail/table/number.hpp>

namespace ono::detail::csv {

using Cells = std::vector<std::string_view>;

inline constexpr std::size_t npos = std::string_view::npos;
inline constexpr std::size_t max_line_bytes = 10'000;
inline constexpr std::string_view blanks = " \t";

inline std::string_view trimmed(std::string_view text, std::string_view padding = blanks) {
  const std::size_t first = text.find_first_not_of(padding);
  return first == npos ? "" : text.substr(first, text.find_last_not_of(padding) + 1 - first);
}

/// A piece of the file for a message: short, printable and in quotes.
inline std::string excerpt(std::string_view text) {
  constexpr std::size_t max_length = 40;
  std::string result = "\"";
  const std::string_view shown = text.substr(0, max_length);
  const auto byte = [&](std::size_t i) {
    return i < shown.size() ? static_cast<unsigned char>(shown[i]) : 0;
  };
  for (std::size_t i = 0; i < shown.size(); ++i) {
    // U+00A1 to U+04FF have the signs of units and the Greek and Cyrillic letters, and U+2080 to U+2BFF the
    // subscripts and symbols. Neither range has controls.
    const bool is_short =
        byte(i) >= 0xC2 && byte(i) <= 0xD3 && byte(i + 1) >= (byte(i) == 0xC2 ? 0xA1 : 0x80);
    const bool is_symbol =
        byte(i) == 0xE2 && byte(i + 1) >= 0x82 && byte(i + 1) <= 0xAF && (byte(i + 2) & 0xC0) == 0x80;
    if ((is_short && byte(i + 1) <= 0xBF) || is_symbol) {
      result += shown.substr(i, is_symbol ? 3 : 2);
      i += is_symbol ? 2 : 1;
    } else {
      result += shown[i] == '\t' || (shown[i] >= ' ' && shown[i] <= '~') ? shown[i] : '?';
    }
  }
  return result + (text.size() > max_length ? "...\"" : "\"");
}

/// A line that is not blank.
struct Line {
  std::string_view file;
  std::size_t number = 0;
  std::string_view text;  ///< Without outer blanks, a comment mark before it or a comment after it.
  bool comment = false;
  bool after_gap = false;  ///< Whether a blank line comes just before it.
  std::string_view raw{};  ///< All of it.

  template <class... Parts>
  [[noreturn]] void refuse(const Parts&... parts) const {
    throw std::invalid_argument(message(file, ", line ", number, ": ", parts...));
  }
};

/// Whether the text starts with what a spreadsheet writes for a failed formula, which is no comment.
inline bool starts_with_error(std::string_view text) {
  constexpr std::array<std::string_view, 9> errors{"#N/A",   "#NV",   "#DIV/0!", "#VALUE!", "#WERT!",
                                                   "#NAME?", "#NUM!", "#NULL!",  "#REF!"};
  return std::any_of(errors.begin(), errors.end(), [text](auto error) { return text.starts_with(error); });
}

inline std::string_view without_trailing_comment(std::string_view text) {
  bool quoted = false;
  for (std::size_t i = 0; i + 1 < text.size(); ++i) {
    quoted = quoted != (text[i] == '"');
    const bool after_blank = text[i] == ' ' || text[i] == '\t';
    if (!quoted && after_blank && (text[i + 1] == '#' || text[i + 1] == '!') &&
        !starts_with_error(text.substr(i + 1))) {
      return trimmed(text.substr(0, i));
    }
  }
  return text;
}

/// Hands out the lines of a text, passing over those that are blank, empty cells or a Markdown fence.
class Lines {
 public:
  Lines(std::string_view text, std::string_view file) : rest_(text), file_(file) {}

  std::optional<Line> next() {
    const std::size_t last = number_;
    while (!rest_.empty()) {
      const std::size_t end = std::min(rest_.find('\n'), rest_.size());
      Line line{file_, ++number_, trimmed(rest_.substr(0, end))};
      line.raw = rest_.substr(0, end);
      rest_.remove_prefix(std::min(end + 1, rest_.size()));
      if (line.text.starts_with("END_DATA")) {  // WOCE's files may go on with prose.
        rest_ = {};
        break;
      }
      if (line.text.size() > max_line_bytes) {
        line.refuse("longer than ", max_line_bytes, " bytes; write each row on a line of its own");
      }
      if (line.text.find_first_not_of(" \t,;|\"") == npos || line.text.starts_with("```")) {
        continue;
      }
      const std::string_view start = line.text.substr(line.text.starts_with('"') ? 1 : 0);
      line.comment = (start.find_first_of("#%!") == 0 || start.starts_with("//")) &&
                     !starts_with_error(start) && !start.starts_with("#\"");
      line.text = line.comment ? trimmed(start, "#%!/ \t") : without_trailing_comment(line.text);
      line.after_gap = number_ > last + 1;
      return line;
    }
    return std::nullopt;
  }

 private:
  std::string_view rest_;
  std::string_view file_;
  std::size_t number_ = 0;
};

/// The first of the characters that stands outside double quotes.
inline std::size_t find_unquoted(std::string_view text, std::string_view characters) {
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    quoted = quoted != (text[i] == '"');
    if (!quoted && std::find(characters.begin(), characters.end(), text[i]) != characters.end()) {
      return i;
    }
  }
  return npos;
}

/// What separates the cells of a line: ';', '|', ',' or, for any blanks, ' '.
inline char separator_of(std::string_view text) {
  // Among many tabs, a comma or a semicolon is part of some name.
  const auto count = [text](char c) { return std::count(text.begin(), text.end(), c); };
  if (count('\t') > 2 * (count(',') + count(';') + count('|'))) {
    return ' ';
  }
  if (const std::size_t at = find_unquoted(text, ";|"); at != npos) {
    return text[at];
  }
  if (const std::size_t tab = text.find('\t');
      tab != npos && !text.substr(0, tab).ends_with(',') && moment_in(text.substr(0, tab))) {
    return ' ';
  }
  // The comma of "June 13, 2024" separates nothing.
  for (std::size_t blank = text.find(' ', text.find(", ")); blank != npos;
       blank = text.find(' ', blank + 1)) {
    const std::string_view next = text.substr(blank + 1, text.find(' ', blank + 1) - blank - 1);
    if (is_letter(text.front()) && text[blank - 1] != ',' && !next.starts_with('+') && is_number(next) &&
        moment_in(text.substr(0, blank))) {
      return ' ';
    }
  }
  // Beside blanks, a comma between two digits is a decimal mark, as in "1,5 2,5", unless it borders on a
  // time.
  bool borders = false;
  bool splits_numbers = false;
  const bool may_have_time = text.find(',') != npos && text.find_first_of(blanks) != npos;
  for (std::size_t start = 0, end = 0; may_have_time && end != npos; start = end + 1) {
    end = text.find(',', start);
    const std::string_view piece = trimmed(text.substr(start, end - start));
    const std::size_t blank = piece.find_first_of(blanks);
    borders = borders || moment_in(piece);
    splits_numbers = splits_numbers || (blank != npos && is_number(piece.substr(0, blank)) &&
                                        is_number(trimmed(piece.substr(blank))));
  }
  if (borders && !splits_numbers) {
    return ',';
  }
  const bool has_blanks = find_unquoted(text, blanks) != npos;
  for (std::size_t at = find_unquoted(text, ","); at != npos; at = find_unquoted(text, ",")) {
    if (!has_blanks || at == 0 || at + 1 == text.size() || !is_digit(text[at - 1]) ||
        !is_digit(text[at + 1])) {
      return ',';
    }
    text.remove_prefix(at + 1);
  }
  return ' ';
}

/// The cells of a line as the file has them, without padding and quotes. A run of blanks is one separator.
inline Cells cells_of(std::string_view text, char separator) {
  const bool by_blanks = separator == ' ';
  const char cut = by_blanks && text.find('\t') != npos ? '\t' : separator;
  Cells cells;
  for (std::size_t end = 0; end != npos; text.remove_prefix(end == npos ? 0 : end + 1)) {
    end = find_unquoted(text, {&cut, 1});
    const std::string_view cell = trimmed(text.substr(0, end));
    const bool quoted = cell.size() > 1 && cell.find_first_of("\"'") == 0 && cell.back() == cell.front();
    if (!by_blanks || !cell.empty()) {
      cells.push_back(quoted ? trimmed(cell.substr(1, cell.size() - 2)) : cell);
    }
  }
  return cells;
}

inline std::string_view text_over(const Cells& cells, std::size_t first, std::size_t count) {
  const std::string_view last = cells[first + count - 1];
  return count == 1
             ? last
             : std::string_view(cells[first].data(),
                                static_cast<std::size_t>(last.data() - cells[first].data()) + last.size());
}

/// How many cells from this one on make one date and time. A number ends one only as its year, or as a zone
/// that is not the last cell.
inline std::size_t length_of_moment(const Cells& cells, std::size_t first) {
  constexpr std::size_t longest = 7;  // As in Sat 1 Jun 2024 1:00 PM UTC.
  std::size_t length = 1;
  for (std::size_t count = 2; count <= longest && first + count <= cells.size() && !cells[first].empty() &&
                              !cells[first + count - 1].empty();
       ++count) {
    const std::string_view last = cells[first + count - 1];
    if (is_number(cells[first]) && !is_letter(cells[first + 1].front())) {
      break;
    }
    const std::optional<Moment> moment = moment_in(text_over(cells, first, count));
    const bool is_zone =
        last.size() == 5 && (last.starts_with('+') || last.starts_with("-0")) && first + count < cells.size();
    length = moment && (!is_number(last) || !moment->has_time || (moment->zone && is_zone)) ? count : length;
  }
  return length;
}

/// The same cells with each date and its time made one. `columns` gets the place among them of each of the
/// file's.
inline Cells split(std::string_view text, char separator, std::vector<std::size_t>* columns = nullptr) {
  const Cells apart = cells_of(text, separator);
  const bool has_only_numbers = text.find_first_not_of("0123456789+-.,;|eE \t") == npos;
  Cells cells;
  for (std::size_t first = 0, count = 1; first < apart.size(); first += count) {
    count = has_only_numbers ? 1 : length_of_moment(apart, first);
    if (columns != nullptr) {
      columns->insert(columns->end(), count, cells.size());
    }
    cells.push_back(text_over(apart, first, count));
  }
  return cells;
}

inline bool is_whole(std::string_view cell) {
  return !cell.empty() && std::all_of(cell.begin(), cell.end(), is_digit);
}

/// Whether a cell says that its value is missing.
inline bool is_missing(std::string_view cell) {
  constexpr std::array<std::string_view, 13> words{"",     "na",   "n/a", "#n/a", "#nv", "nan", "-nan",
                                                   "null", "none", "-",   "--",   "?",   "."};
  return cell.size() <= 4 && std::find(words.begin(), words.end(), lower_case(cell)) != words.end();
}

/// The number of cells up to the last one that is not empty.
inline std::size_t filled_width(const Cells& cells) {
  const auto last = std::find_if(cells.rbegin(), cells.rend(), [](auto cell) { return !cell.empty(); });
  return static_cast<std::size_t>(cells.rend() - last);
}

}  // namespace ono::detail::csv
