#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <ono/detail/approx/cells.hpp>
#include <ono/detail/problem/far_levels.hpp>
#include <ono/detail/problem/time_dependence.hpp>

namespace ono::detail {

/// Where things happen on a line, in the frame of the long waves: the humps of the data and of the source,
/// and where their solitons may run to. Radiation may leave. The bounds are heuristic, and passes of
/// different lengths disagree if they are wrong.
class LineContent {
 public:
  LineContent(const Problem& problem, const TimeDependence& times)
      : levels(problem), problem_(problem), times_(times) {
    find_windows();
    add_data();
    for (const double time : times.source_times) {
      add_source(time);
    }
    if (within_reach_.is_empty() && beyond_reach_.is_empty()) {
      extent = window_at(problem.options.until).widened(1);
      return;
    }
    extent = within_reach_.is_empty() ? beyond_reach_ : within_reach_;
    extent = extent.joined(extent.shifted(runs_.from)).joined(extent.shifted(runs_.to));
    // A far window at a later time takes a long core anyway, and the start shows that at no cost.
    const auto is_far = [&](double time) { return window_at(time).distance_to(extent) > 0; };
    const std::vector<double>& kept = problem.options.times;
    samples_start = kept.size() > 1 && is_far(kept.front()) &&
                    std::none_of(kept.begin() + 1, kept.end(), is_far) &&
                    problem.b - problem.a <= most_outreach * extent.length();
    find_windows();
  }

  LineContent(const LineContent&) = delete;
  LineContent& operator=(const LineContent&) = delete;

  Interval window_at(double time) const {
    return Interval{problem_.a, problem_.b}.shifted(-times_.drift(time));
  }

  /// What the passes compute: the content, and the windows as far as they lie within `outreach` of it. Beyond
  /// that u is taken for zero, which holds while nothing crosses the edge.
  Interval core(double outreach) const {
    return extent.joined(
        {std::max(windows.from, extent.from - outreach), std::min(windows.to, extent.to + outreach)});
  }

  /// It takes in a window beside the content, unless that would be far the greater part of the work.
  double first_outreach() const {
    constexpr double least = 2;  // In lengths of the content. Its radiation soon fills as much.
    return std::clamp(problem_.b - problem_.a, least * extent.length(), most_outreach * extent.length());
  }

  /// Humps lower than this fraction of the highest are overlooked.
  double level() const {
    constexpr double rounding = 1e-15;
    constexpr double of_tolerance = 0.1;  // The estimate counts it.
    return std::max(of_tolerance * problem_.tolerance(), rounding);
  }

  Interval extent;
  // A window that the waves have yet to reach holds only their tails. It gets those from the data themselves,
  // so that the passes need not span the whole way.
  bool samples_start = false;
  Interval windows;                       // At all the other times that are kept.
  std::vector<LineScan::Hump> narrowest;  // Of the data.
  double mass = 0;                        // About the largest |∫u|.
  FarLevels levels;
  double most_norm = std::numeric_limits<double>::max();  // For a bore: its height over the window.

 private:
  // In lengths of the content. Beyond it, a far end of the window is first taken to be quiet.
  static constexpr double most_outreach = 32;

  void find_windows() {
    windows = {};
    const std::vector<double>& times = problem_.options.times;
    std::for_each(times.begin() + (samples_start ? 1 : 0), times.end(),
                  [&](double time) { windows = windows.joined(window_at(time)); });
  }

  void add_data() {
    constexpr Index count = 4096;  // They cost about a tenth of the quickest runs.
    constexpr Index for_long_runs = 4 * count;
    constexpr Index for_nothing = 32 * count;  // Before it warns or refuses.
    constexpr std::size_t most_narrow = 8;     // The narrowest of them set the resolution anyway.
    constexpr double golden = 0.382;           // No round number is then a point of the scan.
    const Interval nearby = times_.upstream(problem_.options.start);
    const bool long_way = nearby.length() > 2 * (problem_.b - problem_.a);
    LineScan data(problem_.data, scan_of_line(nearby, scan_range, long_way ? for_long_runs : count, golden),
                  problem_.places);
    if ((data.peak == 0 && times_.peaks.empty()) || !data.decays()) {
      data = LineScan(problem_.data, scan_of_line(nearby, scan_range * scan_range, for_nothing, golden),
                      problem_.places);
    }
    const Interval range_of_u{data.values.minCoeff(), data.values.maxCoeff()};
    const bool is_bore = !data.decays();
    if (is_bore) {
      require(levels.find(data),
              "the data still vary at |x| = ", std::max(-data.x[0], data.x[data.x.size() - 1]),
              ", but must decay or tend to a constant at each end of a Line; for periodic data use a Circle");
      std::vector<double> places = problem_.places;
      places.push_back(levels.front.value_or(nearby.middle()));
      data = LineScan(levels.waves(), scan_of_line(nearby, scan_range, for_long_runs, golden), places);
    }

    std::vector<LineScan::Hump> humps = data.humps(level() * data.peak);
    std::for_each(humps.begin(), humps.end(), [&](const auto& hump) { add_hump(hump, data.peak, 0); });
    std::sort(humps.begin(), humps.end(), [](const auto& p, const auto& q) { return p.width < q.width; });
    humps.resize(std::min(humps.size(), most_narrow));
    narrowest = std::move(humps);
    mass = abs(data.integral([](double u) { return u; }));
    if (is_bore) {
      add_bore(range_of_u);
      return;
    }
    const Interval speeds =
        speeds_between(problem_, std::max(range_of_u.from, -data.peak), std::min(range_of_u.to, data.peak));
    for (const double side : {-1.0, 1.0}) {
      const auto speed = [&](double u) { return std::max(side * flux_speed(problem_.equation, u), 0.0); };
      const double fastest = side < 0 ? -speeds.from : speeds.to;
      if (problem_.terms.varies() && fastest > 0) {
        add_runs(Interval{-fastest, fastest});
        continue;
      }
      const double strong = problem_.tolerance() * data.peak;
      const double squares =
          data.integral([&](double u) { return abs(u) > strong ? squared_modulus(speed(u)) : 0; });
      if (fastest > 0 && squares > 0) {
        add_solitons(side, fastest, squares);
      }
    }
  }

  /// Its waves spread over twice the range of f'(u), towards the side of the linear waves (Gurevich and
  /// Pitaevskii, 1974). Its front is content however far away, since no level holds on both sides of it.
  void add_bore(const Interval& range_of_u) {
    const double window = problem_.b - problem_.a;
    if (levels.front) {
      // Even a jump has a width by the end: that of the waves which its linear terms change by a radian.
      const AddedTerms::Dissipation damping = problem_.terms.damping();
      const auto changes = [&](double k) {
        return abs(k * problem_.equation.dispersion(k)) * times_.most_dispersion +
               (damping.order > 0 ? damping.rate * pow(k, damping.order) : 0);
      };
      double least = sqrt(epsilon<double>()) * (abs(*levels.front) + window + 1);
      for (int bit = 0; bit < std::numeric_limits<double>::digits && changes(1 / least) * problem_.span() > 1;
           ++bit) {
        least *= 2;
      }
      within_reach_ =
          within_reach_.joined(beyond_reach_).joined(Interval{*levels.front, *levels.front}.widened(least));
    }
    const double length = std::max(window, within_reach_.length());
    most_norm = length > 0 ? std::max(-range_of_u.from, range_of_u.to) * sqrt(length) : most_norm;
    mass += abs(levels.of_data.right - levels.of_data.left) * within_reach_.length();
    const Interval speeds = speeds_between(problem_, range_of_u.from, range_of_u.to);
    const double lag = problem_.equation.dispersion(1 / (length > 0 ? length : 1));
    add_runs(speeds.joined(speeds.shifted(lag > 0 ? -speeds.length() : lag < 0 ? speeds.length() : 0)));
    if (problem_.terms.varies()) {
      add_runs({-speeds.to, -speeds.from});
    }
  }

  void add_runs(const Interval& speeds) {
    for (const double speed : {speeds.from, speeds.to}) {
      const double run = problem_.direction() * speed * times_.mean_nonlinearity * problem_.span();
      runs_ = runs_.joined({run, run});
    }
  }

  void add_source(double time) {
    constexpr Index count = 1024;  // Fewer than for the data, since there are some ten scans.
    std::vector<double> places = problem_.options.breaks;
    for (const auto& peak : times_.peaks) {
      if (peak.time == time) {
        places.push_back(peak.place);
      }
    }
    const LineScan source(times_.source_at(time), scan_of_line(times_.upstream(time), scan_range, count, 0.5),
                          places);
    if (times_.peaks.empty() || !source.decays()) {
      return;  // It acts everywhere alike, and the passes grow until its ends do not show.
    }
    const TimeDependence::Peak& strongest = times_.peaks.front();
    for (LineScan::Hump hump : source.humps(level() * strongest.height)) {
      // The source acts for a while, during which the frame moves on.
      constexpr double flanks = 4;  // Of a pulse, in its durations.
      const double path =
          abs(problem_.equation.speed()) * times_.most_dispersion *
          std::min(problem_.span() / TimeDependence::shown_times, flanks * strongest.duration);
      hump.extent = hump.extent.widened(path);
      add_hump(hump, strongest.height, times_.drift(time));
    }
    // A brief source leaves its impulse behind. A lasting one raises u until the flux carries it off.
    const double flow = source.integral([](double g) { return abs(g); });
    const double duration = strongest.impulse / strongest.height;
    const double height = source.peak * duration;
    const double speed =
        std::max(abs(flux_speed(problem_.equation, height)), abs(flux_speed(problem_.equation, -height)));
    mass = std::max(mass, flow * duration);
    if (squared_modulus(speed * flow) > 0) {
      const double fastest = std::min(speed, sqrt(2 * flow * speed / height));
      for (const double side : {-1.0, 1.0}) {
        add_solitons(side, fastest, fastest * speed * flow * duration / height);
      }
    }
  }

  /// A hump is out of reach if neither its shortest waves nor the tails that it grows get to a window.
  void add_hump(const LineScan::Hump& hump, double peak, double drift) {
    const double digits = -log(level());
    const double k =
        2 * digits / std::max(hump.width, epsilon<double>() * (abs(hump.place) + windows.length()));
    const AnyEquation& equation = problem_.equation;
    const double top = peak + std::max(abs(levels.of_data.left), abs(levels.of_data.right));
    constexpr double generous = 4;  // Groups and solitons are at most three times as fast as these.
    const double speed = generous * abs(equation.dispersion(k)) * times_.most_dispersion +
                         generous * times_.most_nonlinearity *
                             std::max(abs(flux_speed(equation, top)), abs(flux_speed(equation, -top)));
    const double tails = hump.width / sqrt(level()) * (problem_.terms.dissipation ? 1 / sqrt(level()) : 1);
    const Interval place = hump.extent.shifted(-drift);
    const bool has_no_limit = problem_.terms.rotation.rate != 0;  // On the speed of long waves.
    Interval& content = has_no_limit || place.distance_to(windows) <= speed * problem_.span() + tails
                            ? within_reach_
                            : beyond_reach_;
    content = content.joined(place);
  }

  /// Solitons run to the side that linear waves do not, and are slower than the fluid at the crest of the
  /// data. One of speed c and of the wavenumber k at which the dispersion is c has ∫f'(u)² ≈ 24 c²/k: exactly
  /// so for KdV, and within 5 % for Benjamin–Ono. That cannot be more than the `squares` of the data.
  void add_solitons(double side, double fastest, double squares) {
    constexpr double soliton_squares = 24;
    constexpr double resolution = 0.9;  // Of the search for k. It errs on the fast side.
    constexpr int trials = 100;         // Slower solitons go nowhere.
    double speed = fastest;
    if (!problem_.terms.varies() && problem_.equation.nonlinearity()) {
      double k = soliton_squares * fastest * fastest / squares;
      const double bound = problem_.equation.dispersion(k);
      for (int trial = 0;
           trial < trials && soliton_squares * squared_modulus(problem_.equation.dispersion(k * resolution)) >
                                 squares * k * resolution;
           ++trial) {
        k *= resolution;
      }
      // With so little dispersion that no such soliton is slower, fronts run either way as they would
      // without.
      speed =
          abs(bound) <= fastest ? fastest : std::clamp(side * problem_.equation.dispersion(k), 0.0, fastest);
    }
    add_runs({side * speed, side * speed});
  }

  const Problem& problem_;
  const TimeDependence& times_;
  Interval within_reach_;
  Interval beyond_reach_;
  Interval runs_{0, 0};
};

}  // namespace ono::detail
