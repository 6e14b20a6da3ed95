#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ono/detail/samples/cells.hpp>
#include <ono/detail/samples/columns.hpp>
#include <ono/detail/samples/number.hpp>
#include <ono/detail/text/require.hpp>

namespace ono::detail::csv {

inline constexpr std::size_t max_preamble_lines = 10'000;

/// Where the table starts in a file, and how its rows are read.
struct Layout {
  std::size_t first_line = 0;
  char separator = ',';
  Columns columns;
};

/// The lines above the first intact row: titles, comments, headers or damaged rows.
using Preamble = std::vector<Line>;

/// What was taken for granted, as phrases.
using Assumptions = std::vector<std::string>;

/// Decides on the columns from the first intact row and what stands above it.
class LayoutFinder {
 public:
  LayoutFinder(const Preamble& preamble, const Line& row, Assumptions& assumed)
      : preamble_(preamble), row_(row), assumed_(assumed) {}

  /// `choice` is the user's, or empty. There is no layout if the row is rather a title with numbers in it.
  std::optional<Layout> find(std::string_view choice) {
    const auto values = std::count_if(cells_.begin(), cells_.end(), is_value);
    const bool plain = values + std::count_if(cells_.begin(), cells_.end(), is_missing) >= std::ssize(cells_);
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
    const auto x = static_cast<std::size_t>(
        std::find_if(cells_.begin() + (numbered ? 1 : 0), cells_.end(), is_value) - cells_.begin());
    if (values - (numbered ? 1 : 0) != 2 || std::any_of(cells_.begin(), cells_.end(), [](auto cell) {
          return !cell.empty() && !is_value(cell);
        })) {
      row_.refuse(width, " columns, and no header names one x and one u; they are ", header_.list(cells_),
                  ". Choose two with --columns X,U",
                  separator_ == ',' && header_.width() == 0
                      ? ", or separate numbers that have decimal commas by semicolons"
                      : "");
    }
    if (numbered) {
      assumed_.emplace_back("the first column holds row numbers");
    }
    if (header_.width() > 0) {
      assumed_.push_back(
          joined("x is ", excerpt(header_.name(x)), " and u is ", excerpt(header_.name(width - 1))));
    }
    return without_header({x, width - 1, width});
  }

 private:
  /// Takes the last line above that passes the test.
  template <class Test>
  bool find_header(const Test& test) {
    for (std::size_t above = preamble_.size(); above-- > 0;) {
      const Header header(preamble_[above].text, row_, cells_);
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
      const Header upper(preamble_[header_line_ - 1].text, row_, cells_);
      if (upper.width() > 0 && has_no_values(upper) &&
          separator_of(preamble_[header_line_ - 1].text) == separator_) {
        header_ = upper;
        assumed_.push_back(joined("line ", preamble_[header_line_--].number, " holds units"));
      }
    }
  }

  std::optional<Layout> chosen(std::string_view choice, bool plain) {
    const Cells wanted = split(choice, ',');
    require(wanted.size() == 2 && !wanted[0].empty() && !wanted[1].empty(), "--columns is ", excerpt(choice),
            ", but must be two names or numbers with a comma between them");
    const auto column_in = [&](const Header& header, std::size_t which) {
      const std::string_view word = wanted[which];
      const bool by_number = Header::is_whole(word) && word.size() < 6 && word != "0";
      return by_number ? std::stoul(std::string(word)) - 1 : header.find(word);
    };
    const auto has_both = [&](const Header& header) {
      return column_in(header, 0) != npos && column_in(header, 1) != npos;
    };
    if (has_both(Header()) || !find_header(has_both)) {
      find_names();
    }
    const Columns columns{column_in(header_, 0), column_in(header_, 1),
                          std::max(header_.width(), cells_.size()), true};
    if (std::max(columns.x, columns.u) >= columns.width || columns.x == columns.u) {
      if (!plain && header_.width() == 0) {
        return std::nullopt;
      }
      row_.refuse("--columns ", excerpt(choice), " does not name two of the columns, which are ",
                  header_.list(cells_));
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
  Cells cells_ = split(row_.text, separator_);
  Header header_;
  std::size_t header_line_ = 0;
};

[[noreturn]] inline void refuse_without_rows(const Preamble& preamble, std::string_view name) {
  constexpr const char* remedy =
      "; write one x and one u on each line, name those columns in a header, or give --columns X,U";
  require(!preamble.empty(), name, ": the file is empty", remedy);
  for (const Line& above : preamble) {
    const Cells cells = split(above.text, separator_of(above.text));
    const auto numbers = std::count_if(cells.begin(), cells.end(), is_number);
    if (!above.comment && numbers > 0) {
      above.refuse(excerpt(above.text), numbers == 1 ? " has only one number" : " has text in it",
                   ", and no row of two numbers follows", remedy);
    }
  }
  preamble.back().refuse("no numbers up to here", remedy);
}

/// Finds the table by its first row with two values. Text beside them needs a header.
inline Layout find_layout(Lines lines, std::string_view name, std::string_view choice, Assumptions& assumed) {
  constexpr int most_trials = 100;  // Each reads all lines above it again.
  Preamble preamble;
  int trials = 0;
  for (auto line = lines.next(); line && preamble.size() <= max_preamble_lines; line = lines.next()) {
    const Cells cells = split(line->text, separator_of(line->text));
    if (!line->comment && std::count_if(cells.begin(), cells.end(), is_value) >= 2 &&
        ++trials <= most_trials) {
      Assumptions its_own;
      if (const auto layout = LayoutFinder(preamble, *line, its_own).find(choice)) {
        assumed = its_own;
        return *layout;
      }
    }
    preamble.push_back(*line);
  }
  refuse_without_rows(preamble, name);
}

}  // namespace ono::detail::csv
