#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <vector>

#include <Eigen/Eigenvalues>

#include <ono/core/vectorised.hpp>
#include <ono/detail/approx/modes.hpp>
#include <ono/detail/base/require.hpp>

// The bound states of the Lax operators, as the speeds of solitons for α = β = 1, the fastest first.
namespace ono::detail::sea {

/// Data v on the whole line, at x = centre + scale · tan(θ/2) for equally spaced θ.
class MappedData {
 public:
  /// The waves are between a and b. The map is then fitted to their positive part, which makes the solitons.
  MappedData(Vectorised v, double a, double b)
      : v_(std::move(v)), a_(a), b_(b), centre_(a / 2 + b / 2), scale_(b / 2 - a / 2) {
    constexpr Index count = 1 << 15;
    constexpr double decayed = 1e-3;
    const Vector<double> x = places(count);
    const Vector<double> values = at(x);
    const double remote = std::max(std::abs(values[0]), std::abs(values[count - 1]));
    require(remote <= decayed * values.cwiseAbs().maxCoeff(),
            "the data must decay at both ends to hold a finite number of solitons; subtract their level");
    peak = std::max(values.maxCoeff(), 0.0);
    if (peak > 0) {
      const Vector<double> weights = tabulate<double>(count, [&](Index j) {
        return squared_modulus(std::max(values[j], 0.0) / peak) * width(x[j], count);
      });
      const double centre = weights.dot(x) / weights.sum();
      const double spread = std::sqrt(weights.dot((x.array() - centre).square().matrix()) / weights.sum());
      scale_ = 2 * std::max(spread, width(centre, count));
      centre_ = centre;
    }
  }

  double scale() const { return scale_; }
  double first_angle(Index count) const { return pi<double>() * (1 / static_cast<double>(count) - 1); }

  Vector<double> places(Index count) const {
    return tabulate<double>(count, [&](Index j) {
      return centre_ + scale_ * std::tan(first_angle(count) / 2 +
                                         pi<double>() * static_cast<double>(j) / static_cast<double>(count));
    });
  }

  /// Of the cell of a point.
  double width(double x, Index count) const {
    return pi<double>() / static_cast<double>(count) * (scale_ + squared_modulus(x - centre_) / scale_);
  }

  /// A formula may overflow far out.
  Vector<double> at(const Vector<double>& x) const {
    const Vector<double> values = v_.values(x);
    return tabulate<double>(x.size(), [&](Index j) {
      require(is_finite(values[j]) || x[j] < a_ || x[j] > b_, "the data are ", values[j], " at ", x[j],
              ", but must be finite");
      return is_finite(values[j]) ? values[j] : 0;
    });
  }

  double peak = 0;

 private:
  Vectorised v_;
  double a_;
  double b_;
  double centre_;
  double scale_;
};

/// −2λ for the negative eigenvalues of −i∂ₓ − v/2 on the Hardy space, by Rayleigh–Ritz in n rational
/// functions. There −i∂ₓ is tridiagonal (Weideman, 1995), and v is the Toeplitz matrix of its modes in θ.
inline std::vector<double> benjamin_ono_speeds(const MappedData& data, Index n) {
  const Index count = 128 * n;  // Rough data need that many samples.
  const Modes modes = modes_of_values(data.at(data.places(count)));
  Matrix<std::complex<double>> lax = Matrix<std::complex<double>>::Zero(n, n);
  for (Index k = 0; k < n; ++k) {
    const std::complex<double> mode = modes[k] * exp_i(-static_cast<double>(k) * data.first_angle(count));
    for (Index j = 0; j + k < n; ++j) {
      lax(j + k, j) = static_cast<double>(k == 0   ? 2 * j + 1
                                          : k == 1 ? j + 1
                                                   : 0) /
                          (2 * data.scale()) -
                      mode / 2.0;
    }
  }
  const Eigen::SelfAdjointEigenSolver<Matrix<std::complex<double>>> solver(lax, Eigen::EigenvaluesOnly);
  std::vector<double> speeds;
  for (Index j = 0; j < n && solver.eigenvalues()[j] < 0; ++j) {
    speeds.push_back(-2 * solver.eigenvalues()[j]);
  }
  return speeds;
}

/// 4κ² for the eigenvalues −κ² of −∂ₓ² − v/6, with v lumped into so many point masses. The error is of the
/// second order. Sturm's count of the zeros of the solution that decays to the left gives those below −κ².
inline std::vector<double> kdv_speeds(const MappedData& data, Index count) {
  constexpr int bits = 42;
  constexpr int most_solitons = 1000;
  const Vector<double> x = data.places(count);
  const Vector<double> v = data.at(x);
  const Vector<double> masses =
      tabulate<double>(count, [&](Index j) { return v[j] / 6 * data.width(x[j], count); });
  const auto states_below = [&](double kappa) {
    constexpr double huge = 0x1p200;
    double phi = 1;
    double slope = 1;  // Over κ.
    int zeros = 0;
    for (Index j = 0; j < count; ++j) {
      const double y = j + 1 < count ? kappa * (x[j + 1] - x[j]) : huge;
      const double t = y < 0.01 ? y * (1 - y * y * (1.0 / 3 - y * y * 2 / 15)) : std::tanh(y);
      slope -= masses[j] / kappa * phi;
      const double next = phi + t * slope;
      zeros += (next < 0) == (phi < 0) ? 0 : 1;
      slope += t * std::exchange(phi, next);
      if (std::abs(phi) + std::abs(slope) > huge) {
        phi /= huge;
        slope /= huge;
      }
    }
    return zeros;
  };
  const double highest = std::sqrt(std::max(data.peak, v.maxCoeff()) / 5);
  const double lowest = 1e-4 * highest;  // Its soliton is 1e-8 of the data.
  const int total = states_below(lowest);
  require(total <= most_solitons, "the data hold some ", total, " solitons, but the limit is ",
          most_solitons);
  std::vector<double> speeds;
  for (int number = 1; number <= total; ++number) {
    double low = lowest;
    double high = highest;
    for (int bit = 0; bit < bits; ++bit) {
      (states_below((low + high) / 2) >= number ? low : high) = (low + high) / 2;
    }
    speeds.push_back(squared_modulus(low + high));
  }
  return speeds;
}

}  // namespace ono::detail::sea
