#pragma once

// Two layers over a shelf, by other means than those of `predict`.

#include <functional>
#include <numbers>

#include <ono/sea.hpp>

namespace support {

/// The coefficients of two layers, as textbooks give them.
inline ono::ExtendedKdV two_layers(double gravity, double upper, double lower) {
  const double c = std::sqrt(gravity * upper * lower / (upper + lower));
  return {-3 * c * (upper * upper + lower * lower + 6 * upper * lower) / (8 * std::pow(upper * lower, 2)), c,
          1.5 * c * (upper - lower) / (upper * lower), c * upper * lower / 6};
}

/// Layers whose mean density makes the reduced gravity 0.02 m/s².
inline ono::Stratification interface_at(double depth) {
  constexpr double half = 0.01 * 1025 / 9.81;
  return ono::Stratification::from_layers({depth, depth}, {1025 - half, 1025 + half});
}

/// The equation along a transect in x itself, by the integrating factor with the classical Runge–Kutta method
/// and dense transforms. It shares nothing with `predict` but the theory.
class ShelfReference {
 public:
  using Waves = Eigen::VectorXcd;
  static constexpr ono::Index modes = 96;
  static constexpr ono::Index points = 4 * modes;

  ShelfReference(std::function<double(double)> bottom, double period, double coriolis, double drag)
      : bottom_(std::move(bottom)), coriolis_(coriolis), drag_(drag), waves_(points, modes), k_(modes) {
    for (ono::Index n = 0; n < modes; ++n) {
      k_[n] = {0, 2 * std::numbers::pi * static_cast<double>(n) / period};
      for (ono::Index j = 0; j < points; ++j) {
        waves_(j, n) = std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(j * n) / points);
      }
    }
  }

  /// From A at X = j · period/points to the same at the end.
  ono::Vector<double> carry(const ono::Vector<double>& record, double end, int steps) const {
    const double dx = end / steps;
    Waves b = modes_of(record);
    for (int step = 0; step < steps; ++step) {
      const double x = step * dx;
      const Waves first = dispersed(x, x + dx / 2);
      const Waves second = dispersed(x + dx / 2, x + dx);
      const Waves middle = first.cwiseProduct(b);
      const Waves k1 = first.cwiseProduct(rate(x, b));
      const Waves k2 = rate(x + dx / 2, middle + dx / 2 * k1);
      const Waves k3 = rate(x + dx / 2, middle + dx / 2 * k2);
      const Waves k4 = rate(x + dx, second.cwiseProduct(middle + dx * k3));
      b = second.cwiseProduct(middle + dx / 6 * (k1 + 2 * k2 + 2 * k3)) + dx / 6 * k4;
    }
    return values_of(b) * gain(end);
  }

 private:
  ono::ExtendedKdV at(double x) const { return two_layers(0.02, 30, bottom_(x) - 30); }
  double gain(double x) const { return std::sqrt(at(0).speed / at(x).speed); }  // As c³I = g'c.
  ono::Vector<double> values_of(const Waves& b) const {
    return 2 * (waves_ * b).real().array() - b[0].real();
  }
  Waves modes_of(const ono::Vector<double>& u) const {
    return waves_.adjoint() * u.cast<std::complex<double>>() / points;
  }

  Waves dispersed(double from, double to) const {
    const auto f = [&](double x) { return at(x).dispersion / std::pow(at(x).speed, 4); };
    return (-(to - from) * (f(from) + 4 * f((from + to) / 2) + f(to)) / 6 * k_.array().cube()).exp();
  }

  Waves rate(double x, const Waves& b) const {
    const auto [cubic, c, alpha, beta] = at(x);
    const Eigen::ArrayXd a = gain(x) * values_of(b);
    Waves sum = -k_.cwiseProduct(modes_of((alpha / 2 * a.square() + cubic / 3 * a.cube()) / c)) -
                modes_of(drag_ * c * c / beta * a.abs() * a);
    sum /= gain(x);
    sum.tail(modes - 1) += coriolis_ * coriolis_ / 2 * b.tail(modes - 1).cwiseQuotient(k_.tail(modes - 1));
    return sum / c;
  }

  std::function<double(double)> bottom_;
  double coriolis_;
  double drag_;
  Eigen::MatrixXcd waves_;
  Waves k_;
};

}  // namespace support
