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
    detail::sea::Remarks remarks;
    std::vector<detail::sea::Level> levels = rows_of(depths, densities, "depths");
    detail::sea::convert_grams(levels, remarks.warnings);
    levels = detail::sea::ordered_rows(std::move(levels), remarks);
    if (detail::sea::Compression(levels).is_likely()) {
      remarks.warnings.emplace_back(
          "the density rises everywhere at least as compression alone would make it, by 4.4 kg/m^3 a "
          "kilometre. "
          "It is taken for potential density; if it is in situ, the speeds are too high");
    }
    return {std::move(levels), std::move(remarks)};
  }

  /// From uniform layers, from the top down. The last goes on to any bottom.
  template <NumberRange Thicknesses = std::initializer_list<double>,
            NumberRange Densities = std::initializer_list<double>>
  static Stratification from_layers(const Thicknesses& thicknesses, const Densities& densities) {
    std::vector<detail::sea::Level> levels;
    for (const auto& [thickness, density] : rows_of(thicknesses, densities, "thicknesses")) {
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
    return {std::move(levels), {}};
  }

  /// From N² in 1/s², as a function of the depth. A feature thinner than 1/8000 of the depth may go unseen.
  static Stratification from_buoyancy(Vectorised n_squared) { return Stratification(std::move(n_squared)); }

  /// The depths of the profile that is used, ascending. There are none for a function.
  std::vector<double> depths() const { return all(&detail::sea::Level::depth); }

  /// Its densities.
  std::vector<double> densities() const { return all(&detail::sea::Level::density); }

  /// What has been taken for granted, as phrases.
  const std::vector<std::string>& assumed() const { return remarks_.assumed; }

  /// Doubts about the data, as sentences.
  const std::vector<std::string>& warnings() const { return remarks_.warnings; }

  /// Not part of the interface.
  Stratification(std::vector<detail::sea::Level> levels, detail::sea::Remarks remarks)
      : levels_(std::move(levels)), remarks_(std::move(remarks)) {
    detail::sea::stabilise(levels_, remarks_);
    const detail::sea::Level& top = levels_.front();
    if (top.depth > 0) {
      remarks_.assumed.push_back(
          detail::joined("the water is uniform above ", detail::sea::three_digits(top.depth), " m"));
    }
  }

  /// Not part of the interface. It takes what another has given.
  static Stratification detail_restored(const std::vector<double>& depths,
                                        const std::vector<double>& densities, detail::sea::Remarks remarks) {
    Stratification water(rows_of(depths, densities, "depths"), {});
    water.remarks_ = std::move(remarks);
    return water;
  }

  /// Not part of the interface. N² is g/ρ₀ times the rise of density with depth, for the mean density ρ₀.
  detail::sea::WaterColumn detail_column(double bottom) const {
    if (n_squared_) {
      return {*n_squared_, bottom};
    }
    double mean = 0;
    for (std::size_t j = 1; j < levels_.size(); ++j) {
      mean += (levels_[j].density + levels_[j - 1].density) / 2 * (levels_[j].depth - levels_[j - 1].depth) /
              (levels_.back().depth - levels_.front().depth);
    }
    std::vector<detail::sea::WaterColumn::Point> points;
    for (const auto& [depth, density] : levels_) {
      points.push_back({depth, detail::sea::gravity * (density - levels_.front().density) / mean});
    }
    return {points, bottom};
  }

 private:
  explicit Stratification(Vectorised n_squared) : n_squared_(std::move(n_squared)) {}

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
  detail::sea::Remarks remarks_;
};

}  // namespace ono
