#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <ono/io/read_columns.hpp>
#include <ono/sea/water/stratification.hpp>

namespace ono {
namespace detail::sea {

/// From a column, or from a line like "NMEA Latitude = 39 16.23 N". Its sign does not change gravity.
inline std::optional<double> latitude_in(const csv::AllColumns& file) {
  if (const std::size_t found = file.find({Quantity::latitude}); found != csv::npos) {
    const std::vector<double>& values = file.all[found].values;
    const auto first =
        std::find_if(values.begin(), values.end(), [](double value) { return std::abs(value) <= 90; });
    return first == values.end() ? std::nullopt : std::optional(*first);
  }
  for (const csv::Line& line : file.preamble()) {
    const std::size_t digit = std::min(line.text.find_first_of("0123456789"), line.text.size());
    const csv::Heading name{std::string(line.text.substr(0, digit))};
    double latitude = 0;
    std::string_view rest = line.text.substr(digit);
    for (double unit = 1; !rest.empty() && is_digit(rest[0]); unit /= 60) {
      const std::size_t end = std::min(rest.find_first_not_of("0123456789."), rest.size());
      latitude += unit * read_number<double>(rest.substr(0, end)).value_or(0);
      rest.remove_prefix(std::min(rest.find_first_not_of(" :'\xC2\xB0", end), rest.size()));
    }
    if (name.mentions(" lat | latitude") && !name.mentions(" default") && digit < line.text.size() &&
        latitude <= 90) {
      return latitude;
    }
  }
  return std::nullopt;
}

/// The places of its depth and its density, or none.
inline std::vector<std::size_t> density_columns(const csv::AllColumns& file) {
  std::size_t vertical = file.find({Quantity::depth, Quantity::height, Quantity::pressure}, " sea pres");
  std::size_t density =
      file.find({Quantity::density}, "theta|sigth| pot| pden| sigp |\xCE\xB8|sigma0|sigma 0 | sig0| sigma t");
  const bool by_place = vertical == csv::npos && density == csv::npos;
  if (density != csv::npos ||
      file.find({Quantity::temperature, Quantity::salinity, Quantity::conductivity}) == csv::npos) {
    file.fill_by_place(vertical, density);
  }
  if (vertical == csv::npos || density == csv::npos) {
    return {};
  }
  const auto is_of_water = [&](std::size_t j) {
    return std::abs(median(file.all[j].finite_values()) - 1025) < 35;
  };
  return by_place && is_of_water(vertical) && !is_of_water(density) ? std::vector{density, vertical}
                                                                    : std::vector{vertical, density};
}

/// Those of its pressure, its temperature and its salinity, or none.
inline std::vector<std::size_t> ctd_columns(const csv::AllColumns& file) {
  const std::vector<std::size_t> found{
      file.find({Quantity::pressure, Quantity::depth, Quantity::height, Quantity::bottom}, " sea pres"),
      file.find({Quantity::temperature}), file.find({Quantity::salinity, Quantity::conductivity})};
  return std::count(found.begin(), found.end(), csv::npos) == 0 ? found : std::vector<std::size_t>();
}

inline Stratification water_in(const csv::AllColumns& file, const std::vector<std::size_t>& places,
                               CastOptions options, Remarks remarks) {
  std::vector<Column> columns;
  std::string taken;
  for (const std::size_t place : places) {
    columns.push_back(file.take(place));
    const bool is_first = taken.empty();
    taken += joined(is_first                          ? "the "
                    : columns.size() == places.size() ? " and the "
                                                      : ", the ",
                    is_first              ? columns[0].heading.is_pressure() ? "pressure" : "depth"
                    : places.size() == 2  ? "density"
                    : columns.size() == 2 ? "temperature"
                                          : "salinity",
                    " is from ", columns.back().label);
  }
  remarks.assumed.push_back(taken);
  if (places.size() == 3 && !options.latitude) {
    options.latitude = latitude_in(file);
    remarks.assumed.push_back(
        options.latitude ? joined("gravity is that at the latitude ", three_digits(*options.latitude))
                         : "gravity is that of middle latitudes");
  }
  try {
    return Stratification(Cast(std::move(columns), options, std::move(remarks), file.lines));
  } catch (const std::invalid_argument& error) {
    refuse(file.name, ": ", cause_of(error), " (", taken, ")");
  }
}

/// Temperature and salinity come first, since they leave no doubt about compression.
inline Stratification water_in(const csv::AllColumns& file, const CastOptions& options) {
  if (!file.chosen.empty()) {
    require(file.chosen.size() == 2 || file.chosen.size() == 3, "--columns is ",
            csv::excerpt(options.columns), ", but must be DEPTH,DENSITY or DEPTH,TEMPERATURE,SALINITY");
    return water_in(file, file.chosen, options, {});
  }
  const std::vector<std::size_t> by_density = density_columns(file);
  Remarks remarks;
  if (const std::vector<std::size_t> by_ctd = ctd_columns(file);
      !by_ctd.empty() && (by_density.empty() || options.density == DensityKind::automatic)) {
    try {
      return water_in(file, by_ctd, options, {});
    } catch (const std::invalid_argument& error) {
      if (by_density.empty()) {
        throw;
      }
      remarks.warnings.push_back(
          joined("the density is used, since temperature and salinity fail: ", cause_of(error)));
    }
  }
  if (by_density.empty()) {
    file.refuse_without(file.find({Quantity::depth, Quantity::height, Quantity::pressure}) == csv::npos
                            ? "a depth or a pressure"
                        : file.find({Quantity::temperature}) != csv::npos
                            ? "a salinity, a conductivity or a density (for fresh water, add a salinity of 0)"
                            : "a temperature or a density");
  }
  return water_in(file, by_density, options, remarks);
}

}  // namespace detail::sea

/// The water in the file of a cast: a table with a depth or a pressure, and with temperature and salinity or
/// conductivity, or else with a density or a σ. That includes Sea-Bird's .cnv and .btl, WOCE's exchange files
/// and ODV's spreadsheets. See `Stratification::from_density` for what it mends.
///
/// Throws `std::invalid_argument` with the cause, or `std::runtime_error` if the file cannot be read.
inline Stratification read_cast(const std::filesystem::path& path, const CastOptions& options = {}) {
  const std::string name = path.string();
  return detail::sea::water_in({detail::csv::read_bytes(path, name), name, options.columns}, options);
}

}  // namespace ono
