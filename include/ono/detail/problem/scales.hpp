#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <vector>

#include <ono/detail/problem/geometry.hpp>
#include <ono/detail/problem/spectrum.hpp>

namespace ono::detail {

/// What can be known of a problem before it is run: the spectrum of its data, where and when things happen,
/// and the scales that follow. The scales only set the first guesses; passes that disagree correct them.
class ProblemScales {
 public:
  ProblemScales(const Problem& its_problem, std::unique_ptr<const Geometry> its_geometry)
      : problem(its_problem),
        geometry(std::move(its_geometry)),
        time_dependence(geometry->time_dependence),
        first_circle(geometry->first_circle(problem.options.start)),
        data(spectrum_on(first_circle, first_samples())) {
    if (problem.data_noise > 0 && data.root_mean_square() > 0) {
      data.smooth(*(cut_ = data.cut_for(problem.data_noise)));
    }
    norm = norm_of_data =
        std::min(data.root_mean_square() * sqrt(first_circle.length()), geometry->most_norm());
    // The mean only carries the waves along.
    const double current = geometry->is_closed() ? flux_speed(problem.equation, data.mean()) : 0;
    speeds = speeds_over(problem, data.range()).shifted(-current);
    wavenumber = data.average([](double k) { return k; });
    // A jump has waves of any frequency, but rounding can do no more than lose their phase.
    const double phase_lost = 1 / (epsilon<double>() * problem.span());
    frequency = data.average([&](double k) {
      return std::min(abs(k * problem.equation.dispersion(k)) * time_dependence.most_dispersion, phase_lost);
    }) + data.average([&](double k) { return time_dependence.most_rotation / k; });
    const double peak = data.range().shifted(-data.mean()).reach();
    crest_over_mean = peak * reciprocal_or_zero(sqrt(2.0) * data.root_mean_square() * data.tail(1));
    add_source();
  }

  ProblemScales(const ProblemScales&) = delete;
  ProblemScales& operator=(const ProblemScales&) = delete;

  /// Whether the data on a line are more than two humps of their main waves, which short waves cross one by
  /// one as they would on a circle.
  bool is_train() const {
    const double humps = wavenumber * first_circle.length() / pi<double>() / squared_modulus(crest_over_mean);
    return !geometry->is_closed() && !geometry->is_bore() && crest_over_mean > 0 && humps > 2 &&
           geometry->data().corners.empty();
  }

  /// The largest |f'(u)|.
  double nonlinear_speed() const { return speeds.reach() * time_dependence.most_nonlinearity; }

  /// How fast dispersion and viscosity act on this wavenumber, as a speed. They halt a front where that is
  /// its own.
  double linear_speed(double k) const {
    return abs(problem.equation.dispersion(k)) * time_dependence.most_dispersion +
           problem.terms.damping().speed_at(k);
  }

  /// The first modes of the data on a circle.
  Modes data_on(const Interval& circle, Index count) const {
    if (circle.from == first_circle.from && circle.to == first_circle.to) {
      return data.modes(count);
    }
    // So many that the first samples do.
    const double tolerance = problem.tolerance();
    const Index known = std::min(2 * data.count_for(tolerance / tuning::sampling_margin),
                                 tuning::oversampling * data.count_for(tolerance));
    const double samples = 2 * static_cast<double>(known) * circle.length() / first_circle.length();
    Spectrum spectrum =
        spectrum_on(circle, static_cast<Index>(std::clamp<double>(samples, 2.0 * static_cast<double>(count),
                                                                  2.0 * most_unknowns)));
    if (cut_) {
      spectrum.smooth(*cut_);
    }
    return spectrum.modes(count);
  }

  /// What stands for the data on a circle.
  Vectorised data_for(const Interval& circle) const {
    return geometry->on_circle(problem.data, circle, geometry->levels_at(problem.options.start));
  }

  /// The wavenumber beyond which the data have at most this fraction of their norm.
  double wavenumber_for(double fraction) const {
    return data.fundamental() * static_cast<double>(data.count_for(fraction));
  }

  /// The same for the solitons that the data may steepen into, if they have the time. Those are as fast as
  /// the range of f'(u), and their spectrum falls by e over a part of the wavenumber at which the dispersion
  /// is that.
  double wavenumber_of_solitons(double fraction) const {
    const double speed = speeds.length() * time_dependence.most_nonlinearity;
    if (speed * wavenumber * problem.span() < tuning::breaking_phase) {
      return 0;
    }
    const auto excess = [&](double k) { return linear_speed(k) - speed; };
    return -tuning::soliton_decay * log(fraction) *
           scale_between(excess, wavenumber / 4, wavenumber * most_unknowns);
  }

  /// About the highest wavenumber that the solution is going to have.
  double expected_wavenumber() const {
    const double of_data = std::max(wavenumber_for(problem.tolerance()), source_wavenumber);
    return std::clamp(wavenumber_of_solitons(problem.tolerance()), of_data, tuning::most_over_data * of_data);
  }

  /// What rounding alone leaves after this long, relative to ‖u‖. Each wave's phase is known to a part in
  /// 2⁵³, and so are the places of the samples and the times of jumps.
  double rounding_error(double elapsed) const {
    const double speed = abs(problem.equation.speed()) * time_dependence.most_dispersion + nonlinear_speed();

    return epsilon<double>() * (tuning::rounding_of_transforms + wavenumber * first_circle.reach() / 2 +
                                (frequency + wavenumber * speed) * elapsed +
                                (elapsed > 0 ? of_jumps(frequency + wavenumber * speed) : 0));
  }

  // Each is made from those before it.
  const Problem& problem;
  const std::unique_ptr<const Geometry> geometry;
  const TimeDependence& time_dependence;
  const Interval first_circle;
  Spectrum data;  // On that circle.
  double norm_of_data = 0;
  double norm = 0;                    // What a source is expected to raise that to, at least.
  Interval speeds;                    // The range of f'(u).
  double wavenumber = 0;              // A typical one.
  double crest_over_mean = 0;         // Its highest wave over a sine of the same norm on that circle.
  double frequency = 0;               // That of its dispersion.
  double source_wavenumber = 0;       // The highest that a source needs at first,
  double last_source_wavenumber = 0;  // and once the passes have grown to place its jumps.

 private:
  /// What misplacing the jumps in time costs, in roundings. Without a source, u changes at this relative
  /// rate.
  double of_jumps(double own_rate) const {
    constexpr double mean_error = 0.25;  // Of a time, in its roundings.
    const double rate = source_norm_ * reciprocal_or_zero(norm) + (problem.terms.varies() ? own_rate : 0);
    return mean_error * problem.run().reach() * rate * sqrt(static_cast<double>(time_dependence.jumps));
  }

  /// Fewer do if the pieces on a circle have shown that the data hold no short waves.
  Index first_samples() const {
    const Function& known = geometry->data();
    const double slight =
        problem.tolerance() / tuning::sampling_margin * known.norm / sqrt(first_circle.length());
    const auto is_slight = [=](const Function::Detail& detail) { return detail.size <= slight; };
    return geometry->is_closed() && known.corners.empty() &&
                   std::all_of(known.details.begin(), known.details.end(), is_slight)
               ? tuning::samples_of_plain
               : tuning::first_samples;
  }

  Spectrum spectrum_on(const Interval& circle, Index samples) const {
    return {data_for(circle), circle, geometry->data(), problem.options.breaks, problem.tolerance(), samples};
  }

  void add_source() {
    // The response to a rough source is smoother than it, so the unknowns grow from a coarse view of it.
    // Samples misplace a jump by their spacing. In that view, this is four times the most that it costs.
    for (std::size_t j = 0; j < std::min(time_dependence.peaks.size(), tuning::source_spectra); ++j) {
      const TimeDependence::Peak& peak = time_dependence.peaks[j];
      const double level = std::min(
          problem.tolerance() * time_dependence.peaks.front().impulse / peak.impulse, tuning::coarse_view);
      const Interval circle = geometry->first_circle(peak.time);
      const Spectrum source(geometry->on_circle(time_dependence.source_at(peak.time), circle, {}), circle,
                            geometry->source(peak.time, peak.place), problem.options.breaks,
                            tuning::coarse_view);
      const double beyond_coarse =
          std::clamp(tuning::cost_of_misplaced_jump / level, 2.0, tuning::most_beyond_coarse_view);
      const double count =
          std::min(static_cast<double>(source.count_for(level)),
                   beyond_coarse * static_cast<double>(source.count_for(tuning::coarse_view)));
      source_wavenumber = std::max(source_wavenumber, source.fundamental() * count);
      const double shortfall =
          source.is_rough(level) ? tuning::cost_of_misplaced_jump / level / beyond_coarse : 1;
      last_source_wavenumber = std::max(last_source_wavenumber, source.fundamental() * count * shortfall);

      // It adds up for as long as it lasts and its waves keep in phase, but not beyond a nonlinear time.
      const double k = source.average([](double kappa) { return kappa; });
      const AddedTerms::Dissipation damping = problem.terms.damping();
      const double dephasing = source.average([&](double kappa) {
        return kappa * abs(problem.equation.symbol(kappa)) * time_dependence.most_dispersion +
               damping.rate_at(kappa);
      });
      const double speed =
          abs(flux_speed(problem.equation, peak.height * peak.duration)) * time_dependence.most_nonlinearity;
      const double duration =
          1 / (1 / peak.duration + dephasing + damping.rate + sqrt(k * speed / peak.duration));
      const double strength = source.root_mean_square() * sqrt(circle.length());
      const double size = duration * strength;
      source_norm_ = std::max(source_norm_, strength);
      if (size > norm) {
        norm = size;
        wavenumber = k;
      }
    }
  }

  double source_norm_ = 0;     // The largest that has been seen.
  std::optional<double> cut_;  // Of the smoothing.
};

}  // namespace ono::detail
