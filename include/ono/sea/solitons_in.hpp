#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include <ono/detail/approx/composed.hpp>
#include <ono/detail/sea/bound_states.hpp>
#include <ono/equation/benjamin_ono.hpp>
#include <ono/equation/kdv.hpp>
#include <ono/sea/water/station.hpp>
#include <ono/solve/options.hpp>

namespace ono {

/// The times between which the waves of a record u(t) pass a gauge.
struct TimeWindow {
  double from;  ///< The first.
  double to;    ///< The last.
};

/// A soliton that data will turn into.
struct SolitaryWave {
  double speed;   ///< With the equation's own.
  double height;  ///< It is negative for a trough.
  double error;   ///< An estimate of that of the height. It counts the uncertainty of `Samples`.
};

namespace detail::sea {

/// An equation whose solitons `solitons_in` can find.
template <class E>
concept KdVOrBenjaminOno = std::same_as<E, BenjaminOno> || std::same_as<E, KdV>;

/// For data u(stretch · x). With v = αu/β the equation has α = β = 1, in the time βt.
template <KdVOrBenjaminOno Equation>
std::vector<SolitaryWave> solitons_of(const FunctionOrSamples& data, double a, double b, double stretch,
                                      const Equation& equation) {
  constexpr bool is_kdv = std::same_as<Equation, KdV>;
  constexpr double height_per_speed = is_kdv ? 3 : 4;
  constexpr double aim = 1e-7;        // Of the data's height.
  constexpr double tolerable = 0.01;  // Likewise.
  // Masses on a piece, or functions. Either then takes seconds.
  constexpr Index most = is_kdv ? 1 << 7 : 1 << 10;
  constexpr Index least = most / (is_kdv ? 64 : 32);
  equation.validate();
  require(is_finite(a) && is_finite(b) && a < b,
          "the data must lie between two finite ends that ascend, not ", a, " and ", b);
  require(equation.dispersion != 0, "without dispersion there are no solitons");
  const auto* const samples = std::get_if<Samples>(&data);
  double uncertainty = 0;
  const Vectorised u = [&]() -> Vectorised {
    if (samples == nullptr) {
      return std::get<Vectorised>(data);
    }
    const auto curve = interpolate(*samples, WholeLine{0, 1, min_elements});
    return uncertainty = curve.uncertainty(), curve;
  }();
  const double factor = equation.nonlinearity / equation.dispersion;
  const auto scale = [&](double x, double value) {
    // A formula may overflow far out.
    require(is_finite(value) || x * stretch < a || x * stretch > b, "the data are ", value, " at ",
            x * stretch, ", but must be finite");
    return factor * value;
  };
  const Vectorised scaled = composed(u, scale, [=](double x) { return x * stretch; });
  const auto [from, to] = std::minmax({a / stretch, b / stretch});
  const Function v = scan_line(scaled, {from, to}, tuning::pieces_of_circle, {},
                               std::max(aim, uncertainty) / tuning::sampling_margin);
  const LineScan scan(v);
  require(scan.decays(),
          "the data must decay at both ends to hold a finite number of solitons; subtract their level");
  const double peak = scan.range().to;
  if (peak <= aim * scan.peak) {
    return {};
  }
  const std::vector<Complex> poles = poles_for(scan, peak);
  const double goal = std::max(aim, uncertainty / 10) * peak;
  const auto speeds_at = [&](Index size) {
    return is_kdv ? kdv_speeds(v, ends_for(v, poles, most), size) : benjamin_ono_speeds(v, poles, size);
  };
  // An error in v moves an eigenvalue by its integral against the squared eigenfunction. That is at most the
  // product of their norms, and the second is taken from a soliton of the same speed.
  const auto error_from_data = [&](double speed) {
    return (uncertainty + v.error) * v.norm *
           (is_kdv ? sqrt(2 * sqrt(speed) / 27) : sqrt(speed / (2 * pi<double>())));
  };
  std::vector<double> coarse;
  std::vector<double> best;
  for (Index size = least;; size *= 2) {
    const std::vector<double> fine = speeds_at(size);
    const bool is_first = size == least;
    coarse.resize(fine.size());
    best.resize(fine.size());
    std::vector<SolitaryWave> waves;
    double worst = 0;
    for (std::size_t j = 0; j < fine.size(); ++j) {
      const double speed =
          is_kdv ? fine[j] + (fine[j] - coarse[j]) / 3 : fine[j];  // Richardson's extrapolation.
      const double error = std::abs(speed - std::exchange(best[j], speed));
      worst = std::max(worst, error);
      if (speed > std::max(error, aim * peak)) {
        waves.push_back({equation.speed + equation.dispersion * speed, height_per_speed * speed / factor,
                         height_per_speed * (error + error_from_data(speed)) / std::abs(factor)});
      }
    }
    coarse = fine;
    // A low soliton is wide, and shows only in many functions. Large sizes settle for less, as they are
    // costly.
    const double patience = size <= most / 4 ? 1 : 1000;
    if (!is_first && size >= most / 8 && (worst <= patience * goal || size == most)) {
      require(worst <= tolerable * peak,
              "the data are too long or hold too many solitons to resolve them all; take a shorter part");
      return waves;
    }
  }
}

}  // namespace detail::sea

/// The solitons that a profile will turn into, the highest first, from the spectrum of the Lax operator. The
/// waves of the data lie in the window, and their tails count too. It leaves out solitons below a millionth
/// of the data for KdV, and below about a hundredth for Benjamin–Ono, whose low ones are far wider than the
/// data.
template <detail::sea::KdVOrBenjaminOno Equation = BenjaminOno>
std::vector<SolitaryWave> solitons_in(const Line& line, const FunctionOrSamples& data,
                                      const Equation& equation = {}) {
  return detail::sea::solitons_of(data, line.a, line.b, 1, equation);
}

/// The same for a record, which to the order of the equation is a profile in x = −ct.
template <detail::sea::KdVOrBenjaminOno Equation>
std::vector<SolitaryWave> solitons_in(const TimeWindow& record, const FunctionOrSamples& data,
                                      const Equation& equation) {
  detail::require(equation.speed != 0,
                  "a record needs the equation's `speed`, which turns time into distance");
  return detail::sea::solitons_of(data, record.from, record.to, -1 / equation.speed, equation);
}

}  // namespace ono
