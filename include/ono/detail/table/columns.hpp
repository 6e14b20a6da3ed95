#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ono/detail/table/cells.hpp>

// Which columns of a table hold x and u.
namespace ono::detail::csv {

struct Columns {
  std::size_t x = 0;
  std::size_t u = 1;
  std::size_t width = 2;
  bool named = false;    ///< A header or the user says so.
  bool is_time = false;  ///< The header calls x a time.

  /// If x is a date in several columns of numbers: those from the year down to the second, as far as there
  /// are any. Or else those of a compact date and its time.
  std::vector<std::size_t> date_parts{};
};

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

  /// `columns` has the cell for each of the file's columns.
  Header(std::string_view text, const Line& row, const Cells& cells,
         const std::vector<std::size_t>& columns) {
    const std::string bare = without_units(text);
    const char separator = separator_of(bare);
    const Cells words = cells_of(bare, separator);
    names_.assign(words.begin(), words.begin() + static_cast<std::ptrdiff_t>(filled_width(words)));
    // A title such as "Profile x" names nothing, so a lone name needs a real separator.
    separated_ = separator != ' ' || bare.find('\t') != npos || bare.find('"') != npos;
    const std::size_t filled = filled_width(cells);
    if (names_.size() > cells.size() && names_.size() <= columns.size()) {
      give_each_cell_one_name(columns);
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
    if (found == names_.end() && aliases_.contains(lower)) {
      return aliases_.at(lower);
    }
    return std::count_if(names_.begin(), names_.end(), same) == 1
               ? static_cast<std::size_t>(found - names_.begin())
               : npos;
  }

  /// Whether it names fewer columns than the file seems to have, since a date and its time are one.
  bool counts_cells() const { return width() > 0 && aliases_.empty(); }

  bool calls_a_time(std::size_t column) const {
    const std::string lower = lower_case(name(column));
    return lower == "t" || lower.find("time") != npos || lower.find("date") != npos;
  }

  /// See `Columns`. Buoy centres write MM for the month and mm for the minute, in that order.
  std::vector<std::size_t> date_parts(const Cells& cells) const {
    constexpr std::array<std::string_view, 6> spellings{" year yyyy yy yr ",     " month mm mo mon ",
                                                        " day dd dy ",           " hour hh hr ",
                                                        " minute mm mn min mi ", " second ss sec seconds "};
    std::vector<std::size_t> parts;
    for (const std::string_view words : spellings) {
      std::size_t column = 0;
      for (; column < width() && (words.find(" " + lower_case(name(column)) + " ") == npos ||
                                  std::count(parts.begin(), parts.end(), column) > 0);
           ++column) {
      }
      if (column == width()) {
        break;
      }
      parts.push_back(column);
    }
    constexpr std::size_t compact_date = 8;
    const std::size_t date = find("date");
    const auto is_date = [](std::string_view cell) {
      const std::optional<Moment> moment = moment_in(cell);
      return moment ? !moment->has_time : is_whole(cell) && cell.size() == compact_date;
    };
    if (date != npos && find("time") != npos && date != find("time") && is_date(cells[date])) {
      return {date, find("time")};
    }
    return parts.size() >= 3 ? parts : std::vector<std::size_t>();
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

  /// For a message, by the numbers of the file's columns.
  std::string list(const Cells& cells, const std::vector<std::size_t>& columns) const {
    constexpr std::size_t most = 30;
    std::string text;
    for (std::size_t column = 0; column < std::min(std::max(width(), filled_width(cells)), most); ++column) {
      const auto own =
          static_cast<std::size_t>(std::find(columns.begin(), columns.end(), column) - columns.begin());
      text += joined(column == 0 ? "" : ", ", (counts_cells() ? column : own) + 1,
                     name(column).empty() ? " with " + excerpt(cells[column]) : " " + excerpt(name(column)));
    }
    return text;
  }

 private:
  /// The first of its columns names it, and the others find it too.
  void give_each_cell_one_name(std::vector<std::size_t> columns) {
    // "date time u" may stand over 1 Jun 2024 13:00 UTC 1.5.
    while (columns.size() > names_.size()) {
      columns.erase(std::adjacent_find(columns.begin(), columns.end()));
    }
    std::vector<std::string> firsts;
    for (std::size_t own = 0; own < names_.size(); ++own) {
      if (columns[own] == firsts.size()) {
        firsts.push_back(names_[own]);
      } else {
        aliases_[lower_case(names_[own])] = columns[own];
      }
    }
    names_ = std::move(firsts);
  }

  std::vector<std::string> names_;
  std::map<std::string, std::size_t> aliases_;
  bool separated_ = false;
};

}  // namespace ono::detail::csv
