#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ono/detail/samples/cells.hpp>
#include <ono/detail/samples/number.hpp>
#include <ono/detail/text/require.hpp>

namespace ono::detail::csv {

inline constexpr std::size_t max_preamble_lines = 10'000;

/// Which of a table's columns hold x and u.
struct Columns {
  std::size_t x = 0;
  std::size_t u = 1;
  std::size_t width = 2;
  bool named = false;  ///< A header says so.
};

/// Where the table starts in a file, and how its rows are read.
struct Layout {
  std::size_t first_line = 0;
  char separator = ',';
  Columns columns;
};

/// A header in lower case and without units: "X (m), U [m/s]" becomes "x , u ".
inline std::string bare_names(std::string_view text) {
  std::string names;
  int depth = 0;
  for (const char c : text) {
    depth += c == '(' || c == '[' ? 1 : 0;
    if (depth == 0) {
      names += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    depth -= depth > 0 && (c == ')' || c == ']') ? 1 : 0;
  }
  return names;
}

/// The columns that a line names x and u, once each. Of two columns, one name is enough.
inline std::optional<Columns> named_columns(std::string_view text) {
  const std::string bare = bare_names(text);
  const Cells names = split(bare, separator_of(bare));
  const std::size_t width = filled_width(names);
  const auto column = [&names](std::string_view name) {
    const auto at = static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
    return std::count(names.begin(), names.end(), name) == 1 ? at : npos;
  };
  const std::size_t x = column("x");
  const std::size_t u = column("u");
  if (x != npos && u != npos) {
    return Columns{x, u, width, true};
  }
  // A title such as "Profile x" names nothing, so a lone name needs a real separator.
  if (width == 2 && x != u && (separator_of(bare) != ' ' || bare.find('\t') != npos)) {
    return x != npos ? Columns{x, 1 - x, width, true} : Columns{1 - u, u, width, true};
  }
  return std::nullopt;
}

/// A line above the first intact row: a title, a comment, a header or a damaged row.
struct PreambleLine {
  Line line;
  std::optional<Columns> columns;
};

using Preamble = std::vector<PreambleLine>;

/// The last header that is as wide as the row.
inline Preamble::const_iterator find_header(const Preamble& preamble, const Cells& row) {
  const std::size_t filled = filled_width(row);
  const auto found = std::find_if(preamble.rbegin(), preamble.rend(), [&](const PreambleLine& above) {
    return above.columns && above.columns->width >= filled && above.columns->width <= row.size();
  });
  return found == preamble.rend() ? preamble.end() : found.base() - 1;
}

/// Below a header, the table starts at the first number, so that a damaged row cannot pass for a title.
inline Layout layout_below(Preamble::const_iterator header, const Preamble& preamble, const Line& row) {
  const char separator = separator_of(row.text);
  const auto first = std::find_if(header + 1, preamble.end(), [separator](const PreambleLine& above) {
    const Cells cells = split(above.line.text, separator);
    return !above.line.comment && std::any_of(cells.begin(), cells.end(), is_number);
  });
  return {first == preamble.end() ? row.number : first->line.number, separator, *header->columns};
}

/// Without a header there are two columns, and the lines just above that resemble rows count as rows.
inline Layout unnamed_layout(const Preamble& preamble, const Line& row) {
  const char separator = separator_of(row.text);
  const Cells cells = split(row.text, separator);
  const auto count = std::count_if(cells.begin(), cells.end(), is_number);
  if (count != 2) {
    row.refuse(count, " columns, and no header names one x and one u; add such a header",
               separator == ',' ? ", or separate numbers that have decimal commas by semicolons" : "");
  }
  const auto x =
      static_cast<std::size_t>(std::find_if(cells.begin(), cells.end(), is_number) - cells.begin());
  const std::size_t width = filled_width(cells);
  Layout layout{row.number, separator, {x, width - 1, width}};
  for (auto above = preamble.end(); above != preamble.begin();) {
    --above;
    if (above->line.comment) {
      continue;
    }
    const Cells words = split(above->line.text, separator);
    const bool has_x = words.size() > x && is_number(words[x]);
    const bool has_u = words.size() >= width && is_number(words[width - 1]);
    if (filled_width(words) <= width ? !has_x && !has_u : !has_x || !has_u) {
      break;
    }
    layout.first_line = above->line.number;
  }
  return layout;
}

[[noreturn]] inline void refuse_without_rows(const Preamble& preamble, std::string_view name) {
  constexpr const char* remedy = "; write one x and one u on each line, or name those columns in a header";
  require(!preamble.empty(), name, ": the file is empty", remedy);
  for (const PreambleLine& above : preamble) {
    const Cells cells = split(above.line.text, separator_of(above.line.text));
    const auto numbers = std::count_if(cells.begin(), cells.end(), is_number);
    if (!above.line.comment && numbers > 0) {
      above.line.refuse(excerpt(above.line.text), numbers == 1 ? " has only one number" : " has text in it",
                        ", and no row of two numbers follows", remedy);
    }
  }
  preamble.back().line.refuse("no numbers up to here", remedy);
}

/// Finds the table by its first row with two numbers. Text beside them needs a header.
inline Layout find_layout(Lines lines, std::string_view name) {
  Preamble preamble;
  for (auto line = lines.next(); line && preamble.size() <= max_preamble_lines; line = lines.next()) {
    const Cells cells = split(line->text, separator_of(line->text));
    const auto numbers = std::count_if(cells.begin(), cells.end(), is_number);
    if (!line->comment && numbers >= 2) {
      if (const auto header = find_header(preamble, cells); header != preamble.end()) {
        return layout_below(header, preamble, *line);
      }
      if (numbers + std::count(cells.begin(), cells.end(), "") == std::ssize(cells)) {
        return unnamed_layout(preamble, *line);
      }
    }
    preamble.push_back({*line, named_columns(line->text)});
  }
  refuse_without_rows(preamble, name);
}

}  // namespace ono::detail::csv
