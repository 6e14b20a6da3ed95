#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ono/detail/base/require.hpp>
#include <ono/detail/table/cells.hpp>
#include <ono/detail/table/columns.hpp>
#include <ono/detail/table/number.hpp>
#include <ono/detail/table/record.hpp>

namespace ono::detail::csv {

/// Where the table starts in a file, and how its rows are read.
struct Layout {
  std::size_t first_line = 0;
  char separator = ',';
  Columns columns;
};

/// The lines above the first intact row: titles, comments, headers or damaged rows.
using Preamble = std::vector<Line>;

/// Decides on the columns from the first intact row and what stands above it.
class LayoutFinder {
 public:
  LayoutFinder(const Preamble& preamble, const Line& row, Assumptions& assumed)
      : preamble_(preamble), row_(row), assumed_(assumed) {}

  /// `choice` is the user's, or empty. There is no layout if the row is rather a title with numbers in it, as
  /// one with text is unless it `recurs`.
  std::optional<Layout> find(std::string_view choice, bool recurs) {
    std::optional<Layout> layout = by_date_parts(choice);
    layout = layout ? layout : by_names_or_places(choice, recurs);
    if (layout) {
      layout->columns.is_time = header_.calls_a_time(layout->columns.x);
    }
    return layout;
  }

 private:
  std::optional<Layout> by_names_or_places(std::string_view choice, bool recurs) {
    const auto values = std::count_if(cells_.begin(), cells_.end(), is_value);
    const bool plain =
        recurs || values + std::count_if(cells_.begin(), cells_.end(), is_missing) >= std::ssize(cells_);
    if (!choice.empty()) {
      return chosen(choice, plain);
    }
    if (find_header([](const Header& header) { return header.named_columns().has_value(); })) {
      return below_header(header_.named_columns().value_or(Columns{}));
    }
    if (!plain) {
      return std::nullopt;
    }
    find_names();
    const bool numbered =
        values > 2 && Header::is_whole(cells_[0]) &&
        (header_.starts_with_row_numbers() || (row_.text.starts_with('"') && !row_.text.ends_with('"')));
    const std::size_t width = filled_width(cells_);
    auto x = static_cast<std::size_t>(
        std::find_if(cells_.begin() + (numbered ? 1 : 0), cells_.end(), is_value) - cells_.begin());
    auto u =
        static_cast<std::size_t>(cells_.rend() - std::find_if(cells_.rbegin(), cells_.rend(), is_value) - 1);
    if (values - (numbered ? 1 : 0) != 2 || std::any_of(cells_.begin(), cells_.end(), [](auto cell) {
          return !cell.empty() && !is_value(cell) && is_missing(cell);
        })) {
      row_.refuse(width, " columns, and no header names one x and one u; they are ",
                  header_.list(cells_, columns_), ". Choose two with --columns X,U",
                  separator_ == ',' && header_.width() == 0
                      ? ", or separate numbers that have decimal commas by semicolons"
                      : "");
    }
    if (is_number(cells_[x]) && !is_number(cells_[u])) {
      std::swap(x, u);  // A time is x, wherever it stands.
    }
    if (numbered) {
      assumed_.emplace_back("the first column holds row numbers");
    }
    if (header_.width() > 0) {
      assumed_.push_back(joined("x is ", excerpt(header_.name(x)), " and u is ", excerpt(header_.name(u))));
    }
    return without_header({x, u, width});
  }

  /// Of two headers that would do, the second holds units.
  std::optional<Layout> by_date_parts(std::string_view choice) {
    constexpr std::size_t most_headers = 3;  // Names, units and a rule.
    const Cells wanted = cells_of(choice, ',');
    for (std::size_t above = preamble_.size() - std::min(preamble_.size(), most_headers);
         above < preamble_.size(); ++above) {
      const Header header(preamble_[above].text, row_, cells_, columns_);
      const std::vector<std::size_t> parts =
          header.width() == cells_.size() ? header.date_parts(cells_) : std::vector<std::size_t>();
      const auto is_part = [&](std::size_t column) {
        return std::find(parts.begin(), parts.end(), column) != parts.end();
      };
      const std::size_t x = wanted.size() == 2 ? column_for(header, wanted[0]) : npos;
      if (parts.empty() || (x != npos && !is_part(x)) || (!choice.empty() && wanted.size() != 2)) {
        continue;
      }
      std::size_t u = choice.empty() ? header.find("u") : column_for(header, wanted[1]);
      std::vector<std::size_t> others;
      for (std::size_t column = 0; column < cells_.size(); ++column) {
        if (!is_part(column) && is_number(cells_[column])) {
          others.push_back(column);
        }
      }
      u = u == npos && choice.empty() && others.size() == 1 ? others.front() : u;
      if (u >= cells_.size() || is_part(u)) {
        row_.refuse("the date is in several columns, but which of the others is u? They are ",
                    header.list(cells_, columns_), ". Choose with --columns ", parts.front() + 1, ",U");
      }
      header_ = header;
      header_line_ = above;
      assumed_.push_back(
          joined("x is the date in ", parts.size(), " columns and u is ", excerpt(header.name(u))));
      return below_header({parts.front(), u, cells_.size(), true, true, parts});
    }
    return std::nullopt;
  }

  static std::optional<std::size_t> number_of_column(std::string_view word) {
    constexpr std::size_t most_digits = 5;
    return Header::is_whole(word) && word.size() <= most_digits && word != "0"
               ? std::optional(std::stoul(std::string(word)) - 1)
               : std::nullopt;
  }

  /// A number counts the file's own columns, in which a date and its time may be two.
  std::size_t column_for(const Header& header, std::string_view word) const {
    const std::optional<std::size_t> number = number_of_column(word);
    if (!number) {
      return header.find(word);
    }
    return header.counts_cells()       ? *number
           : *number < columns_.size() ? columns_[*number]
                                       : *number - columns_.size() + cells_.size();
  }

  /// Takes the last line above that passes the test.
  template <class Test>
  bool find_header(const Test& test) {
    for (std::size_t above = preamble_.size(); above-- > 0;) {
      const Header header(preamble_[above].text, row_, cells_, columns_);
      if (header.width() > 0 && test(header)) {
        header_ = header;
        header_line_ = above;
        return true;
      }
    }
    return false;
  }

  /// Of two lines of names, the second holds units.
  void find_names() {
    const auto has_no_values = [](const Header& header) {
      bool words = true;
      for (std::size_t column = 0; column < header.width(); ++column) {
        words = words && !is_value(header.name(column));
      }
      return words;
    };
    if (find_header(has_no_values) && header_line_ > 0 && !preamble_[header_line_ - 1].comment) {
      const Header upper(preamble_[header_line_ - 1].text, row_, cells_, columns_);
      if (upper.width() > 0 && has_no_values(upper) &&
          separator_of(preamble_[header_line_ - 1].text) == separator_) {
        header_ = upper;
        assumed_.push_back(joined("line ", preamble_[header_line_--].number, " holds units"));
      }
    }
  }

  std::optional<Layout> chosen(std::string_view choice, bool plain) {
    const Cells wanted = cells_of(choice, ',');
    require(wanted.size() == 2 && !wanted[0].empty() && !wanted[1].empty(), "--columns is ", excerpt(choice),
            ", but must be two names or numbers with a comma between them");
    const auto column_in = [&](const Header& header, std::size_t which) {
      return column_for(header, wanted[which]);
    };
    const auto has_both = [&](const Header& header) {
      return column_in(header, 0) != npos && column_in(header, 1) != npos;
    };
    if (has_both(Header()) || !find_header(has_both)) {
      find_names();
    }
    Columns columns{column_in(header_, 0), column_in(header_, 1), std::max(header_.width(), cells_.size()),
                    true};
    if (columns.x == columns.u && wanted[0] != wanted[1] && number_of_column(wanted[1]) == columns.x + 1 &&
        cells_.size() == 2) {
      columns.u = 1;  // Both are of one date, and nothing else is left.
    }
    if (std::max(columns.x, columns.u) >= columns.width || columns.x == columns.u) {
      if (!plain && header_.width() == 0) {
        return std::nullopt;
      }
      throw NoColumnError(message(row_.file, ", line ", row_.number, ": --columns ", excerpt(choice),
                                  " does not name two of the columns, which are ",
                                  header_.list(cells_, columns_)));
    }
    if (header_.width() > 0 && !has_both(Header())) {
      return below_header(columns);
    }
    return plain || header_.width() > 0 || (is_value(cells_[columns.x]) && is_value(cells_[columns.u]))
               ? std::optional(without_header(columns))
               : std::nullopt;
  }

  /// Below a header, the table starts at the first number, so that a damaged row cannot pass for a title.
  Layout below_header(const Columns& columns) {
    if (header_.starts_with_row_numbers() && columns.x != 0) {
      assumed_.emplace_back("the first column holds row numbers");
    }
    for (std::size_t below = header_line_ + 1; below < preamble_.size(); ++below) {
      const Cells cells = split(preamble_[below].text, separator_);
      if (!preamble_[below].comment && std::any_of(cells.begin(), cells.end(), is_value)) {
        return {preamble_[below].number, separator_, columns};
      }
      if (!preamble_[below].comment && below == header_line_ + 1) {
        assumed_.push_back(joined("line ", preamble_[below].number, " holds units"));
      }
    }
    return {row_.number, separator_, columns};
  }

  /// Without one, the lines just above that resemble rows count as rows.
  Layout without_header(const Columns& columns) const {
    Layout layout{row_.number, separator_, columns};
    for (auto above = preamble_.end(); above != preamble_.begin();) {
      --above;
      if (above->comment) {
        continue;
      }
      const Cells words = split(above->text, separator_);
      const bool has_x = words.size() > columns.x &&
                         (is_number(words[columns.x]) || (words.size() > 1 && is_value(words[columns.x])));
      const bool has_u = words.size() > columns.u && is_number(words[columns.u]);
      if (filled_width(words) <= columns.width ? !has_x && !has_u : !has_x || !has_u) {
        break;
      }
      layout.first_line = above->number;
    }
    return layout;
  }

  const Preamble& preamble_;
  const Line& row_;
  Assumptions& assumed_;
  char separator_ = separator_of(row_.text);
  std::vector<std::size_t> columns_;  // The cell for each of the file's columns.
  Cells cells_ = split(row_.text, separator_, &columns_);
  Header header_;
  std::size_t header_line_ = 0;
};

}  // namespace ono::detail::csv
