#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/samples/cells.hpp>
#include <ono/detail/samples/layout.hpp>
#include <ono/detail/samples/number.hpp>
#include <ono/detail/text/require.hpp>

namespace ono::detail::csv {

struct Row {
  double x;
  double u;
  std::size_t line;
};

/// What the numbers of one column have shown of their decimal mark.
struct Marks {
  char mark = 0;
  Line line;  ///< The first line with a mark.
  std::string_view cell;
  bool certain = false;        ///< Some mark cannot separate thousands.
  bool bare_hundreds = false;  ///< Some number like 500 has no mark, which makes 1.000 beside it suspect.
};

/// Reads the rows of one table, and holds them to one decimal mark.
class RowReader {
 public:
  explicit RowReader(const Layout& layout) : columns_(layout.columns), separator_(layout.separator) {}

  Row read(const Line& line) {
    const Cells cells = split(line.text, separator_);
    // Between blanks an empty cell leaves no trace, so a short row might have lost any of its columns.
    if (separator_ == ' ' && cells.size() < columns_.width) {
      line.refuse("a cell is empty or missing in ", excerpt(line.text), remedy);
    }
    if (filled_width(cells) > columns_.width) {
      line.refuse(excerpt(line.text), " has ", filled_width(cells), " cells, but the table has ",
                  columns_.width, " columns", remedy);
    }
    const double x = number(line, "x", columns_.x < cells.size() ? cells[columns_.x] : "", x_marks_);
    const double u = number(line, "u", columns_.u < cells.size() ? cells[columns_.u] : "", u_marks_);
    return {x, u, line.number};
  }

  /// Refuses a column in which every mark could separate thousands, unless the other column or the
  /// separator speaks for decimals: commas go with semicolons, and points with the rest.
  void require_certain_marks() const {
    for (const Marks& marks : {x_marks_, u_marks_}) {
      const bool likely = x_marks_.certain || u_marks_.certain || (marks.mark == ',') == (separator_ == ';');
      if (marks.mark != 0 && !marks.certain && (!likely || marks.bare_hundreds)) {
        marks.line.refuse("the '", marks.mark, "' in ", excerpt(marks.cell),
                          " could mark decimals or thousands; remove thousands separators, or write this "
                          "number with a fourth decimal");
      }
    }
  }

 private:
  static constexpr const char* remedy = "; correct the line, or start it with # to leave it out";

  double number(const Line& line, const char* column, std::string_view cell, Marks& marks) {
    if (cell.empty()) {
      line.refuse("the cell for ", column, " is empty", remedy);
    }
    const std::optional<Number> parsed = number_in(cell);
    if (!parsed || !is_finite(parsed->value)) {
      line.refuse(column, " is ", excerpt(cell), ", which is not a ", parsed ? "finite " : "", "number",
                  remedy);
    }
    if (parsed->mark == 0) {
      marks.bare_hundreds = marks.bare_hundreds || abs(parsed->value) >= 100;
      return parsed->value;
    }
    require_one_mark(line, cell, parsed->mark);
    if (marks.mark == 0) {
      marks = {parsed->mark, line, cell, false, marks.bare_hundreds};
    }
    marks.certain = marks.certain || !parsed->doubtful;
    return parsed->value;
  }

  void require_one_mark(const Line& line, std::string_view cell, char mark) const {
    const Marks& seen = x_marks_.mark != 0 ? x_marks_ : u_marks_;
    if (seen.mark != 0 && seen.mark != mark) {
      line.refuse(excerpt(cell), " has a '", mark, "', but ", excerpt(seen.cell), " on line ",
                  seen.line.number, " has a '", seen.mark,
                  "'; use one decimal mark and no thousands separators");
    }
  }

  Columns columns_;
  char separator_;
  Marks x_marks_;
  Marks u_marks_;
};

/// Disorder is the sign of swapped columns or of a stray row, unless a header vouches for x.
inline void require_monotone(const std::vector<Row>& rows, std::string_view name) {
  bool rises = false;
  bool falls = false;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    rises = rises || rows[i].x > rows[i - 1].x;
    falls = falls || rows[i].x < rows[i - 1].x;
    require(!rises || !falls, name, ", line ", rows[i].line, ": x turns back, from ", rows[i - 1].x, " to ",
            rows[i].x, "; sort the rows, or name the columns x and u in a header");
  }
}

/// Sorts by x, and keeps one of each set of equal rows.
inline void sort_and_merge(std::vector<Row>& rows, std::string_view name) {
  std::sort(rows.begin(), rows.end(),
            [](const Row& p, const Row& q) { return p.x < q.x || (p.x == q.x && p.line < q.line); });
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const Row& earlier = rows[i - 1];
    require(rows[i].x != earlier.x || rows[i].u == earlier.u, name, ", line ", rows[i].line,
            ": x = ", earlier.x, " has two values, u = ", rows[i].u, " here and u = ", earlier.u, " on line ",
            earlier.line, "; remove one, or write x with more digits");
  }
  rows.erase(std::unique(rows.begin(), rows.end(), [](const Row& p, const Row& q) { return p.x == q.x; }),
             rows.end());
}

/// The distinct rows of the table in a decoded text, by ascending x. There is at least one.
inline std::vector<Row> read_rows(std::string_view text, std::string_view name) {
  Lines lines(text, name);
  const Layout layout = find_layout(lines, name);
  RowReader reader(layout);
  std::vector<Row> rows;
  while (const std::optional<Line> line = lines.next()) {
    if (!line->comment && line->number >= layout.first_line) {
      rows.push_back(reader.read(*line));
    }
  }
  reader.require_certain_marks();
  if (!layout.columns.named) {
    require_monotone(rows, name);
  }
  sort_and_merge(rows, name);
  return rows;
}

}  // namespace ono::detail::csv
