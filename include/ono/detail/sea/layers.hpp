#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include <ono/detail/sea/water_column.hpp>

namespace ono::detail::sea {

/// A water column as uniform layers with its mean densities, for which the vertical modes are exact. That is
/// the weak form of φ'' + (N²/c² − k²) φ = 0 with N² lumped into point masses, and its error is (N h/c)²/12.
class Layers {
 public:
  struct Layer {
    double thickness;
    double jump = 0;        // Of the reduced gravity, at its foot.
    bool is_sharp = false;  // Whether the water really has an interface there.
  };

  /// They are thin enough for waves of this squared speed. An `open` end has still water without a bottom.
  Layers(const WaterColumn& water, double squared_speed, bool open) : open_(open) {
    const std::vector<WaterColumn::Point>& points = water.points();
    for (std::size_t top = 0, j = 1; j <= points.size(); ++j) {
      if (j == points.size() ||
          (points[j].depth == points[j - 1].depth && points[j].gravity > points[j - 1].gravity)) {
        add(water, points[top], points[j - 1], squared_speed);
        all.back().is_sharp = true;
        top = j;
      }
    }
  }

  /// As many as there are interfaces.
  int modes() const {
    return static_cast<int>(
        std::count_if(all.begin(), all.end(), [](const Layer& layer) { return layer.jump > 0; }));
  }

  /// The same water upside down.
  void turn_over() {
    std::reverse(all.begin(), all.end());
    for (std::size_t j = 0; j < all.size(); ++j) {
      all[j] = j + 1 < all.size() ? Layer{all[j].thickness, all[j + 1].jump, all[j + 1].is_sharp}
                                  : Layer{all[j].thickness};
    }
  }

  /// λ = 1/c² of a mode at the wavenumber k. Sturm's count isolates it, and Newton's method then finds it.
  double eigenvalue(int number, double k, double guess) const {
    constexpr int most_iterations = 300;
    constexpr double converged = 1e-9;  // The next step would be rounding.
    std::vector<double> reaches(all.size());
    std::transform(all.begin(), all.end(), reaches.begin(), [k](const Layer& layer) {
      return k == 0 ? layer.thickness : std::tanh(k * layer.thickness) / k;
    });
    Shot low{0, 0};
    Shot high{std::numeric_limits<double>::infinity(), -1};
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      const Shot shot = shoot(guess, k, reaches);
      (shot.modes_below < number ? low : high) = shot;
      if (high.eigenvalue - low.eigenvalue <= 4 * epsilon<double>() * guess) {
        return guess;
      }
      const double newton = guess + shot.step;
      const bool is_isolated = low.modes_below == number - 1 && high.modes_below == number;
      if (is_isolated && newton >= low.eigenvalue && newton <= high.eigenvalue) {
        if (std::abs(shot.step) <= converged * guess) {
          return newton;
        }
        guess = newton;
      } else {
        guess = high.modes_below < 0 ? 2 * guess : (low.eigenvalue + high.eigenvalue) / 2;
      }
    }
    refuse("the search for the speed of mode ", number, " has not converged");
  }

  std::vector<Layer> all;

 private:
  struct Shot {
    double eigenvalue;
    int modes_below;
    double step = 0;  // Newton's.
  };

  /// Follows φ and its slope from the top, and their derivatives in λ. Across a layer all four are divided by
  /// cosh kh, which leaves tanh(kh)/k as its reach.
  Shot shoot(double lambda, double k, const std::vector<double>& reaches) const {
    constexpr double huge = 0x1p200;
    Array<double, 2> phi{{0, 0}};
    Array<double, 2> slope{{1, 0}};
    int zeros = 0;
    for (std::size_t j = 0; j < all.size(); ++j) {
      const bool was_negative = phi[0] < 0;
      for (const Index order : {0, 1}) {
        slope[order] +=
            k * k * reaches[j] * std::exchange(phi[order], phi[order] + reaches[j] * slope[order]);
      }
      zeros += (phi[0] < 0) == was_negative ? 0 : 1;
      slope[1] -= all[j].jump * (phi[0] + lambda * phi[1]);
      slope[0] -= all[j].jump * lambda * phi[0];
      if (std::abs(phi[0]) + std::abs(slope[0]) > huge) {
        phi = {{phi[0] / huge, phi[1] / huge}};
        slope = {{slope[0] / huge, slope[1] / huge}};
      }
    }
    return open_ ? Shot{lambda, zeros + (phi[0] * slope[0] < 0 ? 1 : 0), -slope[0] / slope[1]}
                 : Shot{lambda, zeros, -phi[0] / phi[1]};
  }

  void add(const WaterColumn& water, const WaterColumn::Point& top, const WaterColumn::Point& foot,
           double squared_speed) {
    constexpr double squared_phase = 1e-6;  // (N h/c)² in a layer, for seven digits.
    const double thickness = foot.depth - top.depth;
    const double middle = top.depth + thickness / 2;
    if ((foot.gravity - top.gravity) * thickness > squared_phase * squared_speed && top.depth < middle &&
        middle < foot.depth) {
      const WaterColumn::Point between = water.at(middle);
      add(water, top, between, squared_speed);
      add(water, between, foot, squared_speed);
    } else if (thickness > 0) {
      const double mean = std::clamp((foot.integral - top.integral) / thickness, top.gravity,
                                     std::max(top.gravity, foot.gravity));
      if (!all.empty()) {
        all.back().jump = mean - latest_mean_;
      }
      all.push_back({thickness});
      latest_mean_ = mean;
    }
  }

  bool open_;
  double latest_mean_ = 0;
};

/// A mode of long waves in such layers, and the coefficients of its equation (Lamb and Yan, 1996). With z
/// upwards and I = ∫φ'²,
///
///     α = 3c ∫φ'³ / 2I,   β = c ∫φ² / 2I,   α₁ = ∫[3c²(3T' − 2φ'²) φ'² − α²φ'² + αc (5φ'² − 4T') φ'] / 2cI,
///
/// where T'' + (N²/c²) T = −(α/c) φ'' + (3/2)(φ'²)', and T is zero at the ends and where φ is 1.
struct LongWave {
  LongWave(const Layers& layers, double lambda) : speed(1 / std::sqrt(lambda)) {
    const std::vector<Layers::Layer>& all = layers.all;
    std::vector<double> slopes;
    double slope = -1;
    for (const Layers::Layer& layer : all) {
      slopes.push_back(slope);
      depths.push_back(depths.back() + layer.thickness);
      shape.push_back(shape.back() - slope * layer.thickness);
      slope += lambda * layer.jump * shape.back();
    }
    constexpr double tie = 1 + 1e-5;  // Of two crests that are equal but for our error, it takes the upper.
    for (std::size_t j = 1; j < all.size(); ++j) {
      const bool turns = slopes[j] * slopes[j - 1] <= 0 || j + 1 == all.size();
      crest = turns && std::abs(shape[j]) > tie * std::abs(shape[crest]) ? j : crest;
    }
    const double height = shape[crest];
    std::for_each(shape.begin(), shape.end(), [=](double& value) { value /= height; });
    std::for_each(slopes.begin(), slopes.end(), [=](double& value) { value /= height; });

    double cubes = 0;
    double squares = 0;
    for (std::size_t j = 0; j < all.size(); ++j) {
      shear += slopes[j] * slopes[j] * all[j].thickness;
      cubes += slopes[j] * slopes[j] * slopes[j] * all[j].thickness;
      squares += (shape[j] * shape[j] + shape[j] * shape[j + 1] + shape[j + 1] * shape[j + 1]) / 3 *
                 all[j].thickness;
    }
    nonlinearity = 3 * speed * cubes / (2 * shear);
    dispersion = speed * squares / (2 * shear);
    find_cubic(all, slopes, lambda);
  }

  double speed;
  double nonlinearity = 0;
  double dispersion = 0;
  double cubic = 0;
  double shear = 0;               // I.
  std::vector<double> depths{0};  // Of the surface and the foot of each layer.
  std::vector<double> shape{0};   // φ there.
  std::size_t crest = 0;          // Where among them it is 1.

 private:
  void find_cubic(const std::vector<Layers::Layer>& all, const std::vector<double>& p, double lambda) {
    std::vector<double> q{0};  // T' in each layer, for the T that starts flat.
    double t = 0;
    double at_crest = 0;
    for (std::size_t j = 1; j < all.size(); ++j) {
      t -= q.back() * all[j - 1].thickness;
      q.push_back(q.back() + lambda * all[j - 1].jump * t +
                  (nonlinearity / speed - 1.5 * (p[j - 1] + p[j])) * (p[j - 1] - p[j]));
      at_crest = j == crest ? t : at_crest;
    }
    if (!all[crest - 1].is_sharp && p[crest - 1] != p[crest]) {
      // Smooth water has its crest where the slope passes zero, between the middles of two layers.
      constexpr double most_ratio = 4;  // A far thicker neighbour is still water.
      const double above = std::min(all[crest - 1].thickness, most_ratio * all[crest].thickness) / 2;
      const double below = std::min(all[crest].thickness, most_ratio * all[crest - 1].thickness) / 2;
      const double offset = std::lerp(-above, below, p[crest - 1] / (p[crest - 1] - p[crest]));
      at_crest -= offset * (q[crest - 1] + q[crest]) / 2;
    }
    for (std::size_t j = 0; j < all.size(); ++j) {
      const double square = p[j] * p[j];
      const double slope = q[j] - at_crest * p[j];
      cubic += (3 * speed * speed * (3 * slope - 2 * square) * square - nonlinearity * nonlinearity * square +
                nonlinearity * speed * (5 * square - 4 * slope) * p[j]) *
               all[j].thickness / (2 * speed * shear);
    }
  }
};

}  // namespace ono::detail::sea
