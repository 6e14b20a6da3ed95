#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <ono/detail/approx/composed.hpp>
#include <ono/detail/fft/real_fft.hpp>
#include <ono/detail/problem/scales.hpp>
#include <ono/detail/solve/line/taper.hpp>

// Smooth stand-ins for data and sources with corners. They have the same long waves, and differ only near
// those.
namespace ono::detail {

/// Beyond this multiple of 1/cut, what `low_pass` does to a jump has died away to 1e-12.
inline constexpr double reach_of_filter = 180;

/// The data less the waves beyond `cut` that their corners make. Those come from the exact Fourier
/// coefficients of the data on a circle round the corners, on which the data are tapered.
inline Vectorised filtered_data(const ProblemScales& scales, double cut) {
  constexpr double highest = 1.36;  // Of the cut. There the filter is rounding.
  const Problem& problem = scales.problem;
  const Function& known = scales.geometry->data();
  const Taper taper(problem.tolerance());
  const Interval hull{known.corners.front().place, known.corners.back().place};
  // The taper's own modes are to pass the filter unchanged.
  const double least = 4 * pi<double>() * taper.modes_for(problem.tolerance() / tuning::taper_margin) / cut;
  const Interval circle = Taper::circle_around(hull.widened(reach_of_filter / cut)).at_least(least);
  const auto weight = [taper, circle](double x) { return taper((x - circle.middle()) / circle.length()); };

  const auto count = static_cast<Index>(
      std::min<double>(highest * cut * circle.length() / (2 * pi<double>()), most_unknowns / 2.0));
  const double finest =
      known.spacing(tuning::negligible_part * problem.tolerance() * known.norm, circle) * Function::points;
  const auto cells = static_cast<Index>(std::min<double>(circle.length() / finest, most_unknowns / 4.0));
  std::vector<double> breaks = known.breaks(problem.options.breaks);
  std::erase_if(breaks, [&](double x) { return !circle.contains(x); });
  const Vectorised tapered =
      composed(problem.data, [&](double x, double u) { return is_finite(u) ? weight(x) * u : 0; });
  const Modes modes = integrated_modes(tapered, circle, breaks, std::max(count, cells));
  const auto smooth = std::make_shared<const TrigInterpolant<double>>(OwnFft{}, count - 1, [&](Index k) {
    return modes[k] * low_pass(2 * pi<double>() * static_cast<double>(k) / (circle.length() * cut));
  });

  return composed(problem.data, [smooth, weight, circle](double x, double u) {
    const double part = weight(x);
    return part > 0 ? (part < 1 ? (1 - part) * u : 0) + (*smooth)((x - circle.from) / circle.length()) : u;
  });
}

/// The places at which the source jumps, if those stay where they are.
inline std::vector<double> jumps_of_source(const ProblemScales& scales) {
  std::vector<double> places;
  for (const TimeDependence::Peak& peak : scales.time_dependence.peaks) {
    const Function source = scales.geometry->source(peak.time, peak.place);
    for (const Function::Corner& corner : source.corners) {
      // A jump that moves is gone a moment later.
      const double later = std::lerp(peak.time,
                                     scales.problem.time_at(0.5) == peak.time ? scales.problem.options.until
                                                                              : scales.problem.time_at(0.5),
                                     sqrt(epsilon<double>()));
      const double gap = rounding_of_formula * (abs(corner.place) + scales.first_circle.length());
      const Vectorised then = scales.time_dependence.source_at(later);
      const bool is_new =
          std::none_of(places.begin(), places.end(), [&](double x) { return abs(x - corner.place) <= gap; });
      if (is_new && corner.growth == 0 && corner.jump > 0 &&
          2 * abs(then(corner.place + gap) - then(corner.place - gap)) > corner.jump) {
        places.push_back(corner.place);
      }
    }
  }
  return places;
}

/// What the filter adds to a source that jumps at fixed places: for each, the filtered step less the step,
/// and the same for the kink. Their sizes are measured anew at each time.
class SourceFilter {
 public:
  SourceFilter(const ProblemScales& scales, std::vector<double> places, double cut)
      : times_(&scales.time_dependence),
        places_(std::move(places)),
        cut_(cut),
        gap_(rounding_of_formula * scales.first_circle.length()) {}

  double operator()(double x, double time) {
    if (time_ != time) {
      measure(time);
    }
    double sum = 0;
    for (std::size_t j = 0; j < places_.size(); ++j) {
      if (const double y = cut_ * (x - places_[j]); abs(y) < reach_of_filter) {
        sum += (y > 0 ? 1 : -1) * sizes_[j].first * shapes()(abs(y), 0) +
               sizes_[j].second / cut_ * shapes()(abs(y), 1);
      }
    }
    return sum;
  }

 private:
  /// For y > 0: (1/π) ∫ F(k) sin(ky)/k dk − 1/2, and its integral from infinity.
  static const Piecewise& shapes() {
    static const Piecewise table = [] {
      constexpr Index pieces = 60;  // Each holds half a wave.
      const Piecewise rule{ends_of_pieces({0, 1.4}, pieces), Matrix<double>(pieces * Piecewise::points, 1)};
      const Vector<double> k = rule.nodes();
      const Vector<double> weights = rule.weights();
      Piecewise made{ends_of_pieces({0, reach_of_filter}, pieces),
                     Matrix<double>(pieces * Piecewise::points, 2)};
      const Vector<double> y = made.nodes();
      const Vector<double> filter =
          tabulate<double>(k.size(), [&](Index j) { return weights[j] * low_pass(k[j]) / pi<double>(); });
      for (Index i = 0; i < y.size(); ++i) {
        made.values(i, 0) = made.values(i, 1) =
            dot(filter, tabulate<double>(k.size(),
                                         [&](Index j) { return j == 0 ? y[i] : sin(k[j] * y[i]) / k[j]; })) -
            0.5;
      }
      const Piecewise integrals = made.integrals();
      for (Index i = 0; i < y.size(); ++i) {
        made.values(i, 1) = integrals.values(i, 0) - integrals.values(y.size() - 1, 0);
      }
      return made;
    }();
    return table;
  }

  void measure(double time) {
    const double stride = std::cbrt(epsilon<double>()) / cut_;
    const Vector<double> g =
        times_->source_at(time).values(tabulate<double>(4 * std::ssize(places_), [&](Index j) {
          const double place = places_.data()[j / 4];
          return place +
                 (j % 4 < 2 ? -1 : 1) * (gap_ + rounding_of_formula * abs(place) + (j % 2 == 0 ? 0 : stride));
        }));
    sizes_.clear();
    for (Index j = 0; j < g.size(); j += 4) {
      sizes_.emplace_back(g[j + 2] - g[j], (g[j + 3] - g[j + 2] + g[j + 1] - g[j]) / stride);
    }
    time_ = time;
  }

  const TimeDependence* times_;
  std::vector<double> places_;
  double cut_;
  double gap_;  // From a place to the samples beside it.
  std::optional<double> time_;
  std::vector<std::pair<double, double>> sizes_;  // Of the jumps of g and of its slope.
};

/// The problem with both filtered at this wavenumber.
inline Problem filtered_problem(const ProblemScales& scales, const std::vector<double>& jumps, double cut) {
  Problem problem = scales.problem;
  if (!scales.geometry->data().corners.empty()) {
    problem.data = filtered_data(scales, cut);
  }
  problem.places = scales.geometry->data().breaks(problem.places);
  problem.places.insert(problem.places.end(), jumps.begin(), jumps.end());
  problem.data_noise = problem.data_uncertainty = 0;
  const AddedTerms& own = scales.problem.terms;
  if (!jumps.empty()) {
    const auto filter = std::make_shared<SourceFilter>(scales, jumps, cut);
    problem.terms.source = [&own, filter](double x, double t, double u) {
      return own.source(x, t, u) + (*filter)(x, t);
    };
    if (own.source_on_arrays) {
      problem.terms.source_on_arrays = [&own, filter](std::span<const double> x, double t,
                                                      std::span<double> u) {
        own.source_on_arrays(x, t, u);
        std::transform(x.begin(), x.end(), u.begin(), u.begin(),
                       [&](double place, double g) { return g + (*filter)(place, t); });
      };
    }
  }
  return problem;
}

}  // namespace ono::detail
