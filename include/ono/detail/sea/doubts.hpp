#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <ono/detail/sea/transect.hpp>
#include <ono/solve/solution.hpp>

namespace ono::detail::sea {

/// Where the solution B leaves what the weakly nonlinear, long-wave model holds for. The bounds are
/// heuristic.
inline std::vector<std::string> doubts_about(const Solution& solution, const Transect& transect,
                                             const std::vector<double>& places) {
  constexpr double most_nonlinear = 0.5;   // αu/c. At 0.7 the speed of a solitary wave is 2 % off.
  constexpr double most_of_room = 0.8;     // Between the level and the surface or the bottom.
  constexpr double most_mismatch = 0.005;  // Of c, between c − βk² and the true phase speed,
  constexpr double most_of_lag = 0.3;      // unless that is below this part of βk².
  std::string too_high;
  std::string too_short;
  const Vector<double> grid = solution.grid();
  for (auto x = places.begin(); x != places.end() && (too_high.empty() || too_short.empty()); ++x) {
    const Section here = transect.at(*x);
    const Mode mode = transect.mode_at(*x);
    const Vector<double> u = here.gain * solution.values(grid, transect.time_at(*x));
    const double height = u.cwiseAbs().maxCoeff();
    const double nonlinear =
        std::max(std::abs(here.nonlinearity), std::abs(here.cubic) * height) * height / here.speed;
    const std::string where = joined("from about x = ", three_digits(*x), " m the model is in doubt: ");
    if (too_high.empty() &&
        (nonlinear > most_nonlinear || u.maxCoeff() > most_of_room * mode.reference_depth() ||
         -u.minCoeff() > most_of_room * (here.bottom - mode.reference_depth()))) {
      too_high =
          joined(where, "a wave of ", three_digits(height), " m is too high for a layer at ",
                 three_digits(mode.reference_depth()), " m in ", three_digits(here.bottom), " m of water");
    }
    // The wavenumber of the sharpest crest, if it were as high as the highest. Differences are taken over a
    // few points, so that ripples within the error do not count.
    constexpr Index stride = 2;
    const Index n = u.size() - 2 * stride;
    const double bend = (u.head(n) - 2 * u.segment(stride, n) + u.tail(n)).cwiseAbs().maxCoeff();
    const double k = height > 0 ? std::sqrt(bend / height) / (stride * (grid[1] - grid[0]) * here.speed) : 0;
    const double lag = mode.dispersion() * k * k;
    if (too_short.empty() && mode.phase_speed(k) - (mode.speed() - lag) >
                                 std::max(most_of_lag * lag, most_mismatch * mode.speed())) {
      too_short = joined(where, "waves about ", three_digits(2 * pi<double>() / k),
                         " m long are too short for ", three_digits(here.bottom), " m of water");
    }
  }
  std::vector<std::string> doubts{too_high, too_short};
  std::erase(doubts, "");
  return doubts;
}

}  // namespace ono::detail::sea
