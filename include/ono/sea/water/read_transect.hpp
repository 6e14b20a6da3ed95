#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include <ono/detail/sea/cast.hpp>
#include <ono/io/read_columns.hpp>

namespace ono {
namespace detail::sea {

/// The length of a leg on the ellipsoid of WGS 84, from its two radii of curvature at the middle. That is
/// within a thousandth for legs of up to 500 km, outside the polar seas.
inline double metres_between(double east, double north, double latitude) {
  constexpr double radius = 6378137;
  constexpr double squared_eccentricity = 6.69437999e-3;
  constexpr double degree = std::numbers::pi / 180;
  const double w = 1 - squared_eccentricity * squared_modulus(std::sin(degree * latitude));
  return radius * degree / std::sqrt(w) *
         std::hypot(std::remainder(east, 360) * std::cos(degree * latitude),
                    north * (1 - squared_eccentricity) / w);
}

/// The distance from the first position, along the track.
inline Column along_track(Column east, Column north, double depth, Remarks& remarks) {
  const Interval across = range_of(east.finite_values());
  const Interval along = range_of(north.finite_values());
  const bool is_named = east.heading.quantity == Quantity::longitude || east.heading.mentions(" deg");
  const bool in_degrees =
      is_named ||
      (east.heading.unit(Quantity::distance) == nullptr && across.reach() <= 360 && along.reach() <= 90 &&
       std::hypot(across.length(), along.length()) < std::min(depth, 0.1 * (across.reach() + along.reach())));
  require(!in_degrees || along.reach() <= 90, north.label, " reaches ", along.reach(),
          ", but a latitude must be in degrees");
  if (in_degrees && !is_named) {
    remarks.warnings.push_back(
        joined(east.label, " and ", north.label, " have no units, and are taken for longitude and latitude"));
  } else if (!in_degrees) {
    east.convert(Quantity::distance, remarks);
    north.convert(Quantity::distance, remarks);
  }
  const auto leg = [&](std::size_t from, std::size_t to) {
    const double x = east.values[to] - east.values[from];
    const double y = north.values[to] - north.values[from];
    return in_degrees ? metres_between(x, y, north.values[from] + y / 2) : std::hypot(x, y);
  };
  std::vector<std::size_t> rows;
  for (std::size_t j = 0; j < east.values.size(); ++j) {
    is_finite(east.values[j] + north.values[j]) ? rows.push_back(j) : void();
  }
  require(rows.size() > 1, "the bottom needs two rows that have both ", east.label, " and ", north.label);
  if (rows.front() > 0) {
    remarks.warnings.push_back(
        joined("the transect has no position before its row ", rows.front() + 1, ", so x counts from there"));
  }
  // Summing the legs of a straight track would add up the rounding and the noise of its positions.
  constexpr double straight = 1.001;  // No point is then further off the line than a fortieth of its length.
  const double direct = leg(rows.front(), rows.back());
  const bool is_straight = std::all_of(rows.begin(), rows.end(), [&](std::size_t j) {
    return leg(rows.front(), j) + leg(j, rows.back()) <= straight * direct;
  });
  Column distances{csv::Heading("m"), std::vector<double>(east.values.size(), csv::missing)};
  distances.values[rows.front()] = 0;
  for (std::size_t k = 1; k < rows.size(); ++k) {
    const std::size_t from = is_straight ? rows.front() : rows[k - 1];
    distances.values[rows[k]] = distances.values[from] + leg(from, rows[k]);
  }
  constexpr double winding = 1.05;  // Waves go straight, so a longer track delays them wrongly.
  remarks.assumed.push_back(
      joined("x is the distance along the track of ", east.label, " and ", north.label));
  if (const double length = distances.values[rows.back()]; length > winding * direct) {
    remarks.warnings.push_back(joined("the track is ", three_digits(length), " m long, but its ends are ",
                                      three_digits(direct),
                                      " m apart; give one straight line, in its order"));
  }
  return distances;
}

/// From a distance or two coordinates, and a depth.
inline Samples bottom_from(std::vector<Column> columns, Remarks& remarks) {
  for (Column& column : columns) {
    column.drop_fill_values();
    require(column.count() > 0, "the bottom has no ", column.label);
  }
  Column& depth = columns.back();
  depth.convert(Quantity::distance, remarks);
  const double usual_depth = std::abs(median(depth.finite_values()));
  Column x = columns.size() == 2 ? columns[0] : along_track(columns[0], columns[1], usual_depth, remarks);
  require(x.heading.quantity != Quantity::longitude && x.heading.quantity != Quantity::latitude, x.label,
          " is no distance; give both the longitude and the latitude");
  x.convert(Quantity::distance, remarks);
  std::vector<std::pair<double, double>> rows;
  for (std::size_t j = 0; j < x.values.size(); ++j) {
    is_finite(x.values[j] + depth.values[j]) ? void(rows.emplace_back(x.values[j], depth.values[j])) : void();
  }
  std::sort(rows.begin(), rows.end());
  Samples bottom;
  for (std::size_t j = 0; j < rows.size(); ++j) {
    if (j == 0 || rows[j].first > rows[j - 1].first) {
      bottom.x.push_back(rows[j].first);
      bottom.u.push_back(rows[j].second);
    } else {  // A ship's position is renewed less often than its soundings.
      require(columns.size() == 3 || rows[j] == rows[j - 1], "x = ", rows[j].first,
              " m has two depths; remove one");
    }
  }
  if (bottom.x.size() < x.values.size()) {
    remarks.assumed.push_back(joined(x.values.size() - bottom.x.size(),
                                     " rows of the transect are left out as missing or repeated"));
  }
  if (bottom.x.size() > 1 && bottom.x.back() - bottom.x.front() < usual_depth &&
      x.heading.unit(Quantity::distance) == nullptr) {
    remarks.warnings.push_back(joined("the transect is only ",
                                      three_digits(bottom.x.back() - bottom.x.front()),
                                      " m long, which is less than its depth; name the unit of ", x.label));
  }
  return bottom;
}

/// The places of its distance or its two coordinates, and of its depth.
inline std::vector<std::size_t> transect_columns(const csv::AllColumns& file, Remarks& remarks) {
  std::size_t depth = file.find({Quantity::bottom, Quantity::depth, Quantity::height});
  std::size_t x = file.find({Quantity::distance});
  for (const Column& column : file.all) {
    const Quantity quantity = column.heading.quantity;
    require(x != csv::npos || (quantity != Quantity::longitude && quantity != Quantity::latitude) ||
                !column.heading.mentions(" min"),
            file.name, ": ", column.label,
            " holds the minutes of a position; add them to the degrees, in one column");
  }
  const std::size_t east = file.find({Quantity::east, Quantity::longitude});
  const std::size_t north = file.find({east != csv::npos && file.all[east].heading.quantity == Quantity::east
                                           ? Quantity::north
                                           : Quantity::latitude});
  std::vector<std::size_t> filled = file.filled();
  if (x == csv::npos && east != csv::npos && north != csv::npos && filled.size() > 2) {
    const std::vector<double> y = file.all[north].finite_values();
    const bool is_along_x =
        file.all[east].heading.quantity == Quantity::east && std::equal(y.begin() + 1, y.end(), y.begin());
    if (!is_along_x && depth != csv::npos) {
      return {east, north, depth};
    }
  }
  if (filled.size() == 3 && file.all[0].heading.text.empty()) {
    const std::vector<double> first = file.all[filled[0]].finite_values();
    if (first.back() - first.front() + 1 !=
        static_cast<double>(first.size())) {  // Those would be row numbers.
      remarks.warnings.emplace_back(
          "the three columns have no names, and are taken for east, north and depth");
      return filled;
    }
  }
  x = x != csv::npos ? x : east;
  file.fill_by_place(x, depth);
  if (x == csv::npos || depth == csv::npos) {
    file.refuse_without(x == csv::npos ? "a distance or a position" : "a depth");
  }
  return {x, depth};
}

}  // namespace detail::sea

/// The depth of the bottom against the distance, in metres. The table has a distance, or x and y, or a
/// longitude and a latitude. Units in its header are converted, and rows with a missing value are left out.
/// `columns` is "X,DEPTH" or "EAST,NORTH,DEPTH", by name or by number from 1.
///
/// Throws `std::invalid_argument` with the cause, or `std::runtime_error` if the file cannot be read.
inline Reading read_transect(const std::filesystem::path& path, const std::string& columns = {}) {
  namespace csv = detail::csv;
  const std::string name = path.string();
  const csv::AllColumns file(csv::read_bytes(path, name), name, columns);
  detail::require(columns.empty() || file.chosen.size() == 2 || file.chosen.size() == 3, "--columns is ",
                  csv::excerpt(columns), ", but must be X,DEPTH or EAST,NORTH,DEPTH");
  detail::Remarks remarks;
  std::vector<csv::Column> taken;
  for (const std::size_t place :
       columns.empty() ? detail::sea::transect_columns(file, remarks) : file.chosen) {
    taken.push_back(file.take(place));
  }
  Reading reading;
  try {
    reading.samples = detail::sea::bottom_from(std::move(taken), remarks);
  } catch (const std::invalid_argument& error) {
    detail::refuse(name, ": ", detail::cause_of(error));
  }
  csv::add_remarks(reading, remarks);
  return reading;
}

}  // namespace ono
