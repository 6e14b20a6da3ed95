#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ono/detail/table/decode.hpp>
#include <ono/detail/table/header.hpp>
#include <ono/detail/table/sea_bird.hpp>

namespace ono::detail::csv {

/// Where the rows of a text begin, how they are cut into cells, and what their columns are called. Samples,
/// casts, transects and records are all read through it.
class Table {
 public:
  /// A line that has the `wanted` names is the header, wherever it stands. A row has two values or more,
  /// unless `one_will_do`.
  Table(std::string_view bytes, std::string_view its_file, const Cells& wanted, bool one_will_do = false)
      : file(its_file), text_(without_sea_bird_layout(decode(bytes, file), file)) {
    constexpr int most_trials = 100;  // Each reads all lines above it again.
    constexpr std::size_t most_above = 10'000;
    int trials = 0;
    Lines rest = lines();
    for (auto line = rest.next(); line && preamble.size() <= most_above; line = rest.next()) {
      if (may_be_row(*line) && values_in(*line) >= (one_will_do ? 1 : 2) && ++trials <= most_trials) {
        take(*line, separator_of(line->text), wanted);
        if (one_will_do && wanted.empty() && separator == ',' && !header.line) {
          take(*line, ';', wanted);  // In a lone column, a comma is a decimal mark.
        }
        if (starts_table(rest)) {
          find_damaged_rows();
          return;
        }
      }
      preamble.push_back(*line);
    }
    refuse_without_rows();
  }

  Table(const Table&) = delete;  // Its lines point into its text.

  Lines lines() const { return {text_, file}; }

  /// Each date and its time are one cell if they are `merged`. A run of tabs is one separator, unless the row
  /// would then be too short.
  Cells cells(const Line& line, bool merged = true) const {
    Cells found = merged ? split(line.text, separator) : cells_of(line.text, separator);
    if (tabs_keep_places_ && found.size() < (merged ? header.width() : header.cell_of.size())) {
      found = merged ? split(line.raw, '\t') : cells_of(line.raw, '\t');
      found.resize(std::max(found.size(), merged ? header.width() : header.cell_of.size()));
    }
    return found;
  }

  std::string_view file;
  std::vector<Line> preamble;  // The lines above `first`.
  Line first;                  // The first intact row.
  std::size_t first_line = 0;  // That of the first row, which may be damaged.
  char separator = ',';
  Header header;

 private:
  /// Instruments write their settings above the table, as "* Latitude 45 12" or "depth = 120".
  static bool may_be_row(const Line& line) {
    return !line.comment && !line.text.starts_with('*') &&
           line.text.find('=') >= std::min(line.text.find_first_of("0123456789"), line.text.size());
  }

  static std::ptrdiff_t values_in(const Line& line) {
    const Cells cells = split(line.text, separator_of(line.text));
    return std::count_if(cells.begin(), cells.end(), is_value);
  }

  static std::optional<Line> next_row(Lines& rest) {
    std::optional<Line> line = rest.next();
    for (; line && line->comment; line = rest.next()) {
    }
    return line;
  }

  /// Whether the next lines have values in the same cells as this one.
  static bool recurs(const Line& row, Lines rest) {
    constexpr int checked = 3;  // No title has so many lines of one pattern.
    const Cells cells = split(row.text, separator_of(row.text));
    const auto alike = [](auto p, auto q) {
      return is_value(p) == is_value(q) || is_missing(p) || is_missing(q);
    };
    int count = 0;
    for (auto line = next_row(rest); line && count < checked; line = next_row(rest), ++count) {
      const Cells next = split(line->text, separator_of(line->text));
      if (!std::equal(cells.begin(), cells.end(), next.begin(), next.end(), alike)) {
        return false;
      }
    }
    return count > 0;
  }

  void take(const Line& row, char its_separator, const Cells& wanted) {
    first = row;
    separator = its_separator;
    header = Header(preamble, row.text, separator, wanted);
    const bool has_tabs = separator == ' ' && row.raw.find('\t') != npos;
    if (has_tabs && !header.line) {
      const Header by_tabs(preamble, row.raw, '\t', wanted);
      header = by_tabs.line ? by_tabs : header;
    }
    tabs_keep_places_ = has_tabs && cells_of(row.raw, '\t').size() <= header.cell_of.size();
  }

  /// A line with numbers in it is rather a title if it has text too, or if other rows follow it.
  bool starts_table(Lines rest) const {
    if (recurs(first, rest)) {
      return true;
    }
    const Cells row = cells(first);
    const bool is_plain =
        std::all_of(row.begin(), row.end(), [](auto cell) { return is_value(cell) || is_missing(cell); });
    const std::optional<Line> next = next_row(rest);
    return (is_plain || header.is_wanted || (header.line && !next)) &&
           (!next || (values_in(*next) > 0 && (values_in(*next) < 2 || !recurs(*next, rest))));
  }

  /// Lines above the first intact row that resemble it count as rows, lest a damaged one pass for a title.
  void find_damaged_rows() {
    first_line = first.number;
    for (auto above = preamble.rbegin(); above != preamble.rend() && above->number > header.end; ++above) {
      const Cells row = cells(*above);
      const auto end = row.begin() + static_cast<std::ptrdiff_t>(std::min(row.size(), header.width()));
      const auto count = std::count_if(row.begin(), end, row.size() > 1 ? is_value : is_number);
      const bool is_empty = std::all_of(row.begin(), row.end(), is_missing);
      if (may_be_row(*above) && (is_empty || count >= (filled_width(row) > header.width() ? 2 : 1))) {
        first_line = above->number;
      } else if (!above->comment && !header.line) {
        return;
      }
    }
  }

  [[noreturn]] void refuse_without_rows() const {
    constexpr const char* remedy =
        "; write at least two numbers on each line, under a header that names them";
    require(!preamble.empty(), file, ": the file is empty", remedy);
    for (const Line& above : preamble) {
      const Cells cells = may_be_row(above) ? split(above.text, separator_of(above.text)) : Cells{""};
      const auto values = std::count_if(cells.begin(), cells.end(), is_value);
      if (const auto cell = std::find_if(cells.begin(), cells.end(), has_unit); cell != cells.end()) {
        above.refuse(excerpt(*cell), " has its unit in the cell; move the unit to the header");
      }
      if (cells.size() > 1 && !is_value(cells[0]) && cells[0].find_first_of("-/:.") != npos &&
          std::count_if(cells[0].begin(), cells[0].end(), is_digit) >= 2) {
        above.refuse(excerpt(cells[0]),
                     " is neither a number nor a time in a known format; write it like 2024-06-13 23:30:00");
      }
      if (values > 0) {
        const bool has_number = std::any_of(cells.begin(), cells.end(), is_number);
        above.refuse(excerpt(above.text),
                     values > 1   ? " has text in it"
                     : has_number ? " has only one number"
                                  : " has only a time",
                     ", and no row of two numbers follows", remedy,
                     cells.size() == 1 ? ". For values without x, give --spacing" : "");
      }
    }
    preamble.back().refuse("no numbers up to here", remedy);
  }

  std::string text_;
  bool tabs_keep_places_ = false;
};

}  // namespace ono::detail::csv
