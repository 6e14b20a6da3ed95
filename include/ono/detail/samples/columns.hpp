#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ono/detail/samples/cells.hpp>

// Which columns of a table hold x and u.
namespace ono::detail::csv {

struct Columns {
  std::size_t x = 0;
  std::size_t u = 1;
  std::size_t width = 2;
  bool named = false;  ///< A header or the user says so.
};

inline std::string lower_case(std::string_view text) {
  std::string lower(text);
  std::transform(lower.begin(), lower.end(), lower.begin(),
                 [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; });
  return lower;
}

/// Whether a cell says that its value is missing.
inline bool is_missing(std::string_view cell) {
  constexpr std::array<std::string_view, 13> words{"",     "na",   "n/a", "#n/a", "#nv", "nan", "-nan",
                                                   "null", "none", "-",   "--",   "?",   "."};
  return cell.size() <= 4 && std::find(words.begin(), words.end(), lower_case(cell)) != words.end();
}

/// A header without units: "X (m), U [m/s]" becomes "X , U ".
inline std::string without_units(std::string_view text) {
  std::string names;
  int depth = 0;
  for (const char c : text) {
    depth += c == '(' || c == '[' ? 1 : 0;
    if (depth == 0) {
      names += c;
    }
    depth -= depth > 0 && (c == ')' || c == ']') ? 1 : 0;
  }
  return names;
}

/// A line above the table as a name for each cell of its first row, if it has as many.
class Header {
 public:
  Header() = default;

  Header(std::string_view text, const Line& row, const Cells& cells) {
    const std::string bare = without_units(text);
    const char separator = separator_of(bare);
    const Cells words = split(bare, separator);
    names_.assign(words.begin(), words.begin() + static_cast<std::ptrdiff_t>(filled_width(words)));
    // A title such as "Profile x" names nothing, so a lone name needs a real separator.
    separated_ = separator != ' ' || bare.find('\t') != npos || bare.find('"') != npos;
    const std::size_t filled = filled_width(cells);
    const auto both = [](std::string_view cell) {
      return cell.find(':') != npos && cell.find_first_of(" \t,;") != npos && moment_in(cell);
    };
    const auto moment = std::find_if(cells.begin(), cells.end(), both) - cells.begin();
    if (names_.size() == cells.size() + 1 && moment < std::ssize(cells)) {
      names_.erase(names_.begin() + moment + 1);  // The date and the time have a name each.
    } else if (names_.size() + 1 == filled && is_whole(cells[0]) &&
               (row.text.starts_with('"') || (separated_ && filled > 2) ||
                (find("x") != npos && find("u") != npos))) {
      names_.insert(names_.begin(), "");  // R gives its row names no name.
    }
    if (names_.size() < filled || names_.size() > cells.size()) {
      names_.clear();
    }
  }

  static bool is_whole(std::string_view cell) {
    return !cell.empty() && std::all_of(cell.begin(), cell.end(), is_digit);
  }

  std::size_t width() const { return names_.size(); }
  std::string_view name(std::size_t column) const {
    return column < width() ? std::string_view(names_[column]) : "";
  }

  /// The one column of this name, in any letter case.
  std::size_t find(std::string_view wanted) const {
    const std::string lower = lower_case(trimmed(without_units(wanted)));
    const auto same = [&](const std::string& name) { return lower_case(name) == lower; };
    const auto found = std::find_if(names_.begin(), names_.end(), same);
    return std::count_if(names_.begin(), names_.end(), same) == 1
               ? static_cast<std::size_t>(found - names_.begin())
               : npos;
  }

  /// Whether the first column is one of row numbers, as pandas and R write it.
  bool starts_with_row_numbers() const {
    return width() > 2 &&
           (names_[0].empty() || find("unnamed: 0") == 0 || find("index") == 0 || find("row") == 0);
  }

  /// The columns that it calls x and u. Of two, one name is enough.
  std::optional<Columns> named_columns() const {
    const std::size_t x = find("x");
    const std::size_t u = find("u");
    const std::size_t first = starts_with_row_numbers() ? 1 : 0;
    if (x != npos && u != npos) {
      return Columns{x, u, width(), true};
    }
    if (width() == first + 2 && x != u && separated_) {
      return x != npos ? Columns{x, 2 * first + 1 - x, width(), true}
                       : Columns{2 * first + 1 - u, u, width(), true};
    }
    return std::nullopt;
  }

  /// For a message.
  std::string list(const Cells& cells) const {
    constexpr std::size_t most = 30;
    std::string text;
    for (std::size_t column = 0; column < std::min(std::max(width(), filled_width(cells)), most); ++column) {
      text += joined(column == 0 ? "" : ", ", column + 1,
                     name(column).empty() ? " with " + excerpt(cells[column]) : " " + excerpt(name(column)));
    }
    return text;
  }

 private:
  std::vector<std::string> names_;
  bool separated_ = false;
};

}  // namespace ono::detail::csv
