#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ono/detail/table/table.hpp>
#include <ono/io/basics/read_options.hpp>

namespace ono::detail::csv {

/// Which fields of a table hold x and u.
class Columns {
 public:
  Columns(const Table& table, const ReadOptions& options, Remarks& remarks)
      : header_(table.header), row_(table.first), cells_(table.cells(row_)), remarks_(remarks) {
    cells_.resize(std::max(cells_.size(), header_.width()));
    const Cells wanted = options.columns.empty() ? Cells() : cells_of(options.columns, ',');
    require(options.columns.empty() ||
                (wanted.size() == (options.spacing ? 1 : 2) && !wanted[0].empty() && !wanted.back().empty()),
            "--columns is ", excerpt(options.columns), ", but must be ",
            options.spacing ? "one name or number, with --spacing"
                            : "two names or numbers with a comma between them");
    x = wanted.size() == 2 ? header_.only(wanted[0]) : npos;
    u = wanted.empty() ? npos : header_.only(wanted.back());
    if (options.spacing) {
      if (wanted.empty() && header_.fields.size() > 1) {
        row_.refuse("there are ", header_.fields.size(),
                    " columns; with --spacing, choose one with --columns U");
      }
      u = wanted.empty() ? 0 : u;
    } else if (!take_date_parts(wanted.empty()) && wanted.empty() && !take_names()) {
      take_places(table.separator);
    }
    if (x != npos && u == x + 1 && header_.cell(x) == header_.cell(u) && header_.width() == 2) {
      u = header_.fields.size() - 1;  // Both are of one date, and nothing else is left.
    }
    if (u == npos || (!options.spacing && (x == npos || header_.cell(x) == header_.cell(u)))) {
      throw NoColumnError(message(row_.file, ", line ", row_.number, ": --columns ", excerpt(options.columns),
                                  " does not name ", options.spacing ? "one" : "two",
                                  " of the columns, which are ", header_.list()));
    }
    if (header_.line && header_.end > header_.line->number) {
      remarks_.assumed.push_back(joined("line ", header_.end, " holds units"));
    }
  }

  std::size_t x;
  std::size_t u;
  bool named = true;  ///< A header or the user says so.

  /// If x is a date in several cells of numbers: those from the year down to the second, as far as there are
  /// any. Or else those of a compact date and its time.
  std::vector<std::size_t> date_parts;

 private:
  const Heading& heading(std::size_t field) const { return header_.fields[field].heading; }

  /// As pandas and R write them.
  bool has_row_numbers() const {
    const std::string& name = heading(0).name;
    return header_.width() > 2 && is_whole(cells_[0]) &&
           (header_.line ? name.empty() || name == "unnamed: 0" || name == "index" || name == "row"
                         : row_.text.starts_with('"') && !row_.text.ends_with('"'));
  }

  /// Buoy centres write MM for the month and mm for the minute, in that order.
  std::vector<std::size_t> find_date_parts() const {
    constexpr std::array<std::string_view, 6> spellings{" year yyyy yy yr ",     " month mm mo mon ",
                                                        " day dd dy ",           " hour hh hr ",
                                                        " minute mm mn min mi ", " second ss sec seconds "};
    constexpr std::size_t compact_date = 8;
    const std::size_t date = header_.only("date");
    if (const std::size_t time = header_.only("time"); date != npos && time != npos) {
      const std::optional<Moment> moment = moment_in(cells_[date]);
      if (moment ? !moment->has_time : is_whole(cells_[date]) && cells_[date].size() == compact_date) {
        return {date, time};
      }
    }
    std::vector<std::size_t> parts;
    for (std::size_t j = 0; j < header_.width() && parts.size() < spellings.size(); ++j) {
      if (spellings.at(parts.size()).find(" " + heading(j).name + " ") != npos &&
          std::count(parts.begin(), parts.end(), j) == 0) {
        parts.push_back(std::exchange(j, npos));  // The next part is sought from the first field on.
      }
    }
    return parts.size() >= 3 ? parts : std::vector<std::size_t>();
  }

  bool take_date_parts(bool is_free) {
    if (header_.fields.size() != header_.width()) {
      return false;
    }
    const std::vector<std::size_t> parts = find_date_parts();
    const auto is_part = [&](std::size_t j) { return std::count(parts.begin(), parts.end(), j) > 0; };
    if (parts.empty() || (x != npos && !is_part(x))) {
      return false;
    }
    std::vector<std::size_t> others;
    for (std::size_t j = 0; j < header_.width(); ++j) {
      !is_part(j) && heading(j).quantity != Quantity::flag&& is_number(cells_[j]) ? others.push_back(j)
                                                                                  : void();
    }
    u = !is_free ? u : others.size() == 1 ? others[0] : header_.only("u");
    if (u == npos || is_part(u)) {
      row_.refuse("the date is in several columns, but which of the others is u? They are ", header_.list(),
                  ". Choose with --columns ", parts.front() + 1, ",U");
    }
    date_parts = parts;
    x = parts.front();
    remarks_.assumed.push_back(
        joined("x is the date in ", parts.size(), " columns and u is ", excerpt(heading(u).text)));
    return true;
  }

  /// Of two columns one name is enough, but a title such as "Profile x" names nothing.
  bool take_names() {
    x = header_.only("x");
    u = header_.only("u");
    const std::size_t first = has_row_numbers() ? 1 : 0;
    if ((x == npos) != (u == npos) && header_.width() == first + 2 && header_.is_separated) {
      const std::size_t other = header_.cell(std::min(x, u)) == first ? header_.fields.size() - 1 : first;
      (x == npos ? x : u) = other;
    }
    if (first == 1 && x != 0) {
      remarks_.assumed.emplace_back("the first column holds row numbers");
    }
    return x != npos && u != npos;
  }

  void take_places(char separator) {
    std::vector<std::size_t> filled;
    for (std::size_t j = has_row_numbers() ? 1 : 0; j < header_.fields.size(); ++j) {
      const std::string_view cell = cells_[header_.cell(j)];
      if (heading(j).quantity != Quantity::flag && (is_value(cell) || (!cell.empty() && is_missing(cell))) &&
          (j == 0 || header_.cell(j) != header_.cell(j - 1))) {
        filled.push_back(j);
      }
    }
    if (filled.size() != 2) {
      row_.refuse(filled_width(cells_), " columns, and no header names one x and one u; they are ",
                  header_.list(), ". Choose two with --columns X,U",
                  separator == ',' && !header_.line
                      ? ", or separate numbers that have decimal commas by semicolons"
                      : "");
    }
    const bool is_time_last =
        is_number(cells_[header_.cell(filled[0])]) && moment_in(cells_[header_.cell(filled[1])]);
    x = filled[is_time_last ? 1 : 0];
    u = filled[is_time_last ? 0 : 1];
    named = false;
    if (header_.line) {
      remarks_.assumed.push_back(joined("x is ", excerpt(trimmed(without_units(heading(x).text))),
                                        " and u is ", excerpt(trimmed(without_units(heading(u).text)))));
    }
  }

  const Header& header_;
  const Line& row_;
  Cells cells_;
  Remarks& remarks_;
};

}  // namespace ono::detail::csv
