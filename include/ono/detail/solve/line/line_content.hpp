#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <ono/detail/problem/time_dependence.hpp>
#include <ono/detail/solve/line/far_levels.hpp>
#include <ono/detail/solve/line/taper.hpp>

namespace ono::detail {

/// Where things happen on a line, in the frame of the long waves: the humps of the data and of the source,
/// and where their solitons may run to. Radiation may leave. The bounds are heuristic, and passes of
/// different lengths disagree if they are wrong.
class LineContent {
 public:
  LineContent(const Problem& problem, const TimeDependence& times)
      : taper(problem.tolerance()), levels(problem), problem_(problem), times_(times) {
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
                    problem.b - problem.a <= tuning::most_outreach * extent.length();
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
    return std::clamp(problem_.b - problem_.a, tuning::least_outreach * extent.length(),
                      tuning::most_outreach * extent.length());
  }

  /// Humps lower than this fraction of the highest are overlooked.
  double level() const {
    return std::max(tuning::negligible_part * problem_.tolerance(), 4 * epsilon<double>());
  }

  /// The source at a time, with more places at which it has a hump.
  Function source_at(double time, std::vector<double> places) const {
    places.insert(places.end(), problem_.options.breaks.begin(), problem_.options.breaks.end());
    return scan_line(times_.source_at(time), times_.upstream(time), tuning::pieces_of_source, places,
                     level());
  }

  const Taper taper;
  std::optional<Function> data;  // Those of a bore only where things happen.
  Interval extent;
  // A window that the waves have yet to reach holds only their tails. It gets those from the data themselves,
  // so that the passes need not span the whole way.
  bool samples_start = false;
  Interval windows;  // At all the other times that are kept.

  double mass = 0;  // About the largest |∫u|.
  FarLevels levels;
  double most_norm = std::numeric_limits<double>::max();  // For a bore: its height over the window.

 private:
  void find_windows() {
    windows = {};
    const std::vector<double>& times = problem_.options.times;
    std::for_each(times.begin() + (samples_start ? 1 : 0), times.end(),
                  [&](double time) { windows = windows.joined(window_at(time)); });
  }

  void add_data() {
    Interval nearby = times_.upstream(problem_.options.start);
    std::vector<double> places = problem_.places;
    const double tolerance = problem_.tolerance() / tuning::sampling_margin;
    const auto look_at = [&](const Vectorised& f, Index finer) {
      return LineScan(data.emplace(scan_line(f, nearby, finer * tuning::pieces_of_line, places, tolerance)));
    };
    LineScan scan = look_at(problem_.data, 1);
    if (scan.peak == 0 && times_.peaks.empty()) {
      scan = look_at(problem_.data, tuning::finer_search);
    }
    // The window sets the scale of the first look only. Other humps may come from as far as the waves can
    // run.
    const double run =
        speeds_over(problem_, scan.range()).reach() * times_.mean_nonlinearity * problem_.span();
    if (run > nearby.length()) {
      nearby = nearby.widened(run);
      for (const LineScan::Hump& hump :
           scan.decays() ? scan.humps(level() * scan.peak) : std::vector<LineScan::Hump>()) {
        places.push_back(hump.place);
      }
      scan = look_at(problem_.data, 1);
    }
    const Interval range_of_u = scan.range();
    const bool has_levels = !scan.decays();
    if (has_levels) {
      levels.find(scan);
      places.push_back(levels.front.value_or(nearby.middle()));
      scan = look_at(levels.waves(), 1);
    }
    for (const LineScan::Hump& hump : scan.humps(level() * scan.peak)) {
      add_hump(hump, scan.peak, 0);
    }
    mass = abs(scan.integral([](double u) { return u; }));
    if (!has_levels) {
      add_solitons_of(scan);
      return;
    }
    add_bore(range_of_u);
    // Their own corners and details, without those of the step that was taken away.
    const Interval where = with_some_length(within_reach_.joined(beyond_reach_).joined(nearby));
    data = Function(problem_.data, ends_of_pieces(where.widened(where.length()), 1, data->ends), tolerance,
                    tuning::most_halvings);
  }

  void add_solitons_of(const LineScan& scan) {
    const Interval speeds = speeds_over(problem_, scan.range());
    for (const double side : {-1.0, 1.0}) {
      const auto speed = [&](double u) { return std::max(side * flux_speed(problem_.equation, u), 0.0); };
      const double fastest = side < 0 ? -speeds.from : speeds.to;
      if (problem_.terms.varies() && fastest > 0) {
        add_runs(Interval{-fastest, fastest});
        continue;
      }
      const double strong = problem_.tolerance() * scan.peak;
      const double squares =
          scan.integral([&](double u) { return abs(u) > strong ? squared_modulus(speed(u)) : 0; });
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
               (damping.order > 0 ? damping.rate_at(k) : 0);
      };
      const double rounding = sqrt(epsilon<double>()) * (abs(*levels.front) + window + 1);
      const double least =
          scale_between([&](double width) { return 1 - changes(1 / width) * problem_.span(); }, rounding,
                        rounding / epsilon<double>());
      within_reach_ =
          within_reach_.joined(beyond_reach_).joined(Interval{*levels.front, *levels.front}.widened(least));
    }
    const double length = std::max(window, within_reach_.length());
    most_norm = length > 0 ? range_of_u.reach() * sqrt(length) : most_norm;
    mass += abs(levels.of_data.right - levels.of_data.left) * within_reach_.length();
    const Interval speeds = speeds_over(problem_, range_of_u);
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
    std::vector<double> places;
    for (const auto& peak : times_.peaks) {
      if (peak.time == time) {
        places.push_back(peak.place);
      }
    }
    const LineScan source(source_at(time, places));
    if (times_.peaks.empty() || !source.decays()) {
      return;  // It acts everywhere alike, and the passes grow until its ends do not show.
    }
    const TimeDependence::Peak& strongest = times_.peaks.front();
    for (LineScan::Hump hump : source.humps(level() * strongest.height)) {
      // The source acts for a while, during which the frame moves on.
      const double path =
          abs(problem_.equation.speed()) * times_.most_dispersion *
          std::min(problem_.span() / tuning::source_looks, tuning::speed_margin * strongest.duration);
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
    const SolveEquation& equation = problem_.equation;
    const double top = peak + std::max(abs(levels.of_data.left), abs(levels.of_data.right));
    const double speed = tuning::speed_margin * abs(equation.dispersion(k)) * times_.most_dispersion +
                         tuning::speed_margin * times_.most_nonlinearity *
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
    double speed = fastest;
    if (!problem_.terms.varies() && problem_.equation.nonlinearity()) {
      const double highest = soliton_squares * fastest * fastest / squares;
      const double bound = problem_.equation.dispersion(highest);
      const auto excess = [&](double k) {
        return soliton_squares * squared_modulus(problem_.equation.dispersion(k)) / (squares * k) - 1;
      };
      const double k = scale_between(excess, sqrt(epsilon<double>()) * highest, highest);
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
