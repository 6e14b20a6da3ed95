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
#include <ono/detail/samples/rows.hpp>
#include <ono/io/basics/read_options.hpp>

// From the rows of a table to one value of u for each x.
namespace ono::detail::csv {

struct Rows {
  std::vector<Row> rows;  // Distinct, by ascending x. There is at least one.
  Assumptions assumed;
  std::vector<std::string> warnings;
  std::optional<Moment> origin;
};

/// The rows between two blank lines.
struct Block {
  std::size_t first_row;
  std::size_t first_line;
  std::string_view title;
};

template <class Field>
std::pair<double, double> range_of(const std::vector<Row>& rows, std::size_t first, std::size_t end,
                                   Field field) {
  std::pair range(rows[first].*field, rows[first].*field);
  for (std::size_t i = first; i < end; ++i) {
    range = {std::min(range.first, rows[i].*field), std::max(range.second, rows[i].*field)};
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
  constexpr double slight = 0.03;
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
  constexpr double slight = 0.1;
  std::vector<Row>& rows = table.rows;
  std::sort(rows.begin(), rows.end(),
            [](const Row& p, const Row& q) { return p.x < q.x || (p.x == q.x && p.line < q.line); });
  const auto [low, high] = range_of(rows, 0, rows.size(), &Row::u);
  std::vector<double> gaps;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const Row& earlier = rows[i - 1];
    if (rows[i].x != earlier.x) {
      gaps.push_back(rows[i].x - earlier.x);
      continue;
    }
    require(std::abs(rows[i].u - earlier.u) <= slight * (high - low), name, ", line ", rows[i].line,
            ": x = ", earlier.x, " has two values, u = ", rows[i].u, " here and u = ", earlier.u, " on line ",
            earlier.line, "; remove one, or write x with more digits");
    traced = traced || rows[i].u != earlier.u;
  }
  const auto middle = gaps.begin() + std::ssize(gaps) / 2;
  std::nth_element(gaps.begin(), middle, gaps.end());
  const double crowded = traced && !gaps.empty() ? *middle / 4 : 0;
  std::vector<Row> merged;
  for (std::size_t first = 0, end = 0; first < rows.size(); first = end) {
    Row mean = rows[first];
    for (end = first + 1; end < rows.size() && rows[end].x - rows[first].x <= crowded; ++end) {
      const auto count = static_cast<double>(end - first + 1);
      mean = {mean.x + (rows[end].x - mean.x) / count, mean.u + (rows[end].u - mean.u) / count, mean.line};
    }
    merged.push_back(mean);
  }
  if (traced) {
    table.assumed.push_back(joined("it is a traced curve, whose ", rows.size(),
                                   " rows are sorted and averaged into ", merged.size()));
  }
  rows = std::move(merged);
}

/// Warns of a number like −999 that lies far outside all others.
inline void look_for_markers(Rows& table, std::string_view name) {
  const auto is_like_one = [](const Row& row) {
    const std::string digits = std::abs(row.u) >= 99 ? to_text(std::abs(row.u)) : "0";
    return digits.find_first_not_of("9.") == npos || std::abs(row.u) >= 1e20 || row.u == -32768 ||
           std::abs(row.u) == 32767;
  };
  std::vector<Row> usual;
  std::vector<Row> odd;
  for (const Row& row : table.rows) {
    (is_like_one(row) ? odd : usual).push_back(row);
  }
  if (odd.empty() || usual.empty()) {
    return;
  }
  const auto [low, high] = range_of(usual, 0, usual.size(), &Row::u);
  const auto stray = std::find_if(odd.begin(), odd.end(), [low = low, high = high](const Row& row) {
    return std::max(low - row.u, row.u - high) > high - low;
  });
  if (stray != odd.end()) {
    table.warnings.push_back(
        joined(name, ", line ", stray->line, ": u = ", stray->u,
               " looks like the marker of a missing value; if it is, give --skip-missing ", stray->u));
  }
}

inline Rows read_table(std::string_view text, std::string_view name, const ReadOptions& options) {
  require(options.block >= 0, "--block is ", options.block, ", but blocks are counted from 1");
  Rows table;
  Lines lines(text, name);
  const Layout layout = find_layout(lines, name, options.columns, table.assumed);
  RowReader reader(layout, options);
  std::vector<Block> blocks;
  std::string_view title;
  std::size_t skipped = 0;
  for (bool gap = true; const std::optional<Line> line = lines.next();) {
    const Cells cells = split(line->text, layout.separator);
    gap = gap || line->after_gap;
    // Another block may have a title or a header of its own, which a lone line at the end is not.
    const bool heading = gap && !std::any_of(cells.begin(), cells.end(), is_value) && Lines(lines).next();
    if (line->comment || heading || line->number < layout.first_line) {
      title = line->comment && title.empty() ? line->text : title;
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
  require(!table.rows.empty(), name, ": every row has a missing value");
  reader.require_certain_marks();
  if (options.block == 0) {
    require_one_block(table.rows, blocks, name);
  }
  if (skipped > 0) {
    table.assumed.push_back(
        joined(skipped, skipped == 1 ? " row with a missing value is" : " rows with a missing value are",
               " left out"));
  }
  table.origin = reader.origin();
  if (table.origin) {
    table.assumed.emplace_back("dates count as seconds from the first row");
  }
  look_for_markers(table, name);
  sort_and_merge(table, steps_back(table.rows, layout.columns.named, name), name);
  return table;
}

}  // namespace ono::detail::csv
