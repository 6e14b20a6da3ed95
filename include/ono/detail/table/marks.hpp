#pragma once

#include <cmath>
#include <string_view>

#include <ono/detail/table/cells.hpp>

namespace ono::detail::csv {

/// What the numbers of one column have shown of their decimal mark.
struct Marks {
  /// `of_table` holds all the columns to one mark.
  void add(const Number& number, const Line& its_line, std::string_view its_cell, Marks& of_table) {
    if (number.mark == 0) {
      has_bare = has_bare || is_finite(number.value);
      bare_hundreds = bare_hundreds || (is_finite(number.value) && std::abs(number.value) >= 100);
      return;
    }
    for (Marks* const marks : {this, &of_table}) {
      if (marks->mark == 0) {
        marks->mark = number.mark;
        marks->line = its_line;
        marks->cell = its_cell;
      }
    }
    if (number.mark != of_table.mark) {
      its_line.refuse(excerpt(its_cell), " has a '", number.mark, "', but ", excerpt(of_table.cell),
                      " on line ", of_table.line.number, " has a '", of_table.mark,
                      "'; use one decimal mark and no thousands separators");
    }
    certain = certain || !number.doubtful;
  }

  /// Refuses a column in which every mark could separate thousands, unless the rest of the table makes
  /// decimals `likely`.
  void require_certain(bool likely) const {
    if (mark != 0 && !certain && (!likely || bare_hundreds)) {
      line.refuse(
          "the '", mark, "' in ", excerpt(cell),
          " could mark decimals or thousands; remove thousands separators, or write this number with a "
          "fourth decimal");
    }
  }

  char mark = 0;
  Line line;  // The first line with a mark.
  std::string_view cell;
  bool certain = false;        // Some mark cannot separate thousands.
  bool has_bare = false;       // Some number has no mark.
  bool bare_hundreds = false;  // One like 500 has none, which makes 1.000 beside it suspect.
};

}  // namespace ono::detail::csv
