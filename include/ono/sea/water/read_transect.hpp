#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include <ono/detail/sea/column_names.hpp>

namespace ono {

/// The depth of the bottom against the distance, in metres, from a table of the two. Units in its header are
/// converted, and rows with a missing value are left out. `columns` is "X,DEPTH", by name or by number
/// from 1.
///
/// Throws `std::invalid_argument` with the cause, or `std::runtime_error` if the file cannot be read.
inline Reading read_transect(const std::filesystem::path& path, const std::string& columns = {}) {
  namespace sea = detail::sea;
  const sea::ColumnPicker table(read_columns(path), columns, path.string());
  const TableColumn* x = columns.empty() ? table.find({" x ", " dist", " range", " along"}) : table.chosen[0];
  const TableColumn* depth =
      columns.empty() ? table.find({" depth", " bottom", " bathy", " elev", " z ", " h "}) : table.chosen[1];
  table.fill_by_place(x, depth);
  if (x == nullptr || depth == nullptr) {
    table.refuse_without(x == nullptr ? "a distance" : "a depth");
  }
  std::vector<std::string> assumed;
  const double of_x = sea::metres_in(*x, assumed);
  const double of_depth = sea::metres_in(*depth, assumed);
  std::vector<std::pair<double, double>> rows;
  for (std::size_t j = 0; j < x->values.size(); ++j) {
    const double size = std::abs(depth->values[j]);
    if (detail::is_finite(x->values[j]) && size < 9999) {
      rows.emplace_back(of_x * x->values[j], of_depth * depth->values[j]);
    }
  }
  // −999 is a depth too, unless it lies far below both its neighbours.
  std::sort(rows.begin(), rows.end());
  Reading reading;
  for (std::size_t j = 0; j < rows.size(); ++j) {
    const auto is_far = [&](std::size_t i) {
      return i >= rows.size() || rows[i].second == rows[j].second ||
             std::abs(rows[i].second / rows[j].second - 1) > 0.3;
    };
    const bool is_marker = std::abs(rows[j].second) == 999 * of_depth && is_far(j - 1) && is_far(j + 1);
    if (!is_marker && (j == 0 || rows[j] != rows[j - 1])) {
      detail::require(j == 0 || rows[j].first > rows[j - 1].first, path.string(), ": x = ", rows[j].first,
                      " m has two depths; remove one");
      reading.samples.x.push_back(rows[j].first);
      reading.samples.u.push_back(rows[j].second);
    }
  }
  if (const std::size_t left_out = x->values.size() - reading.samples.x.size(); left_out > 0) {
    assumed.push_back(detail::joined(left_out, " rows of the transect are left out as missing or repeated"));
  }
  sea::add_assumptions(reading, assumed);
  return reading;
}

}  // namespace ono
