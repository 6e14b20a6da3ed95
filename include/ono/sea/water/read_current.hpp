#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <map>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include <ono/detail/sea/cast.hpp>
#include <ono/io/read_columns.hpp>

namespace ono {
namespace detail::sea {

/// From depths of either sign and in any order.
inline Samples current_from(Column depth, Column speed, Remarks& remarks) {
  depth.drop_fill_values();
  speed.drop_fill_values();
  depth.require_from_surface();
  depth.convert(depth.heading.is_pressure() ? Quantity::pressure : Quantity::distance, remarks);
  speed.convert(Quantity::velocity, remarks);
  const std::vector<double> known = depth.finite_values();
  const double sign = std::accumulate(known.begin(), known.end(), 0.0) < 0 ? -1 : 1;
  std::map<double, double> rows;
  for (std::size_t j = 0; j < depth.values.size(); ++j) {
    if (is_finite(depth.values[j] + speed.values[j])) {
      const auto [row, is_new] = rows.emplace(sign * depth.values[j], speed.values[j]);
      require(is_new || row->second == speed.values[j], "the current has two values at the depth ",
              row->first, " m; give one profile");
    }
  }
  Samples current;
  for (const auto& [place, value] : rows) {
    current.x.push_back(place);
    current.u.push_back(value);
  }
  return current;
}

}  // namespace detail::sea

/// A background current along x, in m/s against the depth in metres, from a table of the two. Units in its
/// header are converted, and rows with a missing value are left out. `columns` is "DEPTH,CURRENT".
///
/// Throws `std::invalid_argument` with the cause, or `std::runtime_error` if the file cannot be read.
inline Reading read_current(const std::filesystem::path& path, const std::string& columns = {}) {
  namespace csv = detail::csv;
  const std::string name = path.string();
  const csv::AllColumns file(csv::read_bytes(path, name), name, columns);
  detail::require(columns.empty() || file.chosen.size() == 2, "--columns is ", csv::excerpt(columns),
                  ", but must be DEPTH,CURRENT");
  std::size_t depth = columns.empty()
                          ? file.find({csv::Quantity::depth, csv::Quantity::height, csv::Quantity::pressure})
                          : file.chosen[0];
  std::size_t speed = columns.empty() ? csv::npos : file.chosen[1];
  file.fill_by_place(depth, speed);
  if (depth == csv::npos || speed == csv::npos) {  // Only the user knows which component is along x.
    file.refuse_without("a depth and the one current along x");
  }
  detail::Remarks remarks;
  Reading reading;
  reading.samples = detail::sea::current_from(file.take(depth), file.take(speed), remarks);
  csv::add_remarks(reading, remarks);
  return reading;
}

}  // namespace ono
