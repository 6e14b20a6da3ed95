#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ono/detail/samples/fill_values.hpp>
#include <ono/detail/table/marks.hpp>
#include <ono/detail/table/table.hpp>
#include <ono/io/basics/read_options.hpp>

namespace ono::detail::csv {

inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

/// Numbers under a heading, from a file or from an array.
struct Column {
  Heading heading;
  std::vector<double> values;                 // NaN where there is none.
  std::string label = excerpt(heading.text);  // For messages.

  std::size_t count() const {
    return static_cast<std::size_t>(std::count_if(values.begin(), values.end(), is_finite<double>));
  }

  std::vector<double> finite_values() const {
    std::vector<double> found;
    std::copy_if(values.begin(), values.end(), std::back_inserter(found), is_finite<double>);
    return found;
  }

  /// Converts the values to the library's unit of this kind, which they are taken to have if none is named.
  void convert(Quantity kind, Remarks& remarks) {
    const Unit* const unit = heading.unit(kind);
    const char* const own = kind == Quantity::distance      ? "m"
                            : kind == Quantity::time        ? "s"
                            : kind == Quantity::pressure    ? "dbar"
                            : kind == Quantity::temperature ? "degrees Celsius on ITS-90"
                            : kind == Quantity::salinity    ? "practical salinity"
                            : kind == Quantity::velocity    ? "m/s"
                                                            : "mS/cm";
    if (unit == nullptr && std::any_of(heading.bracketed.begin(), heading.bracketed.end(), is_letter) &&
        !heading.mentions(" utc | gmt | local | down| up | msl | positive")) {
      remarks.warnings.push_back(joined("the unit of ", label, " is not known, and is taken for ", own));
    } else if (unit != nullptr && (unit->size != 1 || unit->zero != 0)) {
      std::for_each(values.begin(), values.end(),
                    [=](double& value) { value = unit->zero + unit->size * value; });
      remarks.assumed.push_back(joined(label, " is converted to ", own));
    }
  }

  /// Heights that count from the bed would pass for depths, and turn the water upside down.
  void require_from_surface() const {
    const auto above = std::count_if(values.begin(), values.end(), [](double value) { return value > 0; });
    const bool is_height = heading.mentions(" height| above| up | upward| hab | mab | range ") &&
                           !heading.mentions(" down| below| cast") && !heading.is_pressure();
    require(!is_height || 2 * static_cast<std::size_t>(above) <= count(), label,
            " seems to count upwards from the bed or from an instrument; give the depth below the surface, "
            "and name it so");
  }

  /// Makes its fill values missing. See `fill_values_in`.
  void drop_fill_values() {
    for (const std::size_t row : sampled::fill_values_in(values)) {
      values[row] = missing;
    }
  }
};

/// All the columns of a table, for a reader that picks them by their quantities.
class AllColumns {
 public:
  /// `choice` is the user's "A,B", by name or by number from 1, or is empty.
  AllColumns(std::string_view bytes, std::string_view file, std::string_view choice = {})
      : name(file),
        table_(std::make_unique<Table>(bytes, name, choice.empty() ? Cells() : cells_of(choice, ','))) {
    for (const Header::Field& field : table_->header.fields) {
      add({field.heading, {}});
    }
    for (Lines rest = table_->lines(); const std::optional<Line> line = rest.next();) {
      if (!line->comment && line->number >= table_->first_line) {
        add_row(*line);
      }
    }
    for (const std::string_view word : choice.empty() ? Cells() : cells_of(choice, ',')) {
      const std::vector<std::size_t> found = header().find(word);
      found.empty() ? refuse_without(excerpt(word)) : chosen.push_back(found[0]);
    }
  }

  /// From arrays of one length.
  AllColumns(std::vector<Column> columns, std::string_view its_name) : name(its_name) {
    std::for_each(columns.begin(), columns.end(), [this](Column& column) { add(std::move(column)); });
  }

  /// Of a file.
  const Header& header() const { return table_->header; }
  std::vector<Line> preamble() const { return table_ ? table_->preamble : std::vector<Line>(); }

  /// The first of these quantities that some column has. Of several such columns it takes the first that is
  /// about as full as any, and prefers one that mentions a `favourite`.
  std::size_t find(std::initializer_list<Quantity> wanted, std::string_view favourite = "?") const {
    for (const Quantity quantity : wanted) {
      std::size_t best = npos;
      double best_score = 0;
      for (std::size_t j = 0; j < all.size(); ++j) {
        const double score =
            all[j].heading.quantity != quantity
                ? 0
                : static_cast<double>(usable(j).count()) * (all[j].heading.mentions(favourite) ? 3 : 1);
        if (score > 2 * best_score) {
          best = j;
          best_score = score;
        }
      }
      if (best != npos) {
        return best;
      }
    }
    return npos;
  }

  /// The columns that have numbers.
  std::vector<std::size_t> filled() const {
    std::vector<std::size_t> found;
    for (std::size_t j = 0; j < all.size(); ++j) {
      all[j].count() > 0 ? found.push_back(j) : void();
    }
    return found;
  }

  /// If just two columns have numbers, those fill the places that are still open.
  void fill_by_place(std::size_t& first, std::size_t& second) const {
    if (const std::vector<std::size_t> two = filled(); two.size() == 2) {
      first = first != npos ? first : two[second == two[0] ? 1 : 0];
      second = second != npos ? second : two[first == two[1] ? 0 : 1];
    }
  }

  /// A column for use. Values that its quality flags call doubtful, bad or missing are NaN.
  Column take(std::size_t j) const {
    const bool any_certain =
        std::any_of(marks_.begin(), marks_.end(), [](const Marks& one) { return one.certain; });
    marks_[j].require_certain(any_certain || !marks_[j].has_bare ||
                              (marks_[j].mark == ',') == (table_ && table_->separator == ';'));
    Column column = usable(j);
    require(column.count() > 0 || all[j].count() == 0, name, ": every value of ", column.label,
            " is a fill value or is flagged as bad; choose other columns with --columns");
    if (column.count() == 0) {
      refuse_without(column.label);
    }
    return column;
  }

  /// A column of that name may be there, and have text in it.
  [[noreturn]] void refuse_without(const std::string& wanted) const {
    std::string list;
    for (std::size_t j = 0; j < all.size(); ++j) {
      list += joined(j == 0 ? "" : ", ", j + 1, all[j].heading.text.empty() ? "" : " " + all[j].label);
      if (all[j].count() == 0 && texts_[j] && has_unit(texts_[j]->second)) {
        texts_[j]->first.refuse(excerpt(texts_[j]->second),
                                " has its unit in the cell; move the unit to the header");
      }
    }
    throw NoColumnError(message(name, ": no column of numbers is named as ", wanted, "; they are ", list,
                                ". Choose with --columns"));
  }

  std::string name;
  std::vector<Column> all;
  std::vector<std::size_t> chosen;
  std::vector<std::size_t> lines;  // Of the rows.

 private:
  void add(Column column) {
    column.label = column.heading.text.empty() ? joined("column ", all.size() + 1) : column.label;
    all.push_back(std::move(column));
    marks_.emplace_back();
    texts_.emplace_back();
  }

  void add_row(const Line& line) {
    const std::size_t width = header().cell_of.size();
    Cells cells = table_->cells(line, false);
    if (filled_width(cells) > width && line.number >= table_->first.number) {
      line.refuse(excerpt(line.text), " has ", filled_width(cells), " cells, but the table has ", width,
                  " columns; correct the line, or start it with # to leave it out");
    }
    if (filled_width(cells) > width || (table_->separator == ' ' && cells.size() < width)) {
      cells.clear();  // It is not known which cell belongs to which column.
    }
    cells.resize(width);
    lines.push_back(line.number);
    for (std::size_t j = 0; j < all.size(); ++j) {
      const std::string_view cell = cells[header().fields[j].column];
      const std::optional<Number> number = number_in(cell);
      number ? marks_[j].add(*number, line, cell, first_marks_) : void(texts_[j] = std::pair(line, cell));
      all[j].values.push_back(number ? number->value : missing);
    }
  }

  Column usable(std::size_t j) const {
    Column column = all[j];
    for (const std::size_t flag : flags_of(all, j)) {
      for (std::size_t row = 0; row < column.values.size(); ++row) {
        column.values[row] = all[flag].heading.rejects(all[flag].values[row]) ? missing : column.values[row];
      }
    }
    const auto is_fill = [](double value) {
      return !is_finite(value) || (sampled::is_like_fill_value(value) && (value < 0 || value > 1e4));
    };
    if (std::all_of(column.values.begin(), column.values.end(), is_fill)) {
      std::fill(column.values.begin(), column.values.end(), missing);  // A sensor that was not there.
    }
    return column;
  }

  std::unique_ptr<const Table> table_;
  std::vector<Marks> marks_;
  Marks first_marks_;
  std::vector<std::optional<std::pair<Line, std::string_view>>> texts_;  // A cell of each that is no number.
};

}  // namespace ono::detail::csv
