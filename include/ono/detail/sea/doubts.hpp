#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <ono/detail/sea/transect.hpp>
#include <ono/solve/solution.hpp>

// Where the solution B leaves what the weakly nonlinear, long-wave model holds for. The bounds are heuristic.
namespace ono::detail::sea {

/// The record at one place, and its highest wave.
struct Record {
  Record(const Solution& solution, const Vector<double>& grid, const Transect& transect, double x)
      : here(transect.at(x)),
        u(here.gain * solution.values(grid, transect.time_at(x))),
        spacing(grid[1] - grid[0]) {
    u.cwiseAbs().maxCoeff(&crest);
  }

  double height() const { return std::abs(u[crest]); }

  /// Over half its height.
  double duration() const {
    Index from = crest;
    Index to = crest;
    for (; from > 0 && 2 * u[from] / u[crest] > 1; --from) {
    }
    for (; to + 1 < u.size() && 2 * u[to] / u[crest] > 1; ++to) {
    }
    return spacing * static_cast<double>(to - from);
  }

  /// That of the sharpest crest, if it were as high as the highest. Differences are taken over a few points,
  /// so that ripples within the error do not count.
  double wavenumber() const {
    constexpr Index stride = 2;
    const Index n = u.size() - 2 * stride;
    const double bend = (u.head(n) - 2 * u.segment(stride, n) + u.tail(n)).cwiseAbs().maxCoeff();
    return height() > 0 ? std::sqrt(bend / height()) / (stride * spacing * here.speed) : 0;
  }

  Section here;
  Vector<double> u;
  double spacing;
  Index crest = 0;
};

inline std::string doubt_of_height(const Record& record, const SolvedMode& mode) {
  constexpr double most_nonlinear = 0.5;  // αu/c. At 0.7 the speed of a solitary wave is 2 % off.
  constexpr double most_of_room = 0.8;    // Between the level and the surface or the bottom.
  const Section& here = record.here;
  const double nonlinear = std::max(std::abs(here.nonlinearity), std::abs(here.cubic) * record.height()) *
                           record.height() / here.speed;
  const bool fits = nonlinear <= most_nonlinear &&
                    record.u.maxCoeff() <= most_of_room * mode.reference_depth() &&
                    -record.u.minCoeff() <= most_of_room * (here.bottom - mode.reference_depth());
  return fits ? ""
              : joined("a wave of ", three_digits(record.height()), " m is too high for a layer at ",
                       three_digits(mode.reference_depth()), " m in ", three_digits(here.bottom),
                       " m of water");
}

inline std::string doubt_of_length(const Record& record, const SolvedMode& mode) {
  constexpr double most_mismatch = 0.005;  // Of c, between c − βk² and the true phase speed,
  constexpr double most_of_lag = 0.3;      // unless that is below this part of βk².
  const double k = record.wavenumber();
  const double lag = mode.wave.dispersion * k * k;
  return mode.phase_speed(k) - (mode.wave.speed - lag) <=
                 std::max(most_of_lag * lag, most_mismatch * mode.wave.speed)
             ? ""
             : joined("waves about ", three_digits(2 * pi<double>() / k), " m long are too short for ",
                      three_digits(record.here.bottom), " m of water");
}

/// Marching in x turns the speed c + Δ of a wave into c / (1 − Δ/c). This is the time that it gains by that,
/// for each second of the delay.
inline double false_lead(const Record& record) {
  const double a = record.u[record.crest];
  const double part = a * (record.here.nonlinearity + record.here.cubic * a / 2) / (3 * record.here.speed);
  return part * part / (1 + std::abs(part));
}

/// The first place of each kind of doubt, among these ascending ones.
inline std::vector<std::string> doubts_about(const Solution& solution, const Transect& transect,
                                             const std::vector<double>& places) {
  std::vector<std::string> doubts(3);
  const Vector<double> grid = solution.grid();
  double early = 0;
  double delay = 0;
  for (const double x : places) {
    const Record record(solution, grid, transect, x);
    const SolvedMode mode = transect.waters.nearest_mode(x, record.here.bottom);
    early += false_lead(record) * (transect.delay(x) - std::exchange(delay, transect.delay(x)));
    const std::string timing =
        early <= record.duration()
            ? ""
            : joined("it brings the highest wave some ", three_digits(early),
                     " s too early, which is more than the ", three_digits(record.duration()),
                     " s that it lasts; trust its height, but not its time");
    auto doubt = doubts.begin();
    for (const std::string& found : {doubt_of_height(record, mode), doubt_of_length(record, mode), timing}) {
      *doubt = doubt->empty() && !found.empty()
                   ? joined("from about x = ", three_digits(x), " m the model is in doubt: ", found)
                   : *doubt;
      ++doubt;
    }
  }
  std::erase(doubts, "");
  return doubts;
}

/// The equation takes f for small against the frequency, and under rotation no lasting mean can travel.
inline std::vector<std::string> doubts_of_rotation(const Solution& solution, const Interval& record,
                                                   bool repeats, double coriolis) {
  constexpr Index points = 4096;
  constexpr double slight = 0.02;  // Of the peak.
  const double turns = record.length() * std::abs(coriolis) / (2 * pi<double>());
  const Vector<double> u = solution.values(equally_spaced(record.from, record.to, points), 0);
  const Modes modes = modes_of_values(u);
  const double mean = modes[0].real();
  std::vector<std::string> doubts;
  if ((repeats ? turns > 0 : turns > 1) && std::abs(mean) > slight * range_of(u).reach()) {
    doubts.push_back(joined(
        "the record has a mean of ", three_digits(mean),
        " m, which is no wave under the Earth's rotation, and may change the others greatly; subtract it"));
  }
  const double fast =
      root_mean_square(modes, static_cast<Index>(std::clamp<double>(ceil(2 * turns), 1, points)));
  const double slow = squared_modulus(root_mean_square(modes, 1)) - fast * fast;
  if (slow > fast * fast && slow > squared_modulus(slight * root_mean_square(modes))) {
    doubts.push_back(
        joined("most of the record has periods over ", three_digits(pi<double>() / std::abs(coriolis) / 3600),
               " hours, which is half the inertial period. The model is in doubt for those, and beyond twice "
               "that no wave can travel at this latitude"));
  }
  return doubts;
}

}  // namespace ono::detail::sea
