#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <ono/detail/table/cells.hpp>

// Sea-Bird's layouts as plain tables, with each row on the line that it had.
namespace ono::detail::csv {

/// Cells are eleven characters wide, and touch the one before them if they fill all of those.
inline Cells cells_of_sea_bird(std::string_view text, std::size_t count) {
  constexpr std::size_t width = 11;
  const Cells words = cells_of(text, ' ');
  Cells cells;
  for (std::string_view word : words) {
    for (; words.size() < count && word.size() > width; word.remove_prefix(cells.back().size())) {
      cells.push_back(word.substr(0, (word.size() - 1) % width + 1));
    }
    cells.push_back(word);
  }
  return cells;
}

inline void append_row(std::string& table, const Cells& cells, std::string_view separator) {
  for (const std::string_view& cell : cells) {
    table.append(&cell == cells.data() ? "" : separator).append(cell);
  }
}

/// A .cnv names its columns in lines like "# name 0 = prDM: Pressure [db]", and its rows follow "*END*". Any
/// cell may be the `bad_flag`, which in the column "flag" stands for the whole row.
inline std::string from_cnv(Lines lines) {
  std::string table;
  Cells names;
  std::string_view bad = "-9.990e-29";
  std::size_t number = 1;
  for (bool in_rows = false; const std::optional<Line> line = lines.next();) {
    table.append(line->number - std::exchange(number, line->number), '\n');
    const std::string_view value = trimmed(line->text.substr(line->text.find('=') + 1), " \t\",;");
    if (in_rows && !line->comment) {
      Cells cells = cells_of_sea_bird(line->text, names.size());
      if (cells.size() == names.size()) {
        const bool all_bad = names.back().starts_with("flag") && cells.back() == bad;
        std::replace_if(
            cells.begin(), cells.end(), [&](auto cell) { return all_bad || cell == bad; }, "NaN");
      }
      append_row(table, cells, " ");
    } else if (line->text.starts_with("*END*")) {
      in_rows = true;
      append_row(table += '"', names, "\",\"");
      table += '"';
    } else {
      line->comment && line->text.starts_with("name ") ? names.push_back(value) : void();
      bad = line->text.starts_with("bad_flag") ? value : bad;
      table.append("# ").append(line->text);
    }
  }
  return table;
}

/// A .btl has a line of names, and for each bottle its number, its date and its means, which end in "(avg)".
inline std::string from_btl(Lines lines) {
  constexpr std::string_view date = "Date";
  constexpr std::size_t to_year = 4;  // From the end of the month's name, past the day.
  std::string head;
  std::string rows;
  std::string_view names;
  std::size_t count = 0;
  std::size_t number = 1;
  while (const std::optional<Line> line = lines.next()) {
    (names.empty() ? head : rows).append(line->number - std::exchange(number, line->number), '\n');
    const std::string_view text = line->text;
    if (names.empty() && text.starts_with("Bottle") && text.find(date) != npos) {
      names = text.substr(text.find(date) + date.size());
      count = (names.size() + 5) / 11;
    } else if (!names.empty() && text.ends_with("(avg)")) {
      const std::size_t month_end = text.find(' ', text.find_first_not_of("0123456789 \t"));
      const std::size_t year_end = text.find(' ', std::min(month_end, text.size()) + to_year);
      const std::string_view means = text.substr(std::min(year_end, text.size()));
      append_row(rows, cells_of_sea_bird(means.substr(0, means.rfind('(')), count), " ");
    } else {
      (names.empty() ? head : rows).append("# ").append(text);
    }
  }
  append_row(head, cells_of_sea_bird(names, count), " ");
  return head + rows;
}

/// Any other text is left as it is.
inline std::string without_sea_bird_layout(std::string text, std::string_view file) {
  if (text.find("# name 0 =") != npos && text.find("\n*END*") != npos) {
    return from_cnv({text, file});
  }
  if (text.find("Bottle ") != npos && text.find("(avg)") != npos) {
    text = from_btl({text, file});
  }
  return text;
}

}  // namespace ono::detail::csv
