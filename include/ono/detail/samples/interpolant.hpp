#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

#include <boost/math/interpolators/septic_hermite.hpp>

#include <ono/detail/base/require.hpp>
#include <ono/detail/fft/real_fft.hpp>
#include <ono/detail/fft/trig_interpolant.hpp>
#include <ono/detail/samples/gaps.hpp>
#include <ono/detail/samples/rounding.hpp>
#include <ono/detail/samples/sample_grid.hpp>
#include <ono/detail/samples/steps.hpp>
#include <ono/detail/samples/uncertainty.hpp>

namespace ono::detail::sampled {

/// The points from which the derivatives at a sample are taken, nearest first, at t = (x − xᵢ)/scale.
struct Stencil {
  static constexpr std::size_t capacity = 11;

  std::array<double, capacity> t{};
  std::array<double, capacity> u{};
  std::size_t size = 0;
  double scale = 0;  ///< The wider of the two intervals in which the derivatives will act.
};

/// Takes points from each side in turn. It passes over those that crowd the previous one, because the
/// noise in their difference would be magnified across the wider interval.
inline Stencil stencil_at(const Column& x, const Column& u, std::size_t i) {
  constexpr double min_step = 0.3;   // Of the scale.
  constexpr double max_reach = 1e6;  // Likewise. Its powers stay finite.
  Stencil stencil;
  stencil.scale = std::max(i > 0 ? x[i] - x[i - 1] : 0, i + 1 < x.size() ? x[i + 1] - x[i] : 0);
  const auto add = [&](Column::const_iterator point) {
    const double t = (*point - x[i]) / stencil.scale;
    if (stencil.size < Stencil::capacity && std::abs(t) < max_reach) {
      stencil.t[stencil.size] = t;
      stencil.u[stencil.size++] = u[static_cast<std::size_t>(point - x.begin())];
    }
  };
  const double step = min_step * stencil.scale;
  auto left = x.begin() + static_cast<std::ptrdiff_t>(i);
  auto right = left;
  add(left);
  for (std::size_t turn = 1; turn < Stencil::capacity && stencil.size < Stencil::capacity; ++turn) {
    if (left != x.begin()) {
      left = *left - left[-1] > step ? left : std::lower_bound(x.begin(), left, *left - step);
      if (left != x.begin()) {
        add(--left);
      }
    }
    if (right != x.end() && right + 1 != x.end()) {
      right = right[1] - *right > step ? right + 1 : std::upper_bound(right, x.end(), *right + step);
      if (right != x.end()) {
        add(right);
      }
    }
  }
  return stencil;
}

/// u', u'' and u''' from Newton's series Σ u[t₀, …, tₖ] (t − t₀)…(t − tₖ₋₁), cut after its smallest pair of
/// terms. The terms of smooth data shrink, so all are used; at noise or a jump they grow, and are left out.
inline std::array<double, 3> derivatives(Stencil stencil) {
  using Taylor = std::array<double, 4>;
  Taylor basis{1, 0, 0, 0};
  Taylor sum{};
  Taylor best{};
  double pair = 0;
  double smallest = std::numeric_limits<double>::infinity();
  for (std::size_t k = 1; k < stencil.size; ++k) {
    for (std::size_t j = stencil.size - 1; j >= k; --j) {
      stencil.u[j] = (stencil.u[j] - stencil.u[j - 1]) / (stencil.t[j] - stencil.t[j - k]);
    }
    for (std::size_t power = 3; power > 0; --power) {
      basis[power] = basis[power - 1] - stencil.t[k - 1] * basis[power];
      sum[power] += stencil.u[k] * basis[power];
      pair += std::abs(stencil.u[k] * basis[power]);
    }
    basis[0] = 0;
    if (k % 2 == 0 || k + 1 == stencil.size) {
      if (pair <= smallest) {
        smallest = pair;
        best = sum;
      }
      pair = 0;
    }
  }
  const double h = stencil.scale;
  return {best[1] / h, 2 * best[2] / (h * h), 6 * best[3] / (h * h * h)};
}

using Spline = boost::math::interpolators::septic_hermite<Column>;

/// The piecewise polynomial of degree 7 through `count` samples from `first` on. The others are neighbours.
inline Spline spline_through(const Column& x, const Column& u, std::size_t first, std::size_t count) {
  std::array<Column, 5> columns;
  columns.fill(Column(count));
  for (std::size_t i = 0; i < count; ++i) {
    const std::array<double, 3> d = derivatives(stencil_at(x, u, first + i));
    columns[0][i] = x[first + i];
    columns[1][i] = u[first + i];
    for (std::size_t k = 0; k < d.size(); ++k) {
      columns[2 + k][i] = d[k];
    }
  }
  return {std::move(columns[0]), std::move(columns[1]), std::move(columns[2]), std::move(columns[3]),
          std::move(columns[4])};
}

/// Samples as a function of x. Copies share one immutable table.
class Interpolant {
 public:
  /// The value beyond the samples.
  enum class Outside { nearest, zero };

  /// If it `keeps_steps`, it jumps where the samples step.
  static Interpolant on_line(const Column& x, const Column& u, Outside outside, bool keeps_steps = false) {
    return across_gaps(x, u,
                       [=](const Bridged& all) { return whole_line(all.x, all.u, outside, keeps_steps); });
  }

  static Interpolant on_circle(const Column& x, const Column& u, double period) {
    return across_gaps(x, u, [=](const Bridged& all) { return whole_circle(all.x, all.u, period); });
  }

  double operator()(double x) const { return at_(x); }

  /// How far the function may be from the one that was sampled, relative to its norm.
  double uncertainty() const { return std::hypot(noise_, hidden_); }

  /// The part of that which shows in the function, and can be smoothed away.
  double noise() const { return noise_; }

  /// See `scatter_of`.
  double scatter() const { return scatter_; }

  /// Where samples are missing, or empty.
  const std::string& gaps() const { return gaps_; }

  /// The places at which it jumps.
  const Column& jumps() const { return jumps_; }

  /// Adds an uncertainty that does not show.
  void widen(double by) { hidden_ = std::hypot(hidden_, by); }

 private:
  using Function = std::function<double(double)>;

  template <class Make>
  static Interpolant across_gaps(const Column& x, const Column& u, const Make& make) {
    const Bridged all(x, u);
    const std::string gaps =
        all.is_worth_naming ? all.in_words([&](std::size_t i) { return joined("x = ", x[i]); }) : "";
    require(all.uncertainty <= most_uncertainty, gaps, "; add samples there, or take those on one side");
    Interpolant made = make(all);
    made.widen(all.uncertainty);
    made.gaps_ = gaps;
    return made;
  }

  static Interpolant whole_line(const Column& x, const Column& u, Outside outside, bool keeps_steps) {
    std::vector<Spline> splines;
    Column jumps;
    double scatter = 0;
    for (const Stretch& stretch : keeps_steps ? stretches_of(x, u) : std::vector<Stretch>{{x, u}}) {
      splines.push_back(spline_through(stretch.x, stretch.u, 0, stretch.x.size()));
      jumps.push_back(stretch.x.back());
      scatter = std::hypot(scatter, scatter_of(stretch.x, stretch.u) *
                                        norm_on(stretch.x, [&](std::size_t i) { return stretch.u[i]; }));
    }
    jumps.pop_back();
    const auto at = [splines, jumps, first = x.front(), last = x.back(), outside](double point) {
      if (outside == Outside::zero && (point < first || point > last)) {
        return 0.0;
      }
      require_finite("the point x", point);
      return splines.data()[std::lower_bound(jumps.begin(), jumps.end(), point) - jumps.begin()](
          std::clamp(point, first, last));
    };
    // A jump to zero at an end is as uncertain as the place of the next sample.
    const double size = norm_on(x, [&](std::size_t i) { return u[i]; });
    const double ends = norm_on(x, [&](std::size_t i) { return i == 0 || i + 1 == x.size() ? 2 * u[i] : 0; });
    Interpolant made(at, size > 0 ? std::hypot(scatter, outside == Outside::zero ? ends : 0) / size : 0);
    made.jumps_ = std::move(jumps);
    return made;
  }

  /// Trigonometric for equal spacing, if that predicts the samples far better than polynomials do. It does
  /// not at noise or a jump.
  static Interpolant whole_circle(const Column& x, const Column& u, double period) {
    constexpr double exact = 1e-14;  // Polynomials that scatter less need no help.
    constexpr double far_better = 3;
    require(x.front() + period > x.back(), "the samples near x = ", x.back(),
            " are closer than this precision resolves; shift x towards zero");
    const double scatter = scatter_of(x, u);
    Column even = equally_spaced(x.front(), x.front() + period, x.size() + 1);
    even.pop_back();
    const double rounding = 16 * epsilon<double>() * (std::abs(x.front()) + period);  // Of a fitted grid.
    if (scatter > exact && largest_difference(x, even) <= rounding) {
      const Modes modes = interpolating_modes(u);
      if (const double noise = noise_floor(modes); noise < scatter / far_better) {
        const auto sum = std::make_shared<const TrigInterpolant<double>>(OwnFft{}, modes.size() - 1,
                                                                         [&](Index k) { return modes[k]; });
        const auto at = [sum, first = x.front(), period](double point) {
          require_finite("the point x", point);
          return (*sum)(std::fmod(point - first, period) / period);
        };
        return {at, noise, scatter};
      }
    }
    return {periodic_spline(x, u, period), scatter};
  }

  Interpolant(Function at, double noise, double scatter = 0)
      : at_(std::move(at)), noise_(noise), scatter_(std::max(scatter, noise)) {}

  /// The middle one of three periods has neighbours on both sides.
  static Function periodic_spline(const Column& x, const Column& u, double period) {
    Column long_x;
    Column long_u;
    for (const double shift : {-period, 0.0, period}) {
      for (const double position : x) {
        long_x.push_back(position + shift);
      }
      long_u.insert(long_u.end(), u.begin(), u.end());
    }
    return [spline = spline_through(long_x, long_u, x.size(), x.size() + 1)](double point) {
      const auto [first, last] = spline.domain();
      require_finite("the point x", point);
      if (point < first || point > last) {
        const double phase = std::fmod(point - first, last - first);
        point = phase + (phase < 0 ? last : first);
      }
      return spline(std::clamp(point, first, last));
    };
  }

  Function at_;
  double noise_;
  double scatter_;
  double hidden_ = 0;
  std::string gaps_;
  Column jumps_;
};

}  // namespace ono::detail::sampled
