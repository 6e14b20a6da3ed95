#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numbers>
#include <vector>

#include <ono/detail/problem/humps.hpp>
#include <ono/detail/space/user_functions.hpp>

namespace ono::detail {

/// What the functions of time of a problem do over the whole run, as far as sampling tells.
class TimeDependence {
 public:
  /// The parts into which `source_times` cut the run. Each costs a scan of the line.
  static constexpr std::size_t shown_times = 8;

  /// A place and a time at which the source is at its strongest.
  struct Peak {
    double place;
    double time;
    double height;    // Of |g|.
    double impulse;   // ∫ |g| dt at that place.
    double duration;  // Of the strongest pulse there.
  };

  explicit TimeDependence(const Problem& problem)
      : most_rotation(abs(problem.terms.rotation.rate)), problem_(problem) {
    for (const double time : problem.options.break_times) {
      pulses.push_back({time, 0});
    }
    if (problem.span() == 0) {
      return;
    }
    if (problem.terms.nonlinearity) {
      const Vector<double> a = scan(problem.terms.nonlinearity).cwiseAbs();
      most_nonlinearity = a.maxCoeff();
      mean_nonlinearity = a.mean();
    }
    if (problem.terms.cubic) {
      const Vector<double> a = scan(problem.terms.cubic).cwiseAbs();
      most_nonlinearity = std::max(most_nonlinearity, a.maxCoeff());
      mean_nonlinearity = std::max(mean_nonlinearity, a.mean());
    }
    if (problem.terms.rotation.varies()) {
      most_rotation *= scan(problem.terms.rotation.factor).cwiseAbs().maxCoeff();
    }
    if (problem.terms.drag.varies()) {
      scan(problem.terms.drag.factor);
    }
    if (problem.terms.dispersion) {
      const Vector<double> b = scan(problem.terms.dispersion);
      most_dispersion = b.cwiseAbs().maxCoeff();
      double sum = 0;
      progress_ = tabulate<double>(b.size() + 1, [&](Index j) {
        return j == 0 ? 0 : sum += b[j - 1] / static_cast<double>(b.size());
      });
    }
    // Zeros alone may mean a source between the samples, and the finer search costs no more than a short run.
    constexpr Index finer = 4;
    for (const Index fineness : {Index{1}, finer}) {
      if (problem.terms.source && peaks.empty()) {
        find_source(fineness);
      }
    }
    std::erase_if(pulses, [&](const Pulse& pulse) { return !is_in_run(pulse.time); });
    std::sort(pulses.begin(), pulses.end(), [&](const Pulse& p, const Pulse& q) {
      return problem.elapsed(p.time) < problem.elapsed(q.time);
    });
    std::copy_if(pulses.begin(), pulses.end(), std::back_inserter(landings),
                 [](const Pulse& p) { return p.width == 0; });
    jumps = std::count_if(landings.begin(), landings.end(), [](const Pulse& p) { return p.is_jump; });
  }

  /// How far long linear waves have come by that time. Under a varying dispersion it is approximate.
  double drift(double time) const {
    if (progress_.size() == 0) {
      return problem_.equation.speed() * (time - problem_.options.start);
    }
    const Index cells = progress_.size() - 1;
    const double place = problem_.elapsed(time) / problem_.span() * static_cast<double>(cells);
    const Index cell = std::min(static_cast<Index>(place), cells - 1);
    return problem_.equation.speed() * (problem_.options.until - problem_.options.start) *
           std::lerp(progress_[cell], progress_[cell + 1], place - static_cast<double>(cell));
  }

  /// The places from which long waves reach the window, if they set out at that time.
  Interval upstream(double time) const {
    const Interval window{problem_.a, problem_.b};
    return window.joined(window.shifted(drift(time) - drift(problem_.options.until)));
  }

  /// g(·, t) for u = 0.
  Vectorised source_at(double time) const {
    if (!problem_.terms.source_on_arrays) {
      return [this, time](double x) { return source(x, time); };
    }
    return Vectorised::on_arrays([this, time](std::span<double> x) {
      std::vector<double> g(x.size());
      const double succeeded = or_zero([&] { return problem_.terms.source_on_arrays(x, time, g), 1; });
      std::transform(g.begin(), g.end(), x.begin(),
                     [&](double value) { return is_finite(value) ? succeeded * value : 0; });
    });
  }

  std::vector<Pulse> pulses;         // In the order of the run.
  std::vector<Pulse> landings;       // Those of no width.
  std::vector<Peak> peaks;           // The highest first.
  std::vector<double> source_times;  // Some that show all places at which the source acts.
  double most_nonlinearity = 1;      // The largest |a(t)| and |b(t)|.
  double most_dispersion = 1;
  double mean_nonlinearity = 1;
  double most_rotation;
  Index jumps = 0;

 private:
  bool is_in_run(double time) const {
    return (time - problem_.options.start) * problem_.direction() >= 0 &&
           problem_.elapsed(time) <= problem_.span();
  }

  double source(double x, double t) const {
    return or_zero([&] { return problem_.terms.source(x, t, 0); });
  }

  /// Kinks that come every few samples are noise, as that of a rough bottom. Steps then only keep to its
  /// scale, since landing on each would start the stepper anew.
  Vector<double> scan(const std::function<double(double)>& f) {
    constexpr Index samples_apart = 8;  // A stepper needs about as many steps to start.
    const std::size_t known = pulses.size();
    Vector<double> values =
        find_pulses([&](double t) { return or_zero([&] { return f(t); }); }, problem_, pulses).second;
    if (static_cast<Index>(pulses.size() - known) * samples_apart > values.size()) {
      const double scale = problem_.span() / static_cast<double>(values.size()) * samples_apart / 2;
      std::for_each(pulses.begin() + static_cast<std::ptrdiff_t>(known), pulses.end(),
                    [=](Pulse& pulse) { pulse.width = pulse.is_jump ? 0 : std::max(pulse.width, scale); });
    }
    return values;
  }

  Vector<double> places_at(double time, Index count, double offset) const {
    const double shift = offset * (problem_.b - problem_.a) / static_cast<double>(count);
    return problem_.on_line ? scan_of_line(upstream(time), scan_range, count, offset)
                            : equally_spaced(problem_.a + shift, problem_.b + shift, count);
  }

  /// Samples g on a lattice in x and t, whose rows are offset by the golden ratio, and climbs from the
  /// largest values to the peaks.
  void find_source(Index fineness) {
    constexpr std::size_t most_peaks = 8;  // Each costs a scan of the whole run.
    constexpr Index usual_count = 192;     // Of rows and of columns, for about a millisecond.
    const Index count = usual_count * fineness;
    std::vector<double> times = problem_.options.break_times;
    std::erase_if(times, [&](double time) { return !is_in_run(time); });
    for (Index row = 0; row < count; ++row) {
      times.push_back(problem_.time_at((static_cast<double>(row) + 0.5) / static_cast<double>(count)));
    }

    Vector<double> heights = Vector<double>::Zero(count);
    std::vector<Peak> best(static_cast<std::size_t>(count));
    std::vector<double> active;
    for (std::size_t row = 0; row < times.size(); ++row) {
      const Vector<double> x =
          places_at(times[row], count, std::fmod(static_cast<double>(row) * std::numbers::phi, 1.0));
      const Vector<double> sizes = sizes_of(source_at(times[row]).values(x));
      for (Index j = 0; j < count; ++j) {
        if (sizes[j] > heights[j]) {
          heights[j] = sizes[j];
          best[static_cast<std::size_t>(j)] = {x[j], times[row], 0, 0,
                                               x[std::min(j + 1, count - 1)] - x[std::max<Index>(j - 1, 0)]};
        }
      }
      if (sizes.maxCoeff() > 0) {
        active.push_back(times[row]);
      }
    }
    for (const Index j : local_maxima(heights, most_peaks)) {
      const Peak& seen = best[static_cast<std::size_t>(j)];
      add_peak(crest_near(source_at(seen.time), seen.place, seen.duration), seen.time);
    }
    for (const double place : problem_.options.breaks) {
      add_peak(place, problem_.options.start);
    }
    std::sort(peaks.begin(), peaks.end(), [](const Peak& p, const Peak& q) { return p.height > q.height; });
    for (std::size_t j = 0; j <= shown_times && !active.empty(); ++j) {
      source_times.push_back(active[j * (active.size() - 1) / shown_times]);
    }
  }

  /// Follows the source at one place through the run.
  void add_peak(double place, double time) {
    const std::size_t known = pulses.size();
    const auto [times, values] = find_pulses([&](double t) { return source(place, t); }, problem_, pulses);
    const double spacing = problem_.span() / static_cast<double>(times.size());
    Index highest = 0;
    values.cwiseAbs().maxCoeff(&highest);
    Peak peak{place, time, abs(source(place, time)), values.cwiseAbs().sum() * spacing,
              std::ldexp(spacing, std::ilogb(deepest_zoom))};
    const auto consider = [&](double t) {
      const double height = is_in_run(t) ? abs(source(place, t)) : 0;
      peak.time = height > peak.height ? t : peak.time;
      peak.height = std::max(peak.height, height);
    };
    consider(times[highest]);
    std::for_each(problem_.options.break_times.begin(), problem_.options.break_times.end(), consider);
    for (std::size_t j = known; j < pulses.size(); ++j) {
      consider(pulses[j].time);
    }
    if (peak.height == 0) {
      return;
    }
    // It lasts for as long as the source keeps half its height on one side. The search goes outwards, lest it
    // take a later crest of an oscillation for this one.
    const double crest = source(place, peak.time);
    const auto lasts = [&](double t) { return is_in_run(t) && 2 * source(place, t) / crest > 1; };
    while (lasts(peak.time + 2 * peak.duration) || lasts(peak.time - 2 * peak.duration)) {
      peak.duration *= 2;
    }
    peak.impulse = std::max(peak.impulse, peak.height * peak.duration);
    peaks.push_back(peak);
    source_times.push_back(peak.time);
  }

  const Problem& problem_;
  Vector<double> progress_;  // ∫b over the length of the run, at equally spaced times. Empty if b is 1.
};

}  // namespace ono::detail
