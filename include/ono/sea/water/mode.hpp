#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <ono/core/bindings.hpp>
#include <ono/detail/approx/octave_table.hpp>
#include <ono/detail/sea/long_wave.hpp>
#include <ono/equation/benjamin_ono.hpp>
#include <ono/equation/extended_kdv.hpp>
#include <ono/equation/kdv.hpp>
#include <ono/equation/tabulated_equation.hpp>
#include <ono/sea/water/internal_solitary_wave.hpp>
#include <ono/sea/water/stratification.hpp>

namespace ono {

/// Which vertical mode to find. A structured binding takes its first two fields.
struct ModeOptions {
  /// Its depth. The default is the end of the cast or the layers.
  std::optional<double> bottom = std::nullopt;

  int number = 1;  ///< From 1, the fastest, to 50.

  /// The background current along x, in m/s against the depth. Samples are joined by straight lines, and keep
  /// their values beyond their ends.
  std::optional<FunctionOrSamples> current = std::nullopt;

  ONO_DETAIL_BINDS(bottom, number)
};

/// A vertical mode of long internal waves, in the Boussinesq approximation under a rigid lid, and the
/// equations for its amplitude. The coefficients have about seven digits. Copies share one immutable result.
class Mode {
 public:
  /// See `vertical_mode`.
  Mode(const Stratification& water, const ModeOptions& options)
      : found_(
            std::make_shared<const detail::sea::SolvedMode>(checked_water(water, options), options.number)),
        warnings_(water.warnings()) {
    look_at_end_of(water);
    if (const auto doubt = found_->water.doubt_of_stability(speed() - found_->found.layers.fastest)) {
      warnings_.push_back(*doubt);
    }
  }

  double speed() const { return found_->wave.speed; }                ///< c, in m/s over the ground.
  double nonlinearity() const { return found_->wave.nonlinearity; }  ///< α, in 1/s.
  double dispersion() const { return found_->wave.dispersion; }      ///< The β of KdV, in m³/s.
  double cubic() const { return found_->wave.cubic; }                ///< α₁, in 1/(m s).
  double bottom() const { return found_->water.column.bottom(); }    ///< Its depth.
  int number() const { return found_->number; }                      ///< Which mode it is.

  /// The depth at which the shape is 1. u is the upward displacement of the water there.
  double reference_depth() const { return found_->reference_depth(); }

  /// c² ∫(c − U) φ'². A wave of the height A carries ρ₀ A² times this, in W/m.
  double energy_flux_factor() const { return found_->wave.flux_factor(); }

  /// φ, between the surface and the bottom. Its largest size is +1.
  double shape(double depth) const {
    return is_inside(depth) ? found_->wave.at(found_->wave.shape, depth) : 0;
  }

  /// T, in 1/m. A wave of the amplitude A lifts the water that rests at this depth by Aφ + A²T.
  double correction(double depth) const {
    return is_inside(depth) ? found_->wave.at(found_->wave.correction, depth) : 0;
  }

  /// That of `extended_kdv()` with this height, which is negative for a trough.
  InternalSolitaryWave solitary_wave(double height) const { return {extended_kdv(), height}; }

  /// The exact speed of small waves of this wavenumber.
  double phase_speed(double k) const { return found_->phase_speed(k); }

  /// For waves that are long against the whole depth.
  KdV kdv() const { return {speed(), nonlinearity(), dispersion()}; }

  /// The same with the cubic term, for higher waves, and where α is small.
  ExtendedKdV extended_kdv() const { return {cubic(), speed(), nonlinearity(), dispersion()}; }

  /// For waves that are long against the stratified layer, but short against the still water beside it. That
  /// is taken for endless, so c and α are not those of `kdv()`, and β = W²φ²/2I with the W and the φ of
  /// the still water.
  BenjaminOno benjamin_ono() const {
    const detail::sea::WaterColumn& column = found_->water.column;
    const bool is_deep_above =
        column.moment([](double depth) { return depth; }) > (0.5 + 1e-6) * bottom() * column.rise();
    const detail::sea::Eigenmode open(found_->water, number(), true, is_deep_above);
    const detail::sea::LongWave wave(open.layers, open.lambda);
    return {wave.speed, (is_deep_above ? -1 : 1) * wave.nonlinearity,
            detail::squared_modulus(wave.flows.back().relative * wave.shape.back()) / (2 * wave.inertia)};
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

  /// Not part of the interface.
  const detail::sea::Water& detail_water() const { return found_->water; }

 private:
  /// The bottom itself is not, and a depth may miss it by the rounding of seven digits.
  bool is_inside(double depth) const {
    constexpr double rounding = 1e-6;
    detail::require(depth >= 0 && depth <= (1 + rounding) * bottom(), "the depth ", depth,
                    " m is not between the surface and the bottom at ", bottom(), " m");
    return depth < bottom();
  }

  static detail::sea::Water checked_water(const Stratification& water, const ModeOptions& options) {
    constexpr int most_modes = 50;  // Each takes some five thousand layers more.
    detail::require(options.number >= 1 && options.number <= most_modes, "the mode is number ",
                    options.number, ", but must be from 1 to ", most_modes);
    detail::require(options.bottom || !water.depths().empty(),
                    "a function N^2 has no end; give the depth of the `bottom`");
    const double bottom = options.bottom ? *options.bottom : water.depths().back();
    detail::require_finite("the depth of the bottom", bottom);
    detail::require(bottom > 0, "the bottom is at the depth ", bottom,
                    " m, which is not under the surface; depths are positive downwards");
    return water.detail_water(bottom, options.current);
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
        (found_->water.column.at(end).gravity - found_->water.column.at(0.9 * end).gravity) / (0.1 * end);
    const double change = n_squared * (bottom() - end) * shape(end) * shape(end) / 3 /
                          (found_->wave.inertia / std::sqrt(found_->found.lambda));
    if (change > shows) {
      warnings_.push_back(
          detail::joined("the cast ends at ", detail::three_digits(end),
                         " m in stratified water, which is taken for uniform from there to the bottom at ",
                         detail::three_digits(bottom()), " m; if it goes on as it ends, the speed is some ",
                         std::ceil(100 * (std::sqrt(1 + change) - 1)), " % higher"));
    }
  }

  std::shared_ptr<const detail::sea::SolvedMode> found_;
  std::vector<std::string> warnings_;
};

/// Throws `std::invalid_argument` if the water above the bottom has no such mode, or if that has a
/// critical layer.
inline Mode vertical_mode(const Stratification& water, const ModeOptions& options = {}) {
  return {water, options};
}

}  // namespace ono

ONO_DETAIL_TUPLE(ono::ModeOptions)
