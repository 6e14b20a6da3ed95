#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>

#include <boost/math/tools/rational.hpp>

#include <ono/core/vector_width.hpp>

// The equation of state. Pressures are sea pressures in dbar, and temperatures are in °C on ITS-90.
namespace ono::detail::seawater {

/// Absolute salinity in g/kg over practical salinity, for water of the usual composition.
inline constexpr double absolute_over_practical = 35.16504 / 35;
inline constexpr double ipts68_over_its90 = 1.00024;

/// A polynomial in x, times y and z to these powers.
struct Term {
  std::size_t of_y;
  std::size_t of_z;
  std::array<double, 8> in_x;
};

template <std::size_t count>
double sum_of(const std::array<Term, count>& terms, double x, double y, double z = 0) {
  std::array<double, 8> ys{1};
  std::array<double, 8> zs{1};
  for (std::size_t j = 1; j < ys.size(); ++j) {
    ys[j] = ys[j - 1] * y;
    zs[j] = zs[j - 1] * z;
  }
  double sum = 0;
  for (const Term& term : terms) {
    sum += boost::math::tools::evaluate_polynomial(term.in_x.data(), x, term.in_x.size()) * ys[term.of_y] *
           zs[term.of_z];
  }
  return sum;
}

/// In kg/m³, from absolute salinity and conservative temperature. This is TEOS-10's polynomial of 75 terms
/// for the specific volume (Roquet, Madec, McDougall and Barker, Ocean Modelling 90, 2015).
inline double density(double salinity, double temperature, double pressure) {
  static constexpr std::array<Term, 25> terms{{
      {0,
       0,
       {1.0769995862e-3, -3.1038981976e-4, 6.6928067038e-4, -8.5047933937e-4, 5.8086069943e-4,
        -2.1092370507e-4, 3.1932457305e-5}},
      {1,
       0,
       {-1.5649734675e-5, 3.5009599764e-5, -4.3592678561e-5, 3.4532461828e-5, -1.1959409788e-5,
        1.3864594581e-6}},
      {2, 0, {2.7762106484e-5, -3.7435842344e-5, 3.5907822760e-5, -1.8698584187e-5, 3.8595339244e-6}},
      {3, 0, {-1.6521159259e-5, 2.4141479483e-5, -1.4353633048e-5, 2.2863324556e-6}},
      {4, 0, {6.9111322702e-6, -8.7595873154e-6, 4.3703680598e-6}},
      {5, 0, {-8.0539615540e-7, -3.3052758900e-7}},
      {6, 0, {2.0543094268e-7}},
      {0,
       1,
       {-6.0799143809e-5, 2.4262468747e-5, -3.4792460974e-5, 3.7470777305e-5, -1.7322218612e-5,
        3.0927427253e-6}},
      {1, 1, {1.8505765429e-5, -9.5677088156e-6, 1.1100834765e-5, -9.8447117844e-6, 2.5909225260e-6}},
      {2, 1, {-1.1716606853e-5, -2.3678308361e-7, 2.9283346295e-6, -4.8826139200e-7}},
      {3, 1, {7.9279656173e-6, -3.4558773655e-6, 3.1655306078e-7}},
      {4, 1, {-3.4102187482e-6, 1.2956717783e-6}},
      {5, 1, {5.0736766814e-7}},
      {0, 2, {9.9856169219e-6, -5.8484432984e-7, -4.8122251597e-6, 4.9263106998e-6, -1.7811974727e-6}},
      {1, 2, {-1.1736386731e-6, -5.5699154557e-6, 5.4620748834e-6, -1.3544185627e-6}},
      {2, 2, {2.1305028740e-6, 3.9137387080e-7, -6.5731104067e-7}},
      {3, 2, {-4.6132540037e-7, 7.7618888092e-9}},
      {4, 2, {-6.3352916514e-8}},
      {0, 3, {-1.1309361437e-6, 3.6310188515e-7, 1.6746303780e-8}},
      {1, 3, {-3.6527006553e-7, -2.7295696237e-7}},
      {2, 3, {2.8695905159e-7}},
      {0, 4, {1.0531153080e-7, -1.1147125423e-7}},
      {1, 4, {3.1454099902e-7}},
      {0, 5, {-1.2647261286e-8}},
      {0, 6, {1.9613503930e-9}},
  }};
  return 1 / sum_of(terms, std::sqrt((salinity + 24) / (40 * absolute_over_practical)), temperature / 40,
                    pressure / 1e4);
}

/// From absolute salinity and potential temperature: the potential enthalpy over a fixed heat capacity (IOC,
/// SCOR and IAPSO, The international thermodynamic equation of seawater, 2010).
inline double conservative_temperature(double salinity, double potential) {
  static constexpr std::array<Term, 8> terms{{
      {0,
       0,
       {61.01362420681071, 0, 268.5520265845071, 937.2099110620707, -1687.914374187449, 246.9598888781377,
        123.59576582457964, -48.5891069025409}},
      {1, 0, {168776.46138048015, 0, -12019.028203559312, 588.1802812170108, 936.3206544460336}},
      {2, 0, {-2735.2785605119625, 0, 3734.858026725145, 248.39476522971285, -942.7827304544439}},
      {3, 0, {2574.2164453821433, 0, -2046.7671145057618, -3.871557904936333, 369.4389437509002}},
      {4, 0, {-1536.6644434977543, 0, 465.28655623826234, -2.6268019854268356, -33.83664947895248}},
      {5, 0, {545.7340497931629, 0, -0.6370820302376359, 0, -9.987880382780322}},
      {6, 0, {-50.91091728474331, 0, -10.650848542359153}},
      {7, 0, {-18.30489878927802}},
  }};
  constexpr double heat_capacity = 3991.86795711963;
  return sum_of(terms, std::sqrt(salinity / (40 * absolute_over_practical)), potential / 40) / heat_capacity;
}

/// From practical salinity and the temperature in situ. Bryden's lapse rate is integrated to the surface by
/// one step of Runge and Kutta (Fofonoff and Millard, UNESCO Technical Papers in Marine Science 44, 1983).
inline double potential_temperature(double salinity, double temperature, double pressure) {
  const auto fall = [=, excess = salinity - 35](double t, double p) {
    return pressure * (3.5803e-5 + t * (8.5258e-6 + t * (-6.836e-8 + t * 6.6228e-10)) +
                       excess * (1.8932e-6 - 4.2393e-8 * t) +
                       p * (1.8741e-8 + t * (-6.7795e-10 + t * (8.733e-12 - t * 5.4481e-14)) +
                            excess * (-1.1351e-10 + 2.7759e-12 * t)) +
                       p * p * (-4.6206e-13 + t * (1.8676e-14 - t * 2.1687e-16)));
  };
  const double t = ipts68_over_its90 * temperature;
  const double first = fall(t, pressure);
  const double second = fall(t - first / 2, pressure / 2);
  const double third = fall(t - second / 2, pressure / 2);
  return (t - (first + 2 * second + 2 * third + fall(t - third, 0)) / 6) / ipts68_over_its90;
}

/// From the conductivity in mS/cm, by PSS-78 as the same paper has it.
inline double practical_salinity(double conductivity, double temperature, double pressure) {
  constexpr double of_standard_water = 42.914;
  const double t = ipts68_over_its90 * temperature;
  const double ratio = conductivity / of_standard_water;
  const double by_pressure = 1 + pressure * (2.070e-5 + pressure * (-6.370e-10 + pressure * 3.989e-15)) /
                                     (1 + t * (3.426e-2 + t * 4.464e-4) + ratio * (4.215e-1 - t * 3.107e-3));
  const double by_temperature =
      0.6766097 + t * (2.00564e-2 + t * (1.104259e-4 + t * (-6.9698e-7 + t * 1.0031e-9)));
  static constexpr std::array<Term, 2> terms{{{0, 0, {0.0080, -0.1692, 25.3851, 14.0941, -7.0261, 2.7081}},
                                              {1, 0, {0.0005, -0.0056, -0.0066, -0.0375, 0.0636, -0.0144}}}};
  return sum_of(terms, std::sqrt(ratio / by_pressure / by_temperature), (t - 15) / (1 + 0.0162 * (t - 15)));
}

/// Depth against pressure in the standard ocean (Saunders, Journal of Physical Oceanography 11, 1981).
class StandardOcean {
 public:
  explicit StandardOcean(double latitude)
      : squared_sine_(std::pow(std::sin(latitude * std::numbers::pi / 180), 2)) {}

  double depth(double pressure) const { return pressure * metres_per_decibar(pressure / 2); }
  double pressure(double depth) const {
    const double first = metres_per_decibar(0);
    return 2 * depth / (first + std::sqrt(std::max(first * first - 2 * compression * depth, 0.0)));
  }
  double metres_per_decibar(double pressure) const {
    return 1 - 5.92e-3 - 5.25e-3 * squared_sine_ - compression * pressure;
  }
  double gravity(double pressure) const {
    return 9.780327 * (1 + 5.3024e-3 * squared_sine_) * (1 + 2.26e-7 * pressure);
  }

 private:
  static constexpr double compression = 4.42e-6;

  double squared_sine_;
};

}  // namespace ono::detail::seawater
