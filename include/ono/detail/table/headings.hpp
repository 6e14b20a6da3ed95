#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <ono/detail/table/layout.hpp>

// The names of the columns of a table, with their units.
namespace ono::detail::csv {

/// Between blanks, units in brackets belong to the name before them.
inline std::vector<std::string> words_of(const Line& line, char separator) {
  std::vector<std::string> words;
  std::ptrdiff_t open = 0;
  for (const std::string_view cell : cells_of(line.text, separator)) {
    const bool has_units = separator == ' ' && !words.empty() && cell.find_first_of("([") == 0 &&
                           words.back().find_first_of("([") == npos;
    open > 0 || has_units ? void(words.back().append(" ").append(cell)) : void(words.emplace_back(cell));
    open += std::count_if(cell.begin(), cell.end(), [](char c) { return c == '(' || c == '['; }) -
            std::count_if(cell.begin(), cell.end(), [](char c) { return c == ')' || c == ']'; });
  }
  return words;
}

/// At least `width` of them, from the lines just above the table. They are empty if there is no header.
inline std::vector<std::string> headings_above(const Preamble& preamble, char separator, std::size_t width) {
  constexpr std::size_t most_above = 4;  // Names, units, a rule, and a row with a missing value.
  std::vector<std::string> names(width);
  std::vector<std::string> below;
  for (auto line = preamble.rbegin();
       line != preamble.rend() && static_cast<std::size_t>(line - preamble.rbegin()) < most_above; ++line) {
    std::vector<std::string> words = words_of(*line, separator);
    if (words.size() + 1 == width && line->text.starts_with('"')) {
      words.insert(words.begin(), "");  // R gives its row names no name.
    }
    if (words.size() < width || std::any_of(words.begin(), words.end(), is_number) ||
        line->text.find_first_not_of("-=|: \t") == npos) {
      continue;
    }
    if (!below.empty() && (line->comment || words.size() != below.size())) {
      break;
    }
    names.assign(words.size(), "");
    for (std::size_t j = 0; j < words.size(); ++j) {
      names[j] = words[j] + (below.empty() || below[j].empty() ? "" : " [" + below[j] + "]");
    }
    if (!std::exchange(below, words).empty()) {
      break;
    }
  }
  if (separator == ' ' && names.size() > width) {
    names.assign(width, "");  // It was a title.
  }
  return names;
}

}  // namespace ono::detail::csv
