#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <ono/detail/approx/lagrange.hpp>
#include <ono/detail/sea/layers.hpp>

namespace ono::detail::sea {

/// A mode of long waves in layers, and the coefficients of its equation (Lamb and Yan, 1996; Grimshaw,
/// Pelinovsky and Poloukhina, 2002). With z upwards, W = c − U and I = ∫Wφ'²,
///
///     α = 3 ∫W²φ'³ / 2I,   β = ∫W²φ² / 2I,   α₁ = ∫[3W²(3T' − 2φ'²) φ'² − α²φ'² + αW (5φ'² − 4T') φ'] / 2I,
///
/// where (W²T')' + N²T = −α (Wφ')' + (3/2)(W²φ'²)', and T is zero at the ends and where φ is 1.
struct LongWave {
  /// What holds within one layer.
  struct Flow {
    double relative;              // W.
    double slope;                 // φ'.
    double correction_slope = 0;  // T'.
  };

  LongWave(const Layers& layers, double lambda) : speed(layers.fastest + 1 / std::sqrt(lambda)) {
    const std::vector<Layers::Layer>& all = layers.all;
    double flux = -1 / lambda;  // W²φ'.
    for (const Layers::Layer& layer : all) {
      const double w = 1 / std::sqrt(lambda) + layer.lag;
      flows.push_back({w, flux / (w * w)});
      depths.push_back(depths.back() + layer.thickness);
      shape.push_back(shape.back() - flows.back().slope * layer.thickness);
      flux += layer.jump * shape.back();
    }
    constexpr double tie = 1 + 1e-5;  // Of two crests that are equal but for our error, it takes the upper.
    for (std::size_t j = 1; j < all.size(); ++j) {
      const bool turns = flows[j].slope * flows[j - 1].slope <= 0 || j + 1 == all.size();
      crest = turns && std::abs(shape[j]) > tie * std::abs(shape[crest]) ? j : crest;
    }
    const double height = shape[crest];
    std::for_each(shape.begin(), shape.end(), [=](double& value) { value /= height; });
    std::for_each(flows.begin(), flows.end(), [=](Flow& flow) { flow.slope /= height; });

    for (std::size_t j = 0; j < all.size(); ++j) {
      const auto [w, slope, unset] = flows[j];
      const double thickness = all[j].thickness;
      inertia += w * slope * slope * thickness;
      nonlinearity += 3 * w * w * slope * slope * slope * thickness;
      dispersion += w * w * (shape[j] * shape[j] + shape[j] * shape[j + 1] + shape[j + 1] * shape[j + 1]) /
                    3 * thickness;
      const Flow& above = flows[j == 0 ? 0 : j - 1];
      rotation += slope * slope * thickness -
                  (w - above.relative) * shape[j] * (slope / w + above.slope / above.relative) / 2;
    }
    nonlinearity /= 2 * inertia;
    dispersion /= 2 * inertia;
    rotation *= speed / inertia;
    find_cubic(all);
  }

  /// c²I, to which the flux of energy of a wave of unit height is proportional.
  double flux_factor() const { return speed * speed * inertia; }

  /// The k in A_t = −C_d k |A| A, by which the stress C_d |u| u on the bed takes its work from the wave.
  double bed_friction() const {
    return squared_modulus(flows.back().relative) * std::pow(std::abs(flows.back().slope), 3) / (2 * inertia);
  }

  /// The sign of φ just under the surface. It changes where the crest goes from one lobe to another.
  double orientation() const { return flows.front().slope < 0 ? 1 : -1; }

  /// φ or T at a depth.
  double at(const std::vector<double>& values, double depth) const {
    return along_lines(depths, values, depth);
  }

  /// The water that is at a depth under a wave of the amplitude A, with these derivatives. It has been lifted
  /// by ζ = Aφ + A²T, and conservation of its volume gives its current.
  struct Motion {
    double displacement;
    double current;
    double vertical_current;
  };
  Motion motion(double depth, double a, double a_t, double a_x, double a_xx) const {
    const auto lift = [&](std::size_t j) { return a * (shape[j] + a * correction[j]); };
    const auto below = std::partition_point(depths.begin() + 1, depths.end() - 1, [&](const double& rest) {
      return rest - lift(static_cast<std::size_t>(&rest - depths.data())) < depth;
    });
    const auto j = static_cast<std::size_t>(below - depths.begin()) - 1;
    const auto [w, slope, correction_slope] = flows[j];
    const double stretch = 1 + a * (slope + a * correction_slope);
    const double part = (depth - depths[j] + lift(j)) / (stretch * (depths[j + 1] - depths[j]));
    const double transport = a * (speed + a * (nonlinearity / 2 + a * cubic / 3)) + dispersion * a_xx;
    const double u = (speed - w + slope * transport + speed * a * a * correction_slope) / stretch;
    const double by_amplitude =
        std::lerp(shape[j] + 2 * a * correction[j], shape[j + 1] + 2 * a * correction[j + 1], part);
    return {std::lerp(lift(j), lift(j + 1), part), u, by_amplitude * (a_t + u * a_x)};
  }

  /// Whether a wave of this amplitude all but closes the gap between two levels, so that they overturn.
  bool overturns(double a) const {
    constexpr double least_stretch = 0.02;
    return std::any_of(flows.begin(), flows.end(), [=](const Flow& flow) {
      return 1 + a * (flow.slope + a * flow.correction_slope) < least_stretch;
    });
  }

  double speed;
  double nonlinearity = 0;
  double dispersion = 0;
  double cubic = 0;
  double inertia = 0;   // I.
  double rotation = 0;  // Its rate over that in still water (Alias, Grimshaw and Khusnutdinova, 2013).
  std::vector<Flow> flows;
  std::vector<double> depths{0};      // Of the surface and the foot of each layer.
  std::vector<double> shape{0};       // φ there,
  std::vector<double> correction{0};  // and T.
  std::size_t crest = 0;              // Where among them φ is 1.

 private:
  void find_cubic(const std::vector<Layers::Layer>& all) {
    // First the T that starts flat. W²T' differs from this flux by terms that are known.
    const auto known = [&](const Flow& flow) {
      return flow.relative * flow.slope * (1.5 * flow.relative * flow.slope - nonlinearity);
    };
    double flux = -known(flows.front());
    for (std::size_t j = 0; j < all.size(); ++j) {
      flows[j].correction_slope = (flux + known(flows[j])) / squared_modulus(flows[j].relative);
      correction.push_back(correction.back() - flows[j].correction_slope * all[j].thickness);
      flux += all[j].jump * correction.back();
    }
    double at_crest = correction[crest];
    if (const Flow above = flows[crest - 1], below = flows[crest];
        !all[crest - 1].is_sharp && above.slope != below.slope) {
      // Smooth water has its crest where the slope passes zero, between the middles of two layers.
      constexpr double most_ratio = 4;  // A far thicker neighbour is still water.
      const double upper = std::min(all[crest - 1].thickness, most_ratio * all[crest].thickness) / 2;
      const double lower = std::min(all[crest].thickness, most_ratio * all[crest - 1].thickness) / 2;
      at_crest -= std::lerp(-upper, lower, above.slope / (above.slope - below.slope)) *
                  (above.correction_slope + below.correction_slope) / 2;
    }
    for (std::size_t j = 0; j < all.size(); ++j) {
      correction[j + 1] -= at_crest * shape[j + 1];
      flows[j].correction_slope -= at_crest * flows[j].slope;
      const auto [w, p, q] = flows[j];
      cubic += (3 * w * w * (3 * q - 2 * p * p) * p * p - nonlinearity * nonlinearity * p * p +
                nonlinearity * w * (5 * p * p - 4 * q) * p) *
               all[j].thickness / (2 * inertia);
    }
  }
};

/// The layers that resolve a mode, and its λ.
struct Eigenmode {
  /// The squared speeds of all modes add up to a moment of N², which gives the first guess. The layers are
  /// made anew if the mode proves far slower. An `open` bottom, or if it is `turned` an open top, is endless.
  Eigenmode(const Water& water, int number, bool open = false, bool turned = false) {
    constexpr int most_trials = 12;
    constexpr double critical = 1e-6;  // Of the first guess. So close to the current, a wave is absorbed.
    const double bottom = water.column.bottom();
    require(water.column.rise() > 0, "the water is not stratified above the bottom at ", bottom,
            " m, so it has no internal waves");
    const double first = water.column.moment([=](double depth) {
      return !open ? depth * (1 - depth / bottom) : turned ? bottom - depth : depth;
    }) / (number * number);
    double guess = first;
    for (int trial = 1;; ++trial) {
      layers = Layers(water, guess, open);
      if (layers.modes() < number) {
        require(trial < most_trials, "there is no mode ", number, ": above the bottom at ", bottom,
                " m this water has only ", layers.modes(), ", one for each interface");
        guess /= 10;
        continue;
      }
      if (turned) {
        layers.turn_over();
      }
      lambda = layers.eigenvalue(number, 0, 1 / guess);
      require(water.current.is_still() || lambda * critical * first < 1, "mode ", number,
              " has a critical layer: it is no faster than the current, which reaches ",
              three_digits(layers.fastest),
              " m/s. The wave would be absorbed there, and the model does not hold");
      if (2 / lambda > guess || trial >= most_trials) {
        return;
      }
      guess = 1 / lambda;
    }
  }

  Layers layers;
  double lambda = 0;
};

/// A mode with its water.
struct SolvedMode {
  SolvedMode(Water its_water, int its_number) : water(std::move(its_water)), number(its_number) {}

  double phase_speed(double k) const {
    constexpr double long_wave = 1e-4;  // Times 1/depth. There the term in k⁴ is rounding.
    require_finite("the wavenumber", k);
    if (std::abs(k) * water.column.bottom() < long_wave) {
      return wave.speed - wave.dispersion * k * k;
    }
    const double guess = found.lambda * std::sqrt(1 + 4 * wave.dispersion * k * k * std::sqrt(found.lambda));
    return found.layers.fastest + 1 / std::sqrt(found.layers.eigenvalue(number, std::abs(k), guess));
  }

  double reference_depth() const { return wave.depths[wave.crest]; }

  Water water;
  int number;
  Eigenmode found{water, number};
  LongWave wave{found.layers, found.lambda};
};

}  // namespace ono::detail::sea
