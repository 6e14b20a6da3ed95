#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <ono/core/set_up.hpp>
#include <ono/detail/samples/fill_values.hpp>
#include <ono/detail/samples/gaps.hpp>
#include <ono/detail/table/coarse_stamps.hpp>
#include <ono/detail/table/rows.hpp>
#include <ono/io/basics/read_options.hpp>

// From the rows of a table to one value of u for each x.
namespace ono::detail::csv {

/// The rows between two blank lines.
struct Block {
  std::size_t first_row;
  std::size_t first_line;
  std::string_view title;
};

inline Interval range_of(const std::vector<Row>& rows, std::size_t first, std::size_t end,
                         double Row::*field) {
  Interval range;
  for (std::size_t i = first; i < end; ++i) {
    range = range.joined({rows[i].*field, rows[i].*field});
  }
  return range;
}

/// Blank lines mean nothing, unless the rows after them cover the same x again.
inline void require_one_block(const std::vector<Row>& rows, const std::vector<Block>& blocks,
                              std::string_view name) {
  const auto end_of = [&](std::size_t k) {
    return k + 1 < blocks.size() ? blocks[k + 1].first_row : rows.size();
  };
  bool again = false;
  for (std::size_t k = 1; k < blocks.size() && !again; ++k) {
    if (end_of(k - 1) > blocks[k - 1].first_row + 2 && end_of(k) > blocks[k].first_row + 2) {
      const auto [low, high] = range_of(rows, blocks[k - 1].first_row, end_of(k - 1), &Row::x);
      const auto [next_low, next_high] = range_of(rows, blocks[k].first_row, end_of(k), &Row::x);
      again = std::min(high, next_high) - std::max(low, next_low) >
              std::min(high - low, next_high - next_low) / 2;
    }
  }
  constexpr std::size_t most_listed = 10;
  std::string list;
  for (std::size_t k = 0; again && k < std::min(blocks.size(), most_listed); ++k) {
    list += joined(k == 0 ? "" : ", ", k + 1, " from line ", blocks[k].first_line,
                   blocks[k].title.empty() ? "" : " " + excerpt(blocks[k].title));
  }
  require(!again, name, ": ", blocks.size(), " blocks cover the same x: ", list,
          blocks.size() > most_listed ? ", ..." : "", ". Choose one with --block K");
}

/// Whether x steps back, as in a curve traced from a figure. More disorder than that is the sign of swapped
/// columns or of a stray row, unless a header vouches for x.
inline bool steps_back(const std::vector<Row>& rows, bool vouched, std::string_view name) {
  constexpr double slight = 0.03;  // Of the range. A hand that traces a curve slips by less.
  const auto [low, high] = range_of(rows, 0, rows.size(), &Row::x);
  const double direction = rows.back().x >= rows.front().x ? 1 : -1;
  bool back = false;
  for (std::size_t i = 1, farthest = 0; i < rows.size(); ++i) {
    const double behind = (rows[farthest].x - rows[i].x) * direction;
    if (behind > slight * (high - low)) {
      require(vouched, name, ", line ", rows[i].line, ": x turns back, from ", rows[farthest].x, " to ",
              rows[i].x, "; sort the rows, name the columns x and u in a header, or give --columns X,U");
      return false;
    }
    back = back || behind > 0;
    farthest = behind <= 0 ? i : farthest;
  }
  return back;
}

/// Sorts by x, and keeps one of each set of equal rows. In a traced curve, rows that crowd are averaged.
inline void sort_and_merge(Rows& table, bool traced, std::string_view name) {
  constexpr double slight = 0.1;     // Of the range of u. Values further apart are not of one thing.
  constexpr double crowding = 0.25;  // Of the usual spacing.
  std::vector<Row>& rows = table.rows;
  std::sort(rows.begin(), rows.end(),
            [](const Row& p, const Row& q) { return p.x < q.x || (p.x == q.x && p.line < q.line); });
  const auto [low, high] = range_of(rows, 0, rows.size(), &Row::u);
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const Row& earlier = rows[i - 1];
    if (rows[i].x != earlier.x) {
      continue;
    }
    require(std::abs(rows[i].u - earlier.u) <= slight * (high - low), name, ", line ", rows[i].line, ": ",
            table.place(earlier.x), " has two values, u = ", rows[i].u, " here and u = ", earlier.u,
            " on line ", earlier.line, "; remove one, or write x with more digits",
            table.origin ? ". If the clock was set back, write the zone" : "");
    traced = traced || rows[i].u != earlier.u;
  }
  const double crowded = traced && !table.is_record ? crowding * median_spacing(rows) : 0;

  std::vector<Row> merged;
  sampled::Column x;
  sampled::Column deviations;
  for (std::size_t first = 0, end = 0; first < rows.size(); first = end) {
    Row mean = rows[first];
    double squares = 0;
    for (end = first + 1; end < rows.size() && rows[end].x - rows[first].x <= crowded; ++end) {
      const auto count = static_cast<double>(end - first + 1);
      squares += squared_modulus(rows[end].u - mean.u) * (count - 1) / count;
      mean = {mean.x + (rows[end].x - mean.x) / count, mean.u + (rows[end].u - mean.u) / count, mean.line};
    }
    merged.push_back(mean);
    x.push_back(mean.x);
    deviations.push_back(std::sqrt(squares / static_cast<double>(std::max<std::size_t>(end - first - 1, 1))));
  }
  table.spread = sampled::norm_on(x, [&](std::size_t i) { return deviations[i]; });
  if (traced) {
    table.assumed.push_back(
        joined(table.is_record ? "some times repeat, so its " : "it is a traced curve, whose ", rows.size(),
               " rows are sorted and averaged into ", merged.size()));
  }
  rows = std::move(merged);
}

/// Gives each row of a table without x its place, from the number of its line. A blank line is a missing
/// value, unless there is one after every row.
inline void space_evenly(Rows& table, const std::vector<std::size_t>& comments, const ReadOptions& options,
                         std::string_view name) {
  const auto lines_between = [&](std::size_t from, std::size_t to) {
    const auto before = [&](std::size_t line) {
      return std::lower_bound(comments.begin(), comments.end(), line);
    };
    return to - from - static_cast<std::size_t>(before(to) - before(from));
  };
  std::vector<Row>& rows = table.rows;
  std::size_t stride = npos;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    stride = std::min(stride, lines_between(rows[i - 1].line, rows[i].line));
  }
  for (std::size_t i = 1; i < rows.size(); ++i) {
    require(options.skip_missing || !options.markers.empty() ||
                lines_between(rows[i - 1].line, rows[i].line) == stride,
            name, ", line ", rows[i].line - 1,
            ": a blank line among values without x; remove it, or if a value is missing give --skip-missing");
    rows[i].x = options.spacing.value_or(0) *
                static_cast<double>(lines_between(rows.front().line, rows[i].line)) /
                static_cast<double>(stride);
  }
}

/// Leaves out a number like −999 that stands out from its neighbours.
inline void drop_fill_values(Rows& table, std::string_view name) {
  for (const auto field : {&Row::u, &Row::x}) {
    sampled::Column values(table.rows.size());
    std::transform(table.rows.begin(), table.rows.end(), values.begin(),
                   [=](const Row& row) { return row.*field; });
    const std::vector<std::size_t> found = sampled::fill_values_in(values);
    if (!found.empty()) {
      table.warnings.push_back(joined(name, ", line ", table.rows[found[0]].line, ": ", values[found[0]],
                                      " is taken for the marker of a missing value, and ", found.size(),
                                      found.size() == 1 ? " such row is" : " such rows are",
                                      " left out; --skip-missing ", values[found[0]], " says so"));
    }
    std::for_each(found.begin(), found.end(), [&](std::size_t i) { table.rows[i].line = 0; });
    std::erase_if(table.rows, [](const Row& row) { return row.line == 0; });
  }
}

inline Rows read_series(std::string_view bytes, std::string_view name, const ReadOptions& options) {
  require(options.block >= 0, "--block is ", options.block, ", but blocks are counted from 1");
  Rows table;
  const Table layout(bytes, name,
                     !options.columns.empty() ? cells_of(options.columns, ',')
                     : options.spacing        ? Cells()
                                              : Cells{"x", "u"},
                     options.spacing.has_value());
  const Columns columns(layout, options, table);
  table.x_name = columns.x == npos ? Heading() : layout.header.fields[columns.x].heading;
  table.u_name = layout.header.fields[columns.u].heading;
  table.is_record = table.x_name.name == "t" || table.x_name.quantity == Quantity::time ||
                    table.x_name.mentions("time|date");
  Lines lines = layout.lines();
  std::vector<std::size_t> comments;
  RowReader reader(layout, columns, options);
  std::vector<Block> blocks;
  std::string_view title;
  std::size_t skipped = 0;
  for (bool gap = true; const std::optional<Line> line = lines.next();) {
    const Cells cells = layout.cells(*line);
    gap = gap || line->after_gap;
    // Another block may have a title or a header of its own, which a lone line at the end is not.
    const bool heading =
        gap && !options.spacing && !std::any_of(cells.begin(), cells.end(), is_value) && Lines(lines).next();
    if (line->comment || heading || line->number < layout.first_line) {
      title = line->comment && title.empty() ? line->text : title;
      comments.push_back(line->number);
      continue;
    }
    if (std::exchange(gap, false)) {
      blocks.push_back({table.rows.size(), line->number, title});
    }
    title = {};
    if (options.block == 0 || std::ssize(blocks) == options.block) {
      const std::optional<Row> row = reader.read(*line, cells);
      row ? table.rows.push_back(*row) : void(++skipped);
    }
  }
  require(options.block <= std::ssize(blocks), name, ": --block is ", options.block, ", but there are ",
          blocks.size());
  require(!table.rows.empty(), name, ": every row has a missing value, or is flagged as bad");
  reader.require_certain_marks();

  if (options.spacing) {
    space_evenly(table, comments, options, name);
  } else if (!reader.moments.empty()) {
    TimeColumn(table, reader.moments, options.time_format, name).count_seconds();
  } else {
    read_numbers_as_dates(table, options.time_format, name);
  }
  if (table.origin || !reader.moments.empty()) {
    table.x_name = {};  // Its units no longer hold.
  }
  if (options.block == 0) {
    require_one_block(table.rows, blocks, name);
  }
  if (skipped > 0) {
    table.assumed.push_back(
        joined(skipped, skipped == 1 ? " row with a missing value is" : " rows with a missing value are",
               " left out"));
  }
  drop_fill_values(table, name);
  require(!table.rows.empty(), name, ": every row has a fill value");
  spread_over_stamps(table);
  sort_and_merge(table, steps_back(table.rows, columns.named || table.is_record, name), name);
  return table;
}

}  // namespace ono::detail::csv
