#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <iterator>
#include <numbers>
#include <optional>
#include <vector>

#include <ono/detail/problem/problem.hpp>
#include <ono/detail/problem/pulses.hpp>
#include <ono/detail/space/user_functions.hpp>

namespace ono::detail {

/// What the functions of time of a problem do over the whole run, as far as sampling tells.
class TimeDependence {
 public:
  /// A place and a time at which the source is at its strongest.
  struct Peak {
    double place;
    double time;
    double height;    // Of |g|.
    double impulse;   // ∫ |g| dt at that place.
    double duration;  // Of the strongest pulse there.
  };

  /// So many places at which to look for a source, moved by a part of their spacing. Long waves from
  /// `upstream` get to the window.
  using Places = std::function<Vector<double>(const Interval& upstream, Index count, double offset)>;

  TimeDependence(const Problem& problem, Places places)
      : most_rotation(abs(problem.terms.rotation.rate)), problem_(problem), places_(std::move(places)) {
    if (problem.span() == 0) {
      return;
    }
    for (const double time : problem.options.break_times) {
      pulses.push_back({time, 0});
    }
    const AddedTerms& terms = problem.terms;
    if (terms.nonlinearity) {
      std::tie(most_nonlinearity, mean_nonlinearity) = sizes_of(follow(terms.nonlinearity));
    }
    if (terms.cubic) {
      const auto [most, mean] = sizes_of(follow(terms.cubic));
      most_nonlinearity = std::max(most_nonlinearity, most);
      mean_nonlinearity = std::max(mean_nonlinearity, mean);
    }
    if (terms.rotation.varies()) {
      most_rotation *= sizes_of(follow(terms.rotation.factor)).first;
    }
    if (terms.drag.varies()) {
      follow(terms.drag.factor);
    }
    if (terms.dispersion) {
      const Function b = follow(terms.dispersion);
      most_dispersion = sizes_of(b).first;
      progress_ = b.integrals();
    }
    // Zeros alone may mean a source between the samples, and the finer search costs no more than a short run.
    for (const Index count : {tuning::source_lattice, 4 * tuning::source_lattice}) {
      if (terms.source && peaks.empty()) {
        find_source(count);
      }
    }
    std::erase_if(pulses, [&](const Pulse& pulse) { return !problem.run().contains(pulse.time); });
    std::sort(pulses.begin(), pulses.end(), [&](const Pulse& p, const Pulse& q) {
      return problem.elapsed(p.time) < problem.elapsed(q.time);
    });
    std::copy_if(pulses.begin(), pulses.end(), std::back_inserter(landings),
                 [](const Pulse& p) { return p.width == 0; });
    jumps = std::count_if(landings.begin(), landings.end(), [](const Pulse& p) { return p.is_jump; });
  }

  /// ∫b from the start to that time.
  double dispersed(double time) const {
    const double start = problem_.options.start;
    return progress_ ? (*progress_)(time) - (*progress_)(start) : time - start;
  }

  /// How far long linear waves have come by then.
  double drift(double time) const { return problem_.equation.speed() * dispersed(time); }

  /// The places from which long waves reach the window, if they set out at that time.
  Interval upstream(double time) const {
    return problem_.window().joined(problem_.window().shifted(drift(time) - drift(problem_.options.until)));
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
  double source(double x, double t) const {
    return or_zero([&] { return problem_.terms.source(x, t, 0); });
  }

  /// The largest |f| and its mean.
  static std::pair<double, double> sizes_of(const Function& f) {
    const Vector<double> sizes =
        tabulate<double>(f.values.rows(), [&](Index j) { return abs(f.values(j, 0)); });
    return {*std::max_element(sizes.begin(), sizes.end()), dot(sizes, f.weights()) / f.whole().length()};
  }

  /// Adds the pulses of a function. The steps call the function itself and probe it, so they see for
  /// themselves what its samples leave unresolved. Kinks that are crowded are noise, as that of a rough
  /// bottom. Steps then only keep to its scale, since landing on each would start the stepper anew.
  Function follow(const std::function<double(double)>& f, std::vector<double> named = {}) {
    named.insert(named.end(), problem_.options.break_times.begin(), problem_.options.break_times.end());
    Function found([&](double t) { return or_zero([&] { return f(t); }); },
                   scan_of(problem_.run(), tuning::pieces_in_time, named),
                   problem_.tolerance() / tuning::sampling_margin, tuning::pieces_in_time);
    const std::vector<Pulse> own = pulses_of(found, problem_.tolerance());
    const double scale = problem_.span() / static_cast<double>(2 * tuning::crowded_pulses);
    std::transform(own.begin(), own.end(), std::back_inserter(pulses), [&](Pulse pulse) {
      const bool is_noise = std::ssize(own) > tuning::crowded_pulses && !pulse.is_jump;
      return pulse.width = is_noise ? std::max(pulse.width, scale) : pulse.width, pulse;
    });
    return found;
  }

  /// Samples g on a lattice in x and t, whose rows are offset by the golden ratio, and climbs from the
  /// largest values to the peaks.
  void find_source(Index count) {
    struct Seen {
      std::vector<double> around;  // The place, between its neighbours.
      double time;
    };
    std::vector<double> times = problem_.options.break_times;
    std::erase_if(times, [&](double time) { return !problem_.run().contains(time); });
    times = ascending(std::move(times));
    for (std::size_t j = 1, named = times.size(); j < named; ++j) {  // They may be the ends of a pulse.
      times.push_back(times[j - 1] / 2 + times[j] / 2);
    }
    for (Index row = 0; row < count; ++row) {
      times.push_back(problem_.time_at((static_cast<double>(row) + 0.5) / static_cast<double>(count)));
    }
    Vector<double> heights = Vector<double>::Zero(count);
    std::vector<Seen> best(static_cast<std::size_t>(count));
    std::vector<double> active;
    for (std::size_t row = 0; row < times.size(); ++row) {
      const Vector<double> x =
          places_(upstream(times[row]), count, std::fmod(static_cast<double>(row) * std::numbers::phi, 1.0));
      const Vector<double> g = source_at(times[row]).values(x);
      for (Index j = 0; j < count; ++j) {
        if (abs(g[j]) > heights[j]) {
          heights[j] = abs(g[j]);
          best.data()[j] = {{x[std::max<Index>(j - 1, 0)], x[j], x[std::min(j + 1, count - 1)]}, times[row]};
        }
      }
      if (std::any_of(g.begin(), g.end(), [](double value) { return value != 0; })) {
        active.push_back(times[row]);
      }
    }
    std::vector<Index> highest = local_maxima(heights);
    highest.resize(std::min(highest.size(), tuning::source_looks));
    for (const Index j : highest) {
      const Seen& seen = best.data()[j];
      add_peak(Function(source_at(seen.time), ascending(seen.around), tuning::coarse_view, count).crest(),
               seen.time);
    }
    for (const double place : problem_.options.breaks) {
      add_peak(place, problem_.options.start);
    }
    std::sort(peaks.begin(), peaks.end(), [](const Peak& p, const Peak& q) { return p.height > q.height; });
    for (std::size_t j = 0; j <= tuning::source_looks && !active.empty(); ++j) {
      source_times.push_back(active[j * (active.size() - 1) / tuning::source_looks]);
    }
  }

  /// Follows the source at one place through the run.
  void add_peak(double place, double time) {
    const Function g = follow([&](double t) { return source(place, t); }, {time});
    const double strongest = g.crest();
    const double crest = source(place, strongest);
    if (crest == 0) {
      return;
    }
    // It lasts for as long as the source keeps half its height on one side. The search goes outwards, lest it
    // take a later crest of an oscillation for this one.
    const auto lasts = [&](double t) {
      return problem_.run().contains(t) && 2 * source(place, t) / crest > 1;
    };
    double duration = rounding_of_formula * problem_.span();
    while (lasts(strongest + 2 * duration) || lasts(strongest - 2 * duration)) {
      duration *= 2;
    }
    const double impulse = std::max(sizes_of(g).second * problem_.span(), abs(crest) * duration);
    peaks.push_back({place, strongest, abs(crest), impulse, duration});
    source_times.push_back(strongest);
  }

  const Problem& problem_;
  Places places_;
  std::optional<Piecewise> progress_;  // ∫b, unless b is 1.
};

}  // namespace ono::detail
