#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <ono/core/scalar.hpp>
#include <ono/core/set_up.hpp>
#include <ono/core/version.hpp>
#include <ono/detail/base/files.hpp>
#include <ono/detail/base/letters.hpp>
#include <ono/detail/storage/netcdf_file.hpp>
#include <ono/io/basics/labels.hpp>

// The variables and attributes of a run's NetCDF file, which docs/formats.dox describes.
namespace ono::detail {

inline constexpr const char* run_format_name = "ono_format";
inline constexpr const char* run_format = "1";
inline constexpr const char* remarks_name = "ono_remarks";
// For a user's setting that has one of our names.
inline constexpr std::string_view setting_escape = "ono_setting_";

/// Without what only describes the file.
inline SetUp set_up_of_run(const std::filesystem::path& path) {
  SetUp set_up = NetcdfFile(path, NetcdfFile::Access::read, path).texts();
  if (!set_up.contains(run_format_name)) {
    fail_on_file(path, "is not a run written by ono");
  }
  if (set_up.at(run_format_name) != run_format) {
    fail_on_file(path, "has the format ", set_up.at(run_format_name), ", but this release of ono reads only ",
                 run_format, "; upgrade ono");
  }
  const std::string remarks = set_up[remarks_name] + " " + remarks_name + " " + run_format_name + " ";
  SetUp settings;
  for (const auto& [name, value] : set_up) {
    if (remarks.find(" " + name + " ") == std::string::npos) {
      settings[name.starts_with(setting_escape) ? name.substr(setting_escape.size()) : name] = value;
    }
  }
  return settings;
}

inline std::vector<double> values_of(const NetcdfFile& file, const char* coordinate) {
  std::vector<double> values(file.length(coordinate));
  file.call(nc_get_var_double, file.variable(coordinate), values.data());
  return values;
}

/// A unit of time as its symbol. Some versions of xarray take a coordinate in "seconds" for a duration, which
/// cannot be selected by a number.
inline std::string symbol_for(const std::string& units) {
  static const std::map<std::string, std::string> symbols{
      {"days", "d"},          {"hours", "h"},         {"minutes", "min"},   {"seconds", "s"},
      {"milliseconds", "ms"}, {"microseconds", "us"}, {"nanoseconds", "ns"}};
  return symbols.contains(units) ? symbols.at(units) : units;
}

/// The units of u, x and t to these powers, as UDUNITS reads them. They are empty unless all are known.
inline std::string product_of_units(const Labels& labels, const std::array<int, 3>& powers) {
  const std::array units{labels.u_units, labels.x_units,
                         symbol_for(labels.time_units.substr(0, labels.time_units.find(" since ")))};
  std::string product;
  for (std::size_t j = 0; j < units.size(); ++j) {
    const std::string& unit = units.at(j);
    int power = 0;
    for (std::size_t other = 0; other < units.size(); ++other) {
      power += units.at(other) == unit ? powers.at(other) : 0;
    }
    if (unit.empty() && powers.at(j) != 0) {
      return "";
    }
    if (power != 0 && unit != "1" && std::find(units.begin(), units.end(), unit) == units.begin() + j) {
      const bool is_word = std::all_of(unit.begin(), unit.end(), is_letter);
      product += (product.empty() ? "" : " ") + (is_word ? unit : "(" + unit + ")") +
                 (power == 1 ? "" : "^" + std::to_string(power));
    }
  }
  return product.empty() ? "1" : product;
}

inline void define_run(const NetcdfFile& file, const Vector<double>& points, const SetUp& set_up,
                       const Labels& labels) {
  struct Variable {
    const char* name;
    const char* long_name;
    std::string units;
  };
  const Variable x{"x", "position", labels.x_units};
  const Variable time{"time", "time", symbol_for(labels.time_units)};
  const Variable& along = labels.gauges ? x : time;
  const Variable& across = labels.gauges ? time : x;
  require(points.size() > 0, "the grid of a run needs at least one point");
  std::array<int, 2> dimensions{};
  file.call(nc_def_dim, along.name, std::size_t{NC_UNLIMITED}, &dimensions.front());
  file.call(nc_def_dim, across.name, static_cast<std::size_t>(points.size()), &dimensions.back());
  const auto add = [&file](const Variable& variable, int rank, const int* shape) {
    int id = 0;
    file.call(nc_def_var, variable.name, NC_DOUBLE, rank, shape, &id);
    file.set_text(id, "long_name", variable.long_name);
    if (!variable.units.empty()) {
      file.set_text(id, "units", variable.units);
    }
    if (variable.units.find(" since ") != std::string::npos) {  // In CF, a time without a date is no "time".
      file.set_text(id, "standard_name", "time");
    }
  };
  add(across, 1, &dimensions.back());
  add({"u", "solution", labels.u_units}, 2, dimensions.data());
  for (const Variable& variable :
       {Variable{"mass", "Q1, the integral of u", product_of_units(labels, {1, 1, 0})},
        Variable{"momentum", "Q2, the integral of u^2/2", product_of_units(labels, {2, 1, 0})},
        Variable{"energy", "Q3, the Hamiltonian", product_of_units(labels, {2, 2, -1})}, along}) {
    add(variable, 1, &dimensions.front());
  }
  for (const auto& [name, value] : set_up) {
    const bool ours = name == run_format_name || name == remarks_name || name.starts_with(setting_escape);
    file.set_text(NC_GLOBAL, ours ? std::string(setting_escape) + name : name, value);
  }
  std::string remarks;
  for (const auto& [name, value] :
       SetUp{{"Conventions", "CF-1.8"},
             {"title", "A run of ono"},
             {"source", "ono " ONO_VERSION_STRING},
             {"history", labels.history.empty() ? "written by ono" : labels.history}}) {
    if (!set_up.contains(name)) {
      file.set_text(NC_GLOBAL, name, value);
      remarks += " " + name;
    }
  }
  file.set_text(NC_GLOBAL, remarks_name, remarks);
  file.set_text(NC_GLOBAL, run_format_name, run_format);
  file.call(nc_enddef);
  file.call(nc_put_var_double, file.variable(across.name), points.data());
  file.call(nc_sync);
}

}  // namespace ono::detail
