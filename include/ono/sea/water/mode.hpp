#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <ono/detail/approx/octave_table.hpp>
#include <ono/detail/sea/layers.hpp>
#include <ono/equation/benjamin_ono.hpp>
#include <ono/equation/extended_kdv.hpp>
#include <ono/equation/kdv.hpp>
#include <ono/equation/tabulated_equation.hpp>
#include <ono/sea/water/stratification.hpp>

namespace ono {

/// Which vertical mode to find.
struct ModeOptions {
  std::optional<double> bottom =
      std::nullopt;  ///< Its depth. The default is the end of the cast or the layers.
  int number = 1;    ///< From 1, the fastest, to 50.
};

/// A vertical mode of long internal waves, in the Boussinesq approximation under a rigid lid, and the
/// equations for its amplitude. The coefficients have about seven digits. Copies share one immutable result.
class Mode {
 public:
  /// See `vertical_mode`.
  Mode(const Stratification& water, const ModeOptions& options)
      : found_(std::make_shared<const Found>(checked_column(water, options), options.number)) {
    warnings_ = water.warnings();
    look_at_end_of(water);
  }

  double speed() const { return found_->wave.speed; }                ///< c, in m/s.
  double nonlinearity() const { return found_->wave.nonlinearity; }  ///< α, in 1/s.
  double dispersion() const { return found_->wave.dispersion; }      ///< The β of KdV, in m³/s.
  double cubic() const { return found_->wave.cubic; }                ///< α₁, in 1/(m s).
  double bottom() const { return found_->column.bottom(); }          ///< Its depth.
  int number() const { return found_->number; }                      ///< Which mode it is.

  /// The depth at which the shape is 1. u is the upward displacement of the water there.
  double reference_depth() const { return found_->wave.depths[found_->wave.crest]; }

  /// c³ ∫φ'², to which the flux of energy of a wave of unit height is proportional.
  double energy_flux_factor() const { return speed() * speed() * speed() * found_->wave.shear; }

  /// φ, between the surface and the bottom. Its largest size is +1.
  double shape(double depth) const {
    detail::require(depth >= 0 && depth <= bottom(), "the depth ", depth,
                    " m is not between the surface and the bottom at ", bottom(), " m");
    const std::vector<double>& depths = found_->wave.depths;
    const auto below = std::upper_bound(depths.begin(), depths.end() - 1, depth);
    const auto value = found_->wave.shape.begin() + (below - depths.begin());
    return depth == bottom() ? 0 : std::lerp(value[-1], *value, (depth - below[-1]) / (*below - below[-1]));
  }

  /// The exact speed of small waves of this wavenumber.
  double phase_speed(double k) const { return found_->phase_speed(k); }

  /// For waves that are long against the whole depth.
  KdV kdv() const { return {speed(), nonlinearity(), dispersion()}; }

  /// The same with the cubic term, for higher waves, and where α is small.
  ExtendedKdV extended_kdv() const { return {cubic(), speed(), nonlinearity(), dispersion()}; }

  /// For waves that are long against the stratified layer, but short against the still water beside it. That
  /// is taken for endless, so c and α are not those of `kdv()`, and β = c φ²/2∫φ'² with the φ of the still
  /// water.
  BenjaminOno benjamin_ono() const {
    const detail::sea::WaterColumn& column = found_->column;
    const bool is_deep_above =
        column.moment([](double depth) { return depth; }) > (0.5 + 1e-6) * bottom() * column.rise();
    const auto [layers, lambda] = Found::solved(column, number(), true, is_deep_above);
    const detail::sea::LongWave wave(layers, lambda);
    return {wave.speed, (is_deep_above ? -1 : 1) * wave.nonlinearity,
            wave.speed * wave.shape.back() * wave.shape.back() / (2 * wave.shear)};
  }

  /// With α and the exact `phase_speed`, for water of any depth.
  TabulatedEquation<2> full_dispersion() const {
    constexpr double accuracy = 1e-11;  // Above the rounding of a mode.
    const auto table = std::make_shared<detail::OctaveTable>(
        [found = found_](double k) { return found->phase_speed(k); }, accuracy);
    return {[table, long_waves = speed()](double k) { return k == 0 ? -long_waves : -(*table)(k); },
            {0, 0, nonlinearity() / 2},
            detail::describe("FullDispersion", {{"speed", speed()},
                                                {"nonlinearity", nonlinearity()},
                                                {"dispersion", dispersion()},
                                                {"bottom", bottom()}})};
  }

  /// Doubts about the data, as sentences. They include those of the `Stratification`.
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  struct Found {
    Found(detail::sea::WaterColumn its_column, int its_number)
        : column(std::move(its_column)),
          number(its_number),
          solution(solved(column, number, false, false)),
          wave(solution.first, solution.second) {}

    /// The squared speeds of all modes add up to a moment of N², which gives the first guess. The layers are
    /// made anew if the mode proves far slower.
    static std::pair<detail::sea::Layers, double> solved(const detail::sea::WaterColumn& column, int number,
                                                         bool open, bool turned) {
      constexpr int most_trials = 12;
      const double bottom = column.bottom();
      double guess = column.moment([=](double depth) {
        return !open ? depth * (1 - depth / bottom) : turned ? bottom - depth : depth;
      }) / (number * number);
      for (int trial = 1;; ++trial) {
        detail::sea::Layers layers(column, guess, open);
        if (layers.modes() < number) {
          detail::require(trial < most_trials, "there is no mode ", number, ": above the bottom at ", bottom,
                          " m this water has only ", layers.modes(), ", one for each interface");
          guess /= 10;
          continue;
        }
        if (turned) {
          layers.turn_over();
        }
        const double lambda = layers.eigenvalue(number, 0, 1 / guess);
        if (2 / lambda > guess || trial >= most_trials) {
          return {std::move(layers), lambda};
        }
        guess = 1 / lambda;
      }
    }

    double phase_speed(double k) const {
      constexpr double long_wave = 1e-4;  // Times 1/depth. There the term in k⁴ is rounding.
      detail::require_finite("the wavenumber", k);
      if (std::abs(k) * column.bottom() < long_wave) {
        return wave.speed - wave.dispersion * k * k;
      }
      return 1 / std::sqrt(solution.first.eigenvalue(
                     number, std::abs(k),
                     solution.second * std::sqrt(1 + 4 * wave.dispersion * k * k / wave.speed)));
    }

    detail::sea::WaterColumn column;
    int number;
    std::pair<detail::sea::Layers, double> solution;  // With λ.
    detail::sea::LongWave wave;
  };

  static detail::sea::WaterColumn checked_column(const Stratification& water, const ModeOptions& options) {
    constexpr int most_modes = 50;  // Each takes some five thousand layers more.
    detail::require(options.number >= 1 && options.number <= most_modes, "the mode is number ",
                    options.number, ", but must be from 1 to ", most_modes);
    detail::require(options.bottom || !water.depths().empty(),
                    "a function N^2 has no end; give the depth of the `bottom`");
    const double bottom = options.bottom ? *options.bottom : water.depths().back();
    detail::require_finite("the depth of the bottom", bottom);
    detail::require(bottom > 0, "the bottom is at the depth ", bottom,
                    " m, which is not under the surface; depths are positive downwards");
    detail::sea::WaterColumn column = water.detail_column(bottom);
    detail::require(column.rise() > 0, "the water is not stratified above the bottom at ", bottom,
                    " m, so it has no internal waves");
    return column;
  }

  /// What a cast leaves out is uniform water. That is in doubt if going on as over its last tenth would show.
  void look_at_end_of(const Stratification& water) {
    constexpr double shows = 0.02;  // In c².
    const std::vector<double> depths = water.depths();
    if (depths.empty() || depths.back() >= bottom()) {
      return;
    }
    const double end = depths.back();
    const double n_squared =
        (found_->column.at(end).gravity - found_->column.at(0.9 * end).gravity) / (0.1 * end);
    const double change =
        n_squared * (bottom() - end) * shape(end) * shape(end) / 3 / (speed() * speed() * found_->wave.shear);
    if (change > shows) {
      warnings_.push_back(detail::joined(
          "the cast ends at ", detail::sea::three_digits(end),
          " m in stratified water, which is taken for uniform from there to the bottom at ",
          detail::sea::three_digits(bottom()), " m; if it goes on as it ends, the speed is some ",
          std::ceil(100 * (std::sqrt(1 + change) - 1)), " % higher"));
    }
  }

  std::shared_ptr<const Found> found_;
  std::vector<std::string> warnings_;
};

/// Throws `std::invalid_argument` if the water above the bottom has no such mode.
inline Mode vertical_mode(const Stratification& water, const ModeOptions& options = {}) {
  return {water, options};
}

}  // namespace ono
