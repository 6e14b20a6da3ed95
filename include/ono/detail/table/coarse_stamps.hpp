#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include <ono/core/set_up.hpp>
#include <ono/detail/table/record.hpp>

namespace ono::detail::csv {

/// Rows in a row that have one x.
struct Stamp {
  std::size_t first;
  std::size_t count;
  bool follows;  // The stamp before it, without a gap.
};

/// Whether u changes about as much within a stamp as from one to the next. Repeated measurements do not.
inline bool changes_within_stamps(const std::vector<Row>& rows) {
  constexpr double least_ratio = 0.25;  // Of the mean squares.
  std::array<double, 2> squares{};
  std::array<double, 2> counts{};
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const std::size_t kind = rows[i].x == rows[i - 1].x ? 0 : 1;
    squares.at(kind) += (rows[i].u - rows[i - 1].u) * (rows[i].u - rows[i - 1].u);
    ++counts.at(kind);
  }
  return squares[0] * counts[1] > least_ratio * squares[1] * counts[0];
}

/// Spreads the rows of a logger over the time stamps that they share, if they come at one rate.
inline void spread_over_stamps(Rows& table) {
  constexpr double least_rate = 1.1;  // Rows for each stamp. Fewer repeats are accidents.
  constexpr double rounding = 0.01;   // Of a stamp.
  constexpr double least_stamps = 4;
  if (!changes_within_stamps(table.rows)) {
    return;
  }
  std::vector<Row> rows = table.rows;
  if (rows.back().x < rows.front().x) {
    std::reverse(rows.begin(), rows.end());
  }
  const double unit = median_spacing(rows);
  std::vector<Stamp> stamps;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (i > 0 && rows[i].x < rows[i - 1].x) {
      return;
    }
    if (i == 0 || rows[i].x != rows[i - 1].x) {
      stamps.push_back({i, 0, i > 0 && std::abs(rows[i].x - rows[i - 1].x - unit) < rounding * unit});
    }
    ++stamps.back().count;
  }

  // A stamp at an end or beside a gap may lack some of its rows.
  const auto is_full = [&](std::size_t k) {
    return stamps[k].follows && k + 1 < stamps.size() && stamps[k + 1].follows;
  };
  double full_stamps = 0;
  double their_rows = 0;
  for (std::size_t k = 0; k < stamps.size(); ++k) {
    full_stamps += is_full(k) ? 1 : 0;
    their_rows += is_full(k) ? static_cast<double>(stamps[k].count) : 0;
  }
  if (full_stamps < least_stamps || their_rows < least_rate * full_stamps) {
    return;
  }
  const double spacing = unit * full_stamps / their_rows;
  const double leeway =
      std::fmod(their_rows, full_stamps) == 0 ? 0 : 2 * spacing;  // Such a rate is known only roughly.
  for (std::size_t k = 0, end = 1; k < stamps.size(); k = end++) {
    for (; end < stamps.size() && stamps[end].follows; ++end) {
    }
    const std::size_t first = stamps[k].first;
    const std::size_t last = stamps[end - 1].first + stamps[end - 1].count - 1;
    const auto start_for = [&](std::size_t i) {
      return rows[i].x - spacing * static_cast<double>(i - first);
    };
    double start = start_for(first);
    double earliest = start;
    for (std::size_t i = first; i <= last; ++i) {
      start = std::max(start, start_for(i));
      earliest = std::min(earliest, start_for(i));
    }
    if (start - earliest > unit - spacing / 2 + leeway) {
      return;
    }
    for (std::size_t i = first; i <= last; ++i) {
      rows[i].x = start + spacing * static_cast<double>(i - first);
    }
  }
  table.rows = std::move(rows);
  table.assumed.push_back(joined("rows that share a time stamp are spread over it, ",
                                 to_text(static_cast<float>(spacing)), " apart"));
}

}  // namespace ono::detail::csv
