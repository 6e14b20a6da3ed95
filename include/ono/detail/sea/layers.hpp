#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include <ono/detail/sea/current.hpp>

namespace ono::detail::sea {

/// A water column as uniform layers with its mean densities and currents, for which the vertical modes are
/// exact. That is the weak form of (W²φ')' + (N² − k²W²) φ = 0 with N² lumped into point masses, for W = c −
/// U. Its error is (N h/W)²/12. The eigenvalue λ is 1/W² where the current is fastest.
class Layers {
 public:
  struct Layer {
    double thickness;
    double jump = 0;        // Of the reduced gravity, at its foot.
    bool is_sharp = false;  // Whether the water really has an interface there.
    double lag = 0;         // Of its current behind the fastest.
  };

  Layers() = default;

  /// They are thin enough for waves of this 1/λ. An `open` end has still water without a bottom.
  Layers(const Water& water, double squared_speed, bool open)
      : fastest(water.current.fastest(water.column.bottom())), open_(open) {
    const std::vector<WaterColumn::Point>& points = water.column.points();
    for (std::size_t top = 0, j = 1; j <= points.size(); ++j) {
      if (j == points.size() ||
          (points[j].depth == points[j - 1].depth && points[j].gravity > points[j - 1].gravity)) {
        add(water, points[top], points[j - 1], std::sqrt(squared_speed));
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
      all[j] = j + 1 < all.size() ? Layer{all[j].thickness, all[j + 1].jump, all[j + 1].is_sharp, all[j].lag}
                                  : Layer{all[j].thickness, 0, false, all[j].lag};
    }
  }

  /// λ of a mode at the wavenumber k. Sturm's count isolates it, and Newton's method then finds it. It is
  /// vast if the mode is no faster than the current.
  double eigenvalue(int number, double k, double guess) const {
    constexpr int most_iterations = 300;
    const double vast = 0x1p60 * guess;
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
      if (high.eigenvalue - low.eigenvalue <= 4 * epsilon<double>() * guess || low.eigenvalue > vast) {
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
  double fastest = 0;  // The largest U.

 private:
  struct Shot {
    double eigenvalue;
    int modes_below;
    double step = 0;  // Newton's.
  };

  /// Follows φ and λW²φ' from the top, and their derivatives in λ. Across a layer all four are divided by
  /// cosh kh, which leaves tanh(kh)/k as its reach.
  Shot shoot(double lambda, double k, const std::vector<double>& reaches) const {
    constexpr double huge = 0x1p200;
    const double slowness = std::sqrt(lambda);
    Array<double, 2> phi{{0, 0}};
    Array<double, 2> slope{{1, 0}};
    int zeros = 0;
    for (std::size_t j = 0; j < all.size(); ++j) {
      const bool was_negative = phi[0] < 0;
      const double root = 1 + all[j].lag * slowness;  // √λ W.
      const double inverse = 1 / (root * slowness);
      const double growth = all[j].lag * inverse;  // Of the logarithm of its square, with λ.
      const double ease = reaches[j] * squared_modulus(slowness * inverse);
      const double bend = k * k * reaches[j] * root * root;
      const Array<double, 2> top = phi;
      phi = {{top[0] + ease * slope[0], top[1] + ease * (slope[1] - growth * slope[0])}};
      slope = {{slope[0] + bend * top[0], slope[1] + bend * (top[1] + growth * top[0])}};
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

  /// `speed` is the least W.
  void add(const Water& water, const WaterColumn::Point& top, const WaterColumn::Point& foot, double speed) {
    // (N h/W)² in a layer, for seven digits. So too for the change of U.
    constexpr double squared_phase = 1e-6;
    const double thickness = foot.depth - top.depth;
    const double middle = top.depth + thickness / 2;
    const double lag = std::max(fastest - water.current(middle), 0.0);
    const double shear = water.current.variation(foot.depth) - water.current.variation(top.depth);
    if ((foot.gravity - top.gravity) * thickness + shear * shear >
            squared_phase * squared_modulus(speed + lag) &&
        top.depth < middle && middle < foot.depth) {
      const WaterColumn::Point between = water.column.at(middle);
      add(water, top, between, speed);
      add(water, between, foot, speed);
    } else if (thickness > 0) {
      const double mean = std::clamp((foot.integral - top.integral) / thickness, top.gravity,
                                     std::max(top.gravity, foot.gravity));
      if (!all.empty()) {
        all.back().jump = mean - latest_mean_;
      }
      all.push_back({thickness, 0, false, lag});
      latest_mean_ = mean;
    }
  }

  bool open_ = false;
  double latest_mean_ = 0;
};

}  // namespace ono::detail::sea
