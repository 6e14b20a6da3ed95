#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <ono/detail/sea/cleaning.hpp>
#include <ono/detail/sea/seawater.hpp>
#include <ono/detail/table/column.hpp>
#include <ono/sea/water/cast_options.hpp>

namespace ono::detail::sea {

using csv::Column;
using csv::Quantity;

/// Turns the columns of a cast into levels, whether they come from a file or from arrays. The first is a
/// depth or a pressure. A density follows it, or a temperature and a salinity or a conductivity.
class Cast {
 public:
  /// `lines` are those of a file's rows.
  Cast(std::vector<Column> columns, const CastOptions& options, Remarks its_remarks = {},
       const std::vector<std::size_t>& lines = {})
      : remarks(std::move(its_remarks)),
        columns_(std::move(columns)),
        ocean_(options.latitude.value_or(middle_latitude)) {
    require(std::abs(options.latitude.value_or(0)) <= 90, "the latitude is ", options.latitude.value_or(0),
            ", but must be in degrees from -90 to 90");
    for (Column& column : columns_) {
      require(column.values.size() == vertical().size(), "there are ", vertical().size(), " ",
              columns_[0].label, " and ", column.values.size(), " ", column.label,
              ", but each needs the other");
      column.drop_fill_values();
    }
    convert_vertical();
    keep_good_rows(columns_.size() == 2 ? densities() : potential_densities(), lines);
    put_in_order(levels, remarks);
    require(levels.size() >= 2 && levels.back().depth > levels.front().depth, "the cast has only the depth ",
            levels.front().depth, " m under water");
    leave_out_zeros();
    if (const double air = leave_out_air(levels, remarks);
        is_pressure_ && std::abs(air - csv::atmosphere) < weather) {
      std::for_each(levels.begin(), levels.end(), [=](Level& level) { level.depth -= air; });
      remarks.assumed.push_back(
          joined("the pressure is absolute, and the ", air, " dbar in the air are subtracted"));
    }
    leave_out_spikes(levels, remarks);
    if (columns_.size() == 2) {
      weigh_the_water();
      take_out_compression(options.density);
    } else {
      sum_the_rises();
    }
  }

  Levels levels;
  Remarks remarks;

 private:
  static constexpr double middle_latitude = 45;  // Any other changes the speed by under 0.2 %.
  static constexpr double weather = 1;    // In dbar. The air's pressure and a sensor's offset vary less.
  static constexpr double pascals = 1e4;  // In a decibar.

  std::vector<double>& vertical() { return columns_[0].values; }

  void convert_vertical() {
    const csv::Heading& heading = columns_[0].heading;
    is_pressure_ = heading.is_pressure();
    columns_[0].require_from_surface();
    columns_[0].convert(is_pressure_ ? Quantity::pressure : Quantity::distance, remarks);
    if (is_pressure_ && heading.mentions(" abs| psia | total")) {
      std::for_each(vertical().begin(), vertical().end(), [](double& p) { p -= csv::atmosphere; });
      remarks.assumed.emplace_back("the pressure is absolute, and one atmosphere is subtracted");
    }
  }

  static std::ptrdiff_t count_between(const Column& column, double low, double high) {
    return std::count_if(column.values.begin(), column.values.end(),
                         [=](double value) { return value > low && value < high; });
  }

  /// In kg/m³, from that, from σ or from g/cm³.
  std::vector<double> densities() {
    const Column& column = columns_[1];
    const auto in_grams = count_between(column, 0.9, 2);
    const auto as_sigma = count_between(column, -8, 90) - count_between(column, -1e-9, 1e-9);
    const bool is_grams =
        in_grams > 0 && in_grams == as_sigma && !column.heading.mentions(" sig|\xCF\x83") &&
        (count_between(column, 0.9, 1.3) == in_grams || column.heading.mentions(" g cm| g ml| g cc"));
    const bool is_sigma = !is_grams && as_sigma > count_between(column, 700, 2000);
    if (is_grams) {
      (column.heading.mentions(" g cm| g ml| g cc") ? remarks.assumed : remarks.warnings)
          .emplace_back("the densities are all near 1, and are taken for g/cm^3");
    } else if (is_sigma) {
      remarks.assumed.emplace_back("the densities are sigma, to which 1000 kg/m^3 is added");
    }
    std::vector<double> found = column.values;
    for (double& value : found) {
      value = is_grams                   ? 1000 * value
              : !is_sigma                ? value
              : value > -8 && value < 90 ? value + 1000
                                         : csv::missing;
      value = value > 700 && value < 2000 ? value : csv::missing;
    }
    return found;
  }

  /// The columns become conservative temperature and absolute salinity on the way.
  std::vector<double> potential_densities() {
    Column& heat = columns_[1];
    Column& salt = columns_[2];
    if (heat.heading.unit(Quantity::temperature) == nullptr &&
        count_between(heat, 268, 320) > count_between(heat, -5, 47)) {
      heat.heading = csv::Heading(heat.heading.text + " [K]");
    }
    if (heat.heading.unit(Quantity::temperature) == nullptr && count_between(heat, -5, 28) == 0 &&
        count_between(heat, 32, 47) > 0) {
      remarks.warnings.push_back(
          joined(heat.label,
                 " has no unit and is nowhere below 28, but is taken for degrees Celsius; name the unit"));
    }
    heat.convert(Quantity::temperature, remarks);
    const bool is_conductivity = salt.heading.quantity == Quantity::conductivity ||
                                 salt.heading.unit(Quantity::conductivity) != nullptr;
    if (is_conductivity && salt.heading.unit(Quantity::conductivity) == nullptr) {
      // The sea has at most 7 S/m, which is 70 mS/cm.
      const char* const unit = count_between(salt, 100, 1e5) > 0 ? "uS/cm"
                               : count_between(salt, 7, 100) > 0 ? "mS/cm"
                                                                 : "S/m";
      salt.heading = csv::Heading(joined(salt.heading.text, " [", unit, "]"));
      remarks.warnings.push_back(joined(salt.label, " has no unit, and by its size is taken for ", unit));
    }
    salt.convert(is_conductivity ? Quantity::conductivity : Quantity::salinity, remarks);
    const double to_absolute =
        salt.heading.mentions(" abs| sa | gsw sa| reference") ? 1 : seawater::absolute_over_practical;
    const bool is_conservative = heat.heading.mentions(" cons| ct | gsw ct| bigtheta");
    const bool is_potential = heat.heading.mentions(" pot| theta");
    std::vector<double> found(vertical().size());
    for (std::size_t j = 0; j < found.size(); ++j) {
      const double p = is_pressure_ ? std::abs(vertical()[j]) : ocean_.pressure(std::abs(vertical()[j]));
      double t = heat.values[j];
      const double s = is_conductivity && salt.values[j] != 0
                           ? seawater::practical_salinity(salt.values[j], t, p)
                           : salt.values[j];
      const bool is_possible = t > -5 && t < 47 && s >= 0 && s < 70;
      t = is_conservative || is_potential ? t : seawater::potential_temperature(s, t, p);
      salt.values[j] = to_absolute * s;
      heat.values[j] = is_conservative ? t : seawater::conservative_temperature(salt.values[j], t);
      found[j] = is_possible ? seawater::density(salt.values[j], heat.values[j], 0) : csv::missing;
      impossible_ += !is_possible && is_finite(t + s) ? 1 : 0;
    }
    return found;
  }

  void keep_good_rows(const std::vector<double>& densities, const std::vector<std::size_t>& lines) {
    constexpr double deepest_sea = 12000;
    std::size_t first = csv::npos;
    for (std::size_t j = 0; j < densities.size(); ++j) {
      const bool is_good =
          is_finite(densities[j]) && is_finite(vertical()[j]) && std::abs(vertical()[j]) < deepest_sea;
      is_good ? levels.push_back({vertical()[j], densities[j], j}) : void(first = std::min(first, j));
      impossible_ += is_finite(vertical()[j]) && std::abs(vertical()[j]) >= deepest_sea ? 1 : 0;
    }
    if (columns_.size() == 2 && levels.empty() && impossible_ == 0 &&
        columns_[0].count() * columns_[1].count() > 0) {
      refuse("the cast has densities like ", columns_[1].finite_values()[0],
             ", but they must be in kg/m^3, or be sigma");
    }
    require(impossible_ <= levels.size() / 4 + (levels.size() < 2 ? 0 : 2), impossible_,
            " rows of the cast are not of a depth in m or a pressure in dbar",
            columns_.size() > 2 ? ", a temperature in degrees Celsius and a practical salinity" : "",
            "; name the units");
    require(levels.size() >= 2, "the cast has ", levels.size(),
            " rows with all their values, but needs at least 2");
    if (first != csv::npos) {
      remarks.assumed.push_back(
          joined(densities.size() - levels.size(), " of ", densities.size(),
                 " rows are left out for a missing, flagged or impossible value, first ",
                 lines.empty() ? joined("at the index ", first) : joined("on line ", lines[first])));
    }
  }

  /// Models write zeros under the bed, and where they have no value.
  void leave_out_zeros() {
    constexpr double far_off = 10;  // In kg/m³. Nearer than that, a top layer may really have no salt.
    const auto is_zero = [&](const Level& level) { return columns_.back().values[level.row] == 0; };
    const auto top = std::find_if_not(levels.begin(), levels.end(), is_zero);
    if (top != levels.end()) {
      const auto is_junk = [&, top = *top](std::size_t j) {
        return is_zero(levels[j]) &&
               top.density - levels[j].density > (levels[j].depth > top.depth ? 0.1 : far_off);
      };
      leave_out(levels, is_junk, "zeros that stand for no water", "", remarks);
    }
  }

  /// Pressures become depths by the weight of the water above, which is denser the deeper it is.
  void weigh_the_water() {
    if (!is_pressure_) {
      return;
    }
    const double density = mean_density(levels);
    for (Level& level : levels) {
      const double pressure = pascals * level.depth;
      level.depth = pressure / (gravity * (density + pressure / (2 * usual_sound_speed * usual_sound_speed)));
    }
    remarks.assumed.push_back(joined("a decibar is ", three_digits(pascals / gravity / density), " m"));
  }

  /// Compression adds ρg/c² for each metre, where c is the speed of sound. Without temperature and salinity,
  /// only the name and the least rise of a density tell whether it has that in it.
  void take_out_compression(DensityKind kind) {
    const csv::Heading& heading = columns_[1].heading;
    const Compression compression(levels);
    const bool is_named = heading.mentions(
        "situ| sigm | pot| pden|theta|sigth| sigp |\xCE\xB8|sigma0|sigma 0 | sig0| sigma t|\xCF\x83"
        "0|\xCF\x83\xE2\x82\x80| sigt");
    const bool is_told = kind != DensityKind::automatic;
    const bool in_situ = is_told    ? kind == DensityKind::in_situ
                         : is_named ? heading.mentions("situ| sigm ")
                                    : compression.is_likely() && heading.mentions(" dens| rho|\xCF\x81");
    const double gradient = mean_density(levels) * gravity / (usual_sound_speed * usual_sound_speed);
    Levels other = levels;
    for (Level& level : in_situ ? levels : other) {
      level.density -= gradient * level.depth;
    }
    const char* const remedy = "; settle that with --density, or give temperature and salinity";
    if (!is_named && !is_told &&
        (heading.text.empty() ? compression.is_likely() : !compression.is_ruled_out())) {
      weigh(levels, other,
            joined(columns_[1].label, " may or may not hold the compression of the water, and is taken for ",
                   in_situ ? "density in situ" : "potential density"),
            joined(in_situ ? "if it were potential density" : "if it were in situ", remedy), remarks);
    } else if (!in_situ && is_told && compression.is_likely()) {
      weigh(levels, other,
            "the density is taken for potential density, though it rises everywhere as if by compression",
            "if it were in situ", remarks);
    }
    if (!in_situ) {
      return;
    }
    constexpr double varies = 0.06;  // c² does by that much among seas.
    const double doubt = varies * gradient * (levels.back().depth - levels.front().depth);
    const double rise = levels.back().density - levels.front().density;
    require(rise > 2 * doubt,
            "its density is in situ, and too little of the rise is left once compression is taken out; give "
            "potential density, or temperature and salinity");
    (doubt > varies / 2 * rise ? remarks.warnings : remarks.assumed)
        .push_back(joined("the density is in situ, and taking out ", three_digits(1000 * gradient),
                          " kg/m^3 a kilometre of compression leaves the stratification uncertain by ",
                          std::ceil(100 * doubt / rise), " %"));
  }

  /// N² is g² times the rise of density with pressure, where two neighbouring levels are compared at their
  /// mean pressure. The result is the density that has this N² in the Boussinesq approximation.
  void sum_the_rises() {
    const std::vector<double>& heat = columns_[1].values;
    const std::vector<double>& salt = columns_[2].values;
    const double scale = mean_density(levels) / gravity / pascals;
    Level above = levels.front();
    double pressure_above = 0;
    for (Level& level : levels) {
      const double pressure = is_pressure_ ? level.depth : ocean_.pressure(level.depth);
      const double middle = (pressure + std::exchange(pressure_above, pressure)) / 2;
      const double rise = seawater::density(salt[level.row], heat[level.row], middle) -
                          seawater::density(salt[above.row], heat[above.row], middle);
      level.depth = is_pressure_ ? ocean_.depth(pressure) : level.depth;
      level.density = above.density + scale * squared_modulus(ocean_.gravity(middle)) *
                                          ocean_.metres_per_decibar(middle) * rise;
      above = level;
    }
  }

  std::vector<Column> columns_;
  seawater::StandardOcean ocean_;
  bool is_pressure_ = false;
  std::size_t impossible_ = 0;
};

}  // namespace ono::detail::sea
