#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/table/cells.hpp>
#include <ono/detail/table/layout.hpp>
#include <ono/detail/table/number.hpp>
#include <ono/io/basics/read_options.hpp>

namespace ono::detail::csv {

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
  RowReader(const Layout& layout, const ReadOptions& options)
      : columns_(layout.columns), separator_(layout.separator), options_(options) {}

  /// There is none if a value is missing, and such rows are to be left out.
  std::optional<Row> read(const Line& line, const Cells& cells) {
    const auto cell = [&](std::size_t column) { return column < cells.size() ? cells[column] : ""; };
    const bool short_row = separator_ == ' ' && cells.size() < columns_.width;
    const bool skips = options_.skip_missing || !options_.markers.empty();
    if (skips &&
        (short_row || (columns_.x != npos && is_missing(cell(columns_.x))) || is_missing(cell(columns_.u)))) {
      return std::nullopt;
    }
    // Between blanks an empty cell leaves no trace, so a short row might have lost any of its columns.
    if (short_row) {
      line.refuse("a cell is empty or missing in ", excerpt(line.text), remedy_if_missing);
    }
    if (filled_width(cells) > columns_.width) {
      line.refuse(excerpt(line.text), " has ", filled_width(cells), " cells, but the table has ",
                  columns_.width, " columns", remedy);
    }
    const std::optional<Moment> moment =
        columns_.date_parts.empty() ? moment_in(cell(columns_.x)) : moment_in_parts(line, cells);
    if (has_times_.value_or(moment.has_value()) != moment.has_value()) {
      line.refuse("x is ", excerpt(cell(columns_.x)), ", unlike the ", moment ? "numbers" : "times",
                  " above it", remedy);
    }
    has_times_ = moment.has_value();
    const double x = moment || columns_.x == npos ? 0 : number(line, "x", cell(columns_.x), x_marks_);
    const double u = number(line, "u", cell(columns_.u), u_marks_);
    const auto marks = [&](double marker) { return u == marker || (x == marker && x != 0); };
    if (std::any_of(options_.markers.begin(), options_.markers.end(), marks)) {
      return std::nullopt;
    }
    if (moment) {
      moments.push_back(*moment);
    }
    return Row{x, u, line.number};
  }

  std::vector<Moment> moments;  // One for each row, if x is a time. Their x is still to be found.

  /// Refuses a column in which every mark could separate thousands, unless the other column or the
  /// separator speaks for decimals: commas go with semicolons, and points with the rest.
  void require_certain_marks() const {
    for (const Marks& marks : {x_marks_, u_marks_}) {
      const bool likely = x_marks_.certain || u_marks_.certain ||
                          (marks.mark == ',') == (separator_ == ';' && columns_.width > 1);
      if (marks.mark != 0 && !marks.certain && (!likely || marks.bare_hundreds)) {
        marks.line.refuse("the '", marks.mark, "' in ", excerpt(marks.cell),
                          " could mark decimals or thousands; remove thousands separators, or write this "
                          "number with a fourth decimal");
      }
    }
  }

 private:
  static constexpr const char* remedy = "; correct the line, or start it with # to leave it out";
  static constexpr const char* remedy_if_missing =
      "; correct the line, or leave such rows out with --skip-missing";

  /// It is spelled out, and read like any other.
  Moment moment_in_parts(const Line& line, const Cells& cells) const {
    constexpr std::array<std::string_view, 6> before{"", "-", "-", "T", ":", ":"};
    const bool compact = columns_.date_parts.size() == 2;
    std::string text;
    for (std::size_t k = 0; k < columns_.date_parts.size(); ++k) {
      std::string part(columns_.date_parts[k] < cells.size() ? cells[columns_.date_parts[k]] : "");
      const std::size_t digits = std::min(part.find_first_of(".,:"), part.size());
      if (k == 0 && digits == 2 && Header::is_whole(part)) {
        part = std::to_string(full_year(std::stoi(part)));
      }
      if (compact && k == 1 && part.find(':') == npos && digits != 4 && digits != 6) {
        line.refuse("the time ", excerpt(part), " is neither hhmm nor hhmmss; write it with colons");
      }
      text.append(compact && k == 1 ? "T" : before.at(k)).append(digits == 1 ? "0" : "").append(part);
    }
    std::optional<Moment> moment = MomentReader(text).read();
    if (!moment) {
      line.refuse("the columns of the date give ", excerpt(text), ", which is none", remedy);
    }
    moment->text = moment->zone_name = {};
    return *moment;
  }

  double number(const Line& line, const char* column, std::string_view cell, Marks& marks) {
    if (cell.empty()) {
      line.refuse("the cell for ", column, " is empty", remedy_if_missing);
    }
    const std::optional<Number> parsed = number_in(cell);
    if (!parsed || !is_finite(parsed->value)) {
      line.refuse(column, " is ", excerpt(cell), ", which is not a ", parsed ? "finite " : "", "number",
                  *column == 'x' && !parsed ? " or a time" : "",
                  is_missing(cell) ? remedy_if_missing : remedy);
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
  const ReadOptions& options_;
  std::optional<bool> has_times_;
  Marks x_marks_;
  Marks u_marks_;
};

}  // namespace ono::detail::csv
