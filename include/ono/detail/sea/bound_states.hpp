#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <vector>

#include <boost/math/tools/roots.hpp>

#include <ono/detail/lax/dense.hpp>
#include <ono/detail/solve/line/line_scan.hpp>

// The bound states of the Lax operators, as the speeds of solitons for α = β = 1, the fastest first.
namespace ono::detail::sea {

/// The poles c + is that suit the positive part of the data, which makes the solitons: one for each group of
/// humps, at its centre and twice as far from the line as it is wide.
inline std::vector<Complex> poles_for(const LineScan& v, double peak) {
  constexpr double lowest = 0.01;        // Of the peak. Lower humps make no soliton that is found.
  constexpr std::size_t most_poles = 8;  // The work grows with their number.
  std::vector<Interval> groups;
  for (double apart = 4; groups.empty() || groups.size() > most_poles; apart *= 2) {
    groups.clear();
    for (Index j = 1; j + 1 < v.x.size(); ++j) {
      if (v.values[j] > lowest * peak) {
        const bool is_near =
            !groups.empty() && v.x[j - 1] - groups.back().to <= apart * groups.back().length();
        Interval& group = is_near ? groups.back() : groups.emplace_back();
        group = group.joined({v.x[j - 1], v.x[j + 1]});
      }
    }
  }
  std::vector<Complex> poles;
  for (const Interval& group : groups) {
    Array<double, 3> moments{};
    for (Index j = 1; j + 1 < v.x.size(); ++j) {
      const double weight = group.contains(v.x[j]) ? squared_modulus(std::max(v.values[j], 0.0) / peak) *
                                                         (v.x[j + 1] - v.x[j - 1])
                                                   : 0;
      const double offset = v.x[j] - group.middle();
      moments = {{moments[0] + weight, moments[1] + weight * offset, moments[2] + weight * offset * offset}};
    }
    const double mean = moments[1] / moments[0];
    poles.emplace_back(group.middle() + mean, 2 * sqrt(moments[2] / moments[0] - mean * mean));
  }
  return poles;
}

/// The ends of the pieces of v, and for each pole those of so many more on which (x − p)/(x − p̄) turns
/// equally far.
inline std::vector<double> ends_for(const Function& v, const std::vector<Complex>& poles, Index count) {
  std::vector<double> ends = v.ends;
  for (const Complex& pole : poles) {
    for (Index j = 1; j < count; ++j) {
      ends.push_back(pole.real() + pole.imag() / std::tan(pi<double>() * static_cast<double>(j) /
                                                          static_cast<double>(count)));
    }
  }
  return ascending(std::move(ends));
}

/// −2λ for the negative eigenvalues of −i∂ₓ − v/2 on the Hardy space, by Rayleigh–Ritz in about n functions.
/// Those are Malmquist and Takenaka's orthonormal e_l Bʲ, where B is the product of (x − p)/(x − p̄) over the
/// poles, and e_l is the part of it before the pole l, over x − p̄_l. So an entry is an integral against a
/// power of B.
inline std::vector<double> benjamin_ono_speeds(const Function& v, const std::vector<Complex>& poles,
                                               Index n) {
  const Index m = std::ssize(poles);
  const Index powers = n / m;
  Piecewise rule{ends_for(v, poles, powers)};
  rule.values.resize((std::ssize(rule.ends) - 1) * Piecewise::points, 1);
  const Vector<double> x = rule.nodes();
  const Vector<double> weights = rule.weights();
  Dense<Complex> fixed(
      powers, m * m);  // For each pair of poles, against the powers of B: what is the same for all j,
  Dense<Complex> rising(powers, m * m);  // and what grows with j.
  Dense<Complex> of_b(powers);
  Vector<Complex> e(m);
  Vector<Complex> wavenumbers(m);  // −i e'/e.
  for (Index q = 0; q < x.size(); ++q) {
    Complex b = 1;
    double turning = 0;
    for (Index l = 0; l < m; ++l) {
      const Complex pole = poles.data()[l];
      const Complex inverse = reciprocal(x[q] - std::conj(pole));
      e[l] = sqrt(pole.imag() / pi<double>()) * inverse * b;
      wavenumbers[l] = Complex(0, 1) * inverse + turning - v(x[q]) / 2;
      b *= (x[q] - pole) * inverse;
      turning += 2 * pole.imag() * squared_modulus(inverse);
    }
    for (Index j = 0; j < powers; ++j) {
      of_b.set(j, 0, j == 0 ? weights[q] : fast_product(of_b(j - 1), b));
    }
    for (Index pair = 0; pair < m * m; ++pair) {
      const Complex product = std::conj(e[pair / m]) * e[pair % m];
      Dense<Complex>::add(powers, product * wavenumbers[pair % m], of_b.column(0), fixed.column(pair));
      Dense<Complex>::add(powers, product * turning, of_b.column(0), rising.column(pair));
    }
  }
  Dense<Complex> lax(powers * m, powers * m);
  for (Index column = 0; column < lax.rows(); ++column) {
    for (Index row = 0; row <= column; ++row) {
      const Index power = column / m;
      const Index pair = row % m * m + column % m;
      lax.set(row, column,
              fixed(power - row / m, pair) + static_cast<double>(power) * rising(power - row / m, pair));
      lax.set(column, row, row == column ? lax(row, row).real() : std::conj(lax(row, column)));
    }
  }
  std::vector<double> speeds;
  for (const double eigenvalue : lax.diagonalise(/*wants_vectors=*/false, {})) {
    speeds.push_back(-2 * eigenvalue);
  }
  std::erase_if(speeds, [](double speed) { return speed <= 0; });
  std::sort(speeds.rbegin(), speeds.rend());
  return speeds;
}

/// 4κ² for the eigenvalues −κ² of −∂ₓ² − v/6, with v lumped into so many point masses on each piece. The
/// error is of the second order. Sturm's count of the zeros of the solution that decays to the left gives
/// those below −κ².
inline std::vector<double> kdv_speeds(const Function& v, const std::vector<double>& ends, Index per_piece) {
  constexpr int bits = 42;
  constexpr int most_solitons = 1000;
  std::vector<double> places;
  std::vector<double> lumps;
  double peak = 0;
  for (std::size_t piece = 1; piece < ends.size(); ++piece) {
    const double width = (ends[piece] - ends[piece - 1]) / static_cast<double>(per_piece);
    for (const double place :
         equally_spaced(ends[piece - 1] + width / 2, ends[piece] + width / 2, per_piece)) {
      if (const double value = v(place); value != 0) {
        places.push_back(place);
        lumps.push_back(value / 6 * width);
        peak = std::max(peak, value);
      }
    }
  }
  const Index count = std::ssize(places);
  const double* const x = places.data();
  const double* const masses = lumps.data();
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
  const double highest = std::sqrt(peak / 5);
  const double lowest = 1e-4 * highest;  // Its soliton is 1e-8 of the data.
  const int total = states_below(lowest);
  require(total <= most_solitons, "the data hold some ", total, " solitons, but the limit is ",
          most_solitons);
  std::vector<double> speeds;
  for (int number = 1; number <= total; ++number) {
    const auto beyond = [&](double kappa) { return number - 0.5 - states_below(kappa); };
    const auto is_narrow = [&](double p, double q) { return q - p <= std::ldexp(highest, -bits); };
    const auto [low, high] = boost::math::tools::bisect(beyond, lowest, highest, is_narrow);
    speeds.push_back(squared_modulus(low + high));
  }
  return speeds;
}

}  // namespace ono::detail::sea
