#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <ono/core/vectorised.hpp>
#include <ono/detail/sea/cast.hpp>
#include <ono/detail/sea/water_column.hpp>

namespace ono {

/// Numbers that can be gone through, such as a `std::vector`, a `std::array` or a `Vector`.
template <class R>
concept NumberRange = requires(const R& range) {
  static_cast<double>(*std::begin(range));
  std::end(range);
};

/// How the density of still water rises with depth. Its factories throw `std::invalid_argument` if it does
/// not.
class Stratification {
 public:
  /// From a cast: potential density in kg/m³, or σ, joined by straight lines. Two rows at one depth are an
  /// interface. It takes either sign and order of the depths, missing values, the way down and up, and
  /// inversions, and says what it has `assumed()`.
  template <NumberRange Depths = std::initializer_list<double>,
            NumberRange Densities = std::initializer_list<double>>
  static Stratification from_density(const Depths& depths, const Densities& densities) {
    return Stratification(
        detail::sea::Cast({column_of(depths, "", "depths"), column_of(densities, "", "densities")}, {}));
  }

  /// From what a CTD measures, by TEOS-10: sea pressure in dbar, temperature in situ in °C, and practical
  /// salinity. The latitude is in degrees. It mends what `from_density` does.
  template <NumberRange Pressures = std::initializer_list<double>,
            NumberRange Temperatures = std::initializer_list<double>,
            NumberRange Salinities = std::initializer_list<double>>
  static Stratification from_temperature_salinity(const Pressures& pressures,
                                                  const Temperatures& temperatures,
                                                  const Salinities& salinities, double latitude) {
    return Stratification(detail::sea::Cast(
        {column_of(pressures, "pressure", "pressures"), column_of(temperatures, "", "temperatures"),
         column_of(salinities, "", "salinities")},
        {.latitude = latitude}));
  }

  /// From uniform layers, from the top down. The last goes on to any bottom.
  template <NumberRange Thicknesses = std::initializer_list<double>,
            NumberRange Densities = std::initializer_list<double>>
  static Stratification from_layers(const Thicknesses& thicknesses, const Densities& densities) {
    std::vector<detail::sea::Level> levels;
    for (const auto& [thickness, density, row] : rows_of(thicknesses, densities, "thicknesses")) {
      detail::require_positive("the thickness of a layer", thickness);
      detail::require(density > 100 && detail::is_finite(density), "the density of a layer is ", density,
                      ", but must be in kg/m^3");
      const detail::sea::Level above = levels.empty() ? detail::sea::Level{0, 0} : levels.back();
      detail::require(density >= above.density, "a layer of ", above.density,
                      " kg/m^3 lies on a lighter one of ", density, "; give them from the top down");
      levels.insert(levels.end(), {{above.depth, density}, {above.depth + thickness, density}});
    }
    detail::require(levels.size() >= 4,
                    "the water is not stratified: internal waves need at least two layers");
    return Stratification(std::move(levels), {});
  }

  /// From N² in 1/s², as a function of the depth. A feature thinner than 1/8000 of the depth may go unseen.
  static Stratification from_buoyancy(Vectorised n_squared) { return Stratification(std::move(n_squared)); }

  /// The depths of the profile that is used, ascending. There are none for a function.
  std::vector<double> depths() const { return all(&detail::sea::Level::depth); }

  /// Its densities. From temperature and salinity they are those whose rise gives N², starting from the
  /// potential density at the top.
  std::vector<double> densities() const { return all(&detail::sea::Level::density); }

  /// What has been taken for granted, as phrases.
  const std::vector<std::string>& assumed() const { return remarks_.assumed; }

  /// Doubts about the data, as sentences.
  const std::vector<std::string>& warnings() const { return remarks_.warnings; }

  /// Not part of the interface.
  explicit Stratification(detail::sea::Cast cast)
      : Stratification(std::move(cast.levels), std::move(cast.remarks)) {}

  /// Not part of the interface. It takes what another has given.
  static Stratification detail_restored(const std::vector<double>& depths,
                                        const std::vector<double>& densities, detail::Remarks remarks) {
    Stratification water(rows_of(depths, densities, "depths"), {});
    water.remarks_ = std::move(remarks);
    return water;
  }

  /// Not part of the interface.
  detail::sea::Water detail_water(double bottom, const std::optional<FunctionOrSamples>& current) const {
    namespace sea = detail::sea;
    sea::Water water{n_squared_ ? sea::WaterColumn(*n_squared_, bottom) : sea::column_of(levels_, bottom),
                     sea::Current::down_to(bottom, current)};
    water.density = n_squared_ ? water.density : sea::mean_density(levels_);
    return water;
  }

 private:
  explicit Stratification(Vectorised n_squared) : n_squared_(std::move(n_squared)) {}

  Stratification(std::vector<detail::sea::Level> levels, detail::Remarks remarks)
      : levels_(std::move(levels)), remarks_(std::move(remarks)) {
    detail::sea::stabilise(levels_, remarks_);
  }

  template <class Range>
  static detail::csv::Column column_of(const Range& range, const char* heading, const char* label) {
    detail::csv::Column column{detail::csv::Heading(heading), {}, label};
    std::transform(std::begin(range), std::end(range), std::back_inserter(column.values),
                   [](auto value) { return static_cast<double>(value); });
    return column;
  }

  template <class First, class Second>
  static std::vector<detail::sea::Level> rows_of(const First& first, const Second& second, const char* name) {
    const auto count = std::distance(std::begin(first), std::end(first));
    detail::require(count == std::distance(std::begin(second), std::end(second)), "there are ", count, " ",
                    name, " and ", std::distance(std::begin(second), std::end(second)),
                    " densities, but each needs the other");
    std::vector<detail::sea::Level> rows;
    std::transform(std::begin(first), std::end(first), std::begin(second), std::back_inserter(rows),
                   [](auto p, auto q) {
                     return detail::sea::Level{static_cast<double>(p), static_cast<double>(q)};
                   });
    return rows;
  }

  std::vector<double> all(double detail::sea::Level::*field) const {
    std::vector<double> values(levels_.size());
    std::transform(levels_.begin(), levels_.end(), values.begin(),
                   [=](const auto& level) { return level.*field; });
    return values;
  }

  std::vector<detail::sea::Level> levels_;
  std::optional<Vectorised> n_squared_;
  detail::Remarks remarks_;
};

}  // namespace ono
