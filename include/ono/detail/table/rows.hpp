#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/table/columns.hpp>
#include <ono/detail/table/marks.hpp>
#include <ono/detail/table/record.hpp>
#include <ono/io/basics/read_options.hpp>

namespace ono::detail::csv {

/// Reads the rows of one table, and holds them to one decimal mark.
class RowReader {
 public:
  RowReader(const Table& table, const Columns& columns, const ReadOptions& options)
      : x_(columns.x == npos ? npos : table.header.cell(columns.x)),
        u_(table.header.cell(columns.u)),
        fields_(table.header.fields),
        flags_(flags_of(fields_, columns.u)),
        width_(table.header.width()),
        date_parts_(columns.date_parts),
        separator_(table.separator),
        options_(options) {}

  /// There is none if a value is flagged as bad, or is missing and such rows are to be left out.
  std::optional<Row> read(const Line& line, const Cells& cells) {
    const auto cell = [&](std::size_t column) { return column < cells.size() ? cells[column] : ""; };
    const bool short_row = separator_ == ' ' && cells.size() < width_;
    const bool skips = options_.skip_missing || !options_.markers.empty();
    if (skips && (short_row || (x_ != npos && is_missing(cell(x_))) || is_missing(cell(u_)))) {
      return std::nullopt;
    }
    // Between blanks an empty cell leaves no trace, so a short row might have lost any of its columns.
    if (short_row) {
      line.refuse("a cell is empty or missing in ", excerpt(line.text), remedy_if_missing);
    }
    for (const std::size_t flag : flags_) {
      if (const auto code = number_in(cell(fields_[flag].column));
          code && fields_[flag].heading.rejects(code->value)) {
        return std::nullopt;
      }
    }
    if (filled_width(cells) > width_) {
      line.refuse(excerpt(line.text), " has ", filled_width(cells), " cells, but the table has ", width_,
                  " columns", remedy);
    }
    const std::optional<Moment> moment =
        date_parts_.empty() ? moment_in(cell(x_)) : moment_in_parts(line, cells);
    if (has_times_.value_or(moment.has_value()) != moment.has_value()) {
      line.refuse("x is ", excerpt(cell(x_)), ", unlike the ", moment ? "numbers" : "times", " above it",
                  remedy);
    }
    has_times_ = moment.has_value();
    const double x = moment || x_ == npos ? 0 : number(line, "x", cell(x_), x_marks_);
    const double u = number(line, "u", cell(u_), u_marks_);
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

  /// The other column may speak for decimals, and so may the separator: commas go with semicolons, and points
  /// with the rest.
  void require_certain_marks() const {
    for (const Marks& marks : {x_marks_, u_marks_}) {
      marks.require_certain(x_marks_.certain || u_marks_.certain ||
                            (marks.mark == ',') == (separator_ == ';' && width_ > 1));
    }
  }

 private:
  static constexpr const char* remedy = "; correct the line, or start it with # to leave it out";
  static constexpr const char* remedy_if_missing =
      "; correct the line, or leave such rows out with --skip-missing";

  /// It is spelled out, and read like any other.
  Moment moment_in_parts(const Line& line, const Cells& cells) const {
    constexpr std::array<std::string_view, 6> before{"", "-", "-", "T", ":", ":"};
    const bool compact = date_parts_.size() == 2;
    std::string text;
    for (std::size_t k = 0; k < date_parts_.size(); ++k) {
      std::string part(date_parts_[k] < cells.size() ? cells[date_parts_[k]] : "");
      const std::size_t digits = std::min(part.find_first_of(".,:"), part.size());
      if (k == 0 && digits == 2 && is_whole(part)) {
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
                  is_missing(cell) ? remedy_if_missing
                  : has_unit(cell) ? "; move the unit to the header"
                                   : remedy);
    }
    marks.add(*parsed, line, cell, first_marks_);
    return parsed->value;
  }

  std::size_t x_;  // Their cells.
  std::size_t u_;
  const std::vector<Header::Field>& fields_;
  std::vector<std::size_t> flags_;  // The fields with those of u.
  std::size_t width_;
  std::vector<std::size_t> date_parts_;
  char separator_;
  const ReadOptions& options_;
  std::optional<bool> has_times_;
  Marks x_marks_;
  Marks u_marks_;
  Marks first_marks_;
};

}  // namespace ono::detail::csv
