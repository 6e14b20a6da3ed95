#pragma once

#include <cmath>
#include <limits>
#include <vector>

#include <ono/core/state.hpp>
#include <ono/detail/approx/modes.hpp>
#include <ono/detail/approx/piecewise.hpp>
#include <ono/detail/fft/real_fft.hpp>
#include <ono/detail/fft/trig_grid.hpp>
#include <ono/detail/fft/trig_interpolant.hpp>

namespace ono::detail {

/// A Fourier series in θ = 2π (x − origin)/period.
struct Series {
  double turns_to(double x) const { return std::remainder(x - origin, period) / period; }

  double operator()(double x) const {
    const auto z = exp_i(2 * pi<double>() * turns_to(x));
    return 2 * power_series(modes.size(), z, [&](Index k) { return modes[k]; }).real() - modes[0].real();
  }

  Vector<double> operator()(const Vector<double>& x) const {
    if (!worth_interpolating(x.size(), modes.size())) {
      return tabulate<double>(x.size(), [&](Index j) { return (*this)(x[j]); });
    }
    const TrigInterpolant<double> sum(OwnFft{}, modes.size() - 1, [&](Index k) { return modes[k]; });
    return tabulate<double>(x.size(), [&](Index j) { return sum(turns_to(x[j])); });
  }

  double origin = 0;
  double period = 0;
  Modes modes{};
};

/// What u tends to at the two ends of a line. A bore has other levels than zero.
struct Levels {
  bool are_zero() const { return left == 0 && right == 0; }

  double left = 0;
  double right = 0;
};

/// What `solve` has found at one time: a Fourier series, or else polynomials on pieces of the window.
struct Profile {
  Vector<double> operator()(const Vector<double>& x) const {
    if (pieces.pieces() > 0) {
      return tabulate<double>(x.size(), [&](Index j) { return pieces(x[j]); });
    }
    const Vector<double> u = series(x);
    return tabulate<double>(x.size(), [&](Index j) {
      return x[j] < left ? levels.left : x[j] > right ? levels.right : u[j];
    });
  }

  Index size() const { return pieces.pieces() > 0 ? unknowns : 2 * series.modes.size(); }
  double finest_spacing() const {
    return pieces.pieces() > 0 ? spacing : series.period / static_cast<double>(size());
  }

  double time = 0;
  Series series{};
  double left = -std::numeric_limits<double>::max();  // Beyond these, u is at its level within the error.
  double right = std::numeric_limits<double>::max();
  Levels levels{};
  Invariants<double> invariants{};
  double error = 0;  // The estimate, relative to the largest ‖u‖.
  Piecewise pieces{};
  double spacing = 0;  // One that shows all of those,
  Index unknowns = 0;  // and what it took to find them.
};

}  // namespace ono::detail
