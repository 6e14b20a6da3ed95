#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ono/detail/table/headings.hpp>

namespace ono::detail::csv {

/// Every column of a table, for a caller that picks by the names.
class AllColumns {
 public:
  AllColumns(Lines lines, std::string_view file) {
    Preamble preamble;
    std::optional<Line> line = lines.next();
    for (; line && !starts_table(*line, lines); line = lines.next()) {
      require(preamble.size() < max_preamble_lines, file, ": no rows of numbers in the first ",
              max_preamble_lines, " lines");
      preamble.push_back(*line);
    }
    require(line.has_value(), file,
            preamble.empty() ? ": the file is empty" : ": there are no rows of two or more numbers");
    const Line first = line.value_or(Line{});
    separator_ = separator_of(first.text);
    find_names(preamble, cells_in(first).size());
    values.resize(names.size());
    for (; line && line->text != "END_DATA"; line = lines.next()) {
      if (!line->comment) {
        add_row(*line);
      }
    }
  }

  std::vector<std::string> names;
  std::vector<std::vector<double>> values;

 private:
  /// Instruments write settings and positions with numbers above the table, but those do not go on alike.
  static bool starts_table(const Line& line, Lines rest) {
    const auto width_of = [](const Line& row) {
      const Cells cells = cells_of(row.text, separator_of(row.text));
      const bool is_setting = row.comment || row.text.starts_with('*') || row.text.find('=') != npos;
      return is_setting || std::count_if(cells.begin(), cells.end(), is_number) < 2 ? 0 : cells.size();
    };
    const std::size_t width = width_of(line);
    std::optional<Line> next = width > 0 ? rest.next() : std::nullopt;
    for (; next && next->comment; next = rest.next()) {
    }
    return width > 0 && (!next || cells_of(next->text, separator_of(line.text)).size() == width);
  }

  /// Between tabs, an empty cell keeps its place.
  Cells cells_in(const Line& line) const {
    const bool by_tabs =
        separator_ == ' ' && line.text.find('\t') != npos && cells_of(line.text, '\t').size() == names.size();
    return cells_of(line.text, by_tabs ? '\t' : separator_);
  }

  void find_names(const Preamble& preamble, std::size_t width) {
    constexpr std::string_view sea_bird = "name ";
    for (const Line& line : preamble) {
      if (line.comment && line.text.starts_with(sea_bird) && line.text.find('=') != npos) {
        names.emplace_back(trimmed(line.text.substr(line.text.find('=') + 1)));
      }
    }
    if (names.size() == width) {
      return;
    }
    names = headings_above(preamble, separator_, width);
  }

  void add_row(const Line& line) {
    const Cells cells = cells_in(line);
    if (filled_width(cells) > values.size() || (separator_ == ' ' && cells.size() < values.size())) {
      line.refuse(excerpt(line.text), " has ", filled_width(cells), " cells, but the table has ",
                  values.size(), " columns; correct the line, or start it with # to leave it out");
    }
    for (std::size_t j = 0; j < values.size(); ++j) {
      const std::optional<Number> number = j < cells.size() ? number_in(cells[j]) : std::nullopt;
      if (number && number->mark != 0 && number->mark != (mark_ = mark_ == 0 ? number->mark : mark_)) {
        line.refuse(excerpt(cells[j]), " has a '", number->mark, "', but other numbers a '", mark_,
                    "'; use one decimal mark and no thousands separators");
      }
      values[j].push_back(number ? number->value : std::numeric_limits<double>::quiet_NaN());
    }
  }

  char separator_ = ',';
  char mark_ = 0;
};

}  // namespace ono::detail::csv
