#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ono/detail/table/layout_finder.hpp>

namespace ono::detail::csv {

inline constexpr std::size_t max_preamble_lines = 10'000;

[[noreturn]] inline void refuse_without_rows(const Preamble& preamble, std::string_view name) {
  constexpr const char* remedy =
      "; write one x and one u on each line, name those columns in a header, or give --columns X,U";
  require(!preamble.empty(), name, ": the file is empty", remedy);
  for (const Line& above : preamble) {
    const Cells cells = split(above.text, separator_of(above.text));
    const auto numbers = std::count_if(cells.begin(), cells.end(), is_value);
    const bool is_time_like = std::count_if(cells[0].begin(), cells[0].end(), is_digit) >= 2 &&
                              cells[0].find_first_of("-/:.") != npos;
    if (!above.comment && cells.size() > 1 && is_time_like && !is_value(cells[0])) {
      above.refuse(excerpt(cells[0]),
                   " is neither a number nor a time in a known format; write it like 2024-06-13 23:30:00");
    }
    if (!above.comment && numbers > 0) {
      above.refuse(excerpt(above.text),
                   numbers == 1 ? std::any_of(cells.begin(), cells.end(), is_number) ? " has only one number"
                                                                                     : " has only a time"
                                : " has text in it",
                   ", and no row of two numbers follows", remedy,
                   cells.size() == 1 ? ". For values without x, give --spacing" : "");
    }
  }
  preamble.back().refuse("no numbers up to here", remedy);
}

/// Whether the next lines have values in the same cells as this one.
inline bool recurs(const Cells& cells, Lines lines) {
  constexpr int checked = 3;  // No title has so many lines of one pattern.
  for (int k = 0; k < checked; ++k) {
    const std::optional<Line> line = lines.next();
    const Cells next = line ? split(line->text, separator_of(line->text)) : Cells();
    if (!std::equal(cells.begin(), cells.end(), next.begin(), next.end(),
                    [](auto p, auto q) { return is_value(p) == is_value(q); })) {
      return false;
    }
  }
  return true;
}

/// A table of values without x starts at the first number in their column.
inline Layout find_values(Lines lines, std::string_view name, std::string_view choice) {
  const bool by_number = Header::is_whole(choice) && choice.size() < 6 && choice != "0";
  std::size_t column = choice.empty() ? 0 : by_number ? std::stoul(std::string(choice)) - 1 : npos;
  std::size_t names_above = 0;
  while (const std::optional<Line> line = lines.next()) {
    // With one column, a comma is a decimal mark.
    const char separator = choice.empty() ? ';' : separator_of(without_units(line->text));
    const Cells cells = split(line->text, separator);
    if (!line->comment && column < cells.size() &&
        (is_number(cells[column]) || (!cells[column].empty() && is_missing(cells[column])))) {
      if (choice.empty() && names_above > 1 && names_above == cells_of(line->text, ',').size()) {
        line->refuse("there are ", names_above, " columns; with --spacing, choose one with --columns U");
      }
      return {line->number, separator, {npos, column, choice.empty() ? 1 : cells.size(), true}};
    }
    const std::string bare = without_units(line->text);
    const Cells names = cells_of(bare, separator);
    names_above = cells_of(bare, ',').size();
    const auto found = std::find_if(names.begin(), names.end(),
                                    [&](auto word) { return lower_case(word) == lower_case(choice); });
    column = found != names.end() && !choice.empty() && !by_number
                 ? static_cast<std::size_t>(found - names.begin())
                 : column;
  }
  refuse(name, ": with --spacing there must be one column of numbers, or else one that --columns U names");
}

/// Finds the table by its first row with two values.
inline Layout find_layout(Lines lines, std::string_view name, std::string_view choice, Assumptions& assumed) {
  constexpr int most_trials = 100;  // Each reads all lines above it again.
  Preamble preamble;
  int trials = 0;
  for (auto line = lines.next(); line && preamble.size() <= max_preamble_lines; line = lines.next()) {
    const Cells cells = split(line->text, separator_of(line->text));
    if (!line->comment && std::count_if(cells.begin(), cells.end(), is_value) >= 2 &&
        ++trials <= most_trials) {
      Assumptions its_own;
      if (const auto layout = LayoutFinder(preamble, *line, its_own).find(choice, recurs(cells, lines))) {
        assumed = its_own;
        return *layout;
      }
    }
    preamble.push_back(*line);
  }
  refuse_without_rows(preamble, name);
}

}  // namespace ono::detail::csv
