#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <ono/detail/approx/fourier_coefficients.hpp>
#include <ono/detail/approx/function.hpp>
#include <ono/detail/approx/modes.hpp>
#include <ono/detail/base/roots.hpp>
#include <ono/detail/fft/real_fft.hpp>
#include <ono/detail/problem/problem.hpp>

namespace ono::detail {

/// The first modes of a function that may jump or be singular at the breaks, as integrals.
inline Modes integrated_modes(const Vectorised& f, const Interval& circle, const std::vector<double>& breaks,
                              Index count) {
  const Cells<double> cells = periodic_cells(circle.from, circle.to, cells_for_coefficients(count), breaks);
  // The function gets all the points at once. The integrals then ask for them in the same order.
  std::vector<double> values;
  cells.for_each_point([&](double x, double) { values.push_back(x); });
  const std::vector<double> points = values;
  f.replace(values);
  for (std::size_t j = 0; j < values.size(); ++j) {
    // The place of a singularity that was found may be off by some roundings.
    const auto is_here = [&](double x) {
      return abs(std::remainder(x - points[j], circle.length())) <=
             rounding_of_formula * (abs(x) + circle.length());
    };
    values[j] = is_finite(values[j]) || std::none_of(breaks.begin(), breaks.end(), is_here) ? values[j] : 0;
  }
  auto next_value = [next = values.begin()](double) mutable { return *next++; };
  return fourier_coefficients(cells, OwnFft{}, checked_data<double>(next_value), count);
}

/// The modes of a function on a circle, from as many samples as it takes to know them to a tolerance.
class Spectrum {
 public:
  /// `known` has the corners and the details of f, and `breaks` are more places at which f may be singular.
  /// `count` is the least number of samples.
  Spectrum(Vectorised f, const Interval& circle, const Function& known, const std::vector<double>& breaks,
           double tolerance, Index count = tuning::first_samples)
      : f_(std::move(f)), circle_(circle), breaks_(known.breaks(breaks)) {
    // Those of a circle count in every period, and those of a line only where they are.
    const bool repeats = known.whole().length() < 2 * circle.length();
    std::erase_if(breaks_, [&](double x) { return !repeats && !circle.contains(x); });
    constexpr Index most_samples = 2 * most_unknowns;
    double needed = 0;
    for (const Function::Detail& detail : known.details) {
      // The samples show for themselves what a corner costs.
      const double length = detail.place.length();
      if (detail.size * sqrt(length) > tuning::negligible_part * tolerance * known.norm &&
          !detail.is_at_corner && (repeats || circle.distance_to(detail.place) == 0)) {
        const double samples = tuning::samples_of_detail * circle.length() / length;
        (samples <= most_samples ? needed : hidden_) =
            samples <= most_samples ? std::max(needed, samples)
                                    : std::max(hidden_, detail.size * sqrt(length / circle.length()));
      }
    }
    count = fast_length(std::max(count, static_cast<Index>(needed)));
    for (sample(count); count < most_samples &&
                        !is_known(tolerance, !known.corners.empty() &&
                                                 static_cast<double>(count) > tuning::oversampling * needed);
         sample(count)) {
      count = std::min(fast_length(4 * count),
                       most_samples);  // The samples that are thrown away cost a third more.
    }
  }

  /// Of the function.
  double root_mean_square() const { return size_; }
  const Interval& range() const { return range_; }
  Index samples() const { return 2 * modes_.size(); }
  double mean() const { return modes_[0].real(); }
  double fundamental() const { return 2 * pi<double>() / circle_.length(); }

  /// The fraction of its norm in the modes from k on.
  double tail(Index k) const { return sqrt(tails_[std::min(k, tails_.size() - 1)]); }

  /// How many modes leave out at most this fraction. It is beyond `most_unknowns` if no number does.
  Index count_for(double fraction) const {
    const auto found =
        std::partition_point(tails_.begin(), tails_.end(), [&](double t) { return t > fraction * fraction; });
    return found == tails_.end() ? 2 * most_unknowns : std::max<Index>(found - tails_.begin(), 1);
  }

  /// The root mean square of a function of the wavenumber, weighted by the modes.
  double average(const std::function<double(double)>& f) const {
    constexpr Index per_octave = 4;  // The average is then right to a tenth.
    double squares = 0;
    for (Index k = 1, next = 2; k < modes_.size() && tails_[k] > epsilon<double>();
         k = next, next += next / per_octave + (next < per_octave ? 1 : 0)) {
      const double weight = tails_[k] - tails_[std::min(next, modes_.size())];
      squares += weight * squared_modulus(f(fundamental() * static_cast<double>(k + next - 1) / 2));
    }
    return sqrt(squares);
  }

  /// Whether the modes fall slowly by the time that they leave out this fraction: in the last octave, and
  /// over the last four together. Those of a hump that is merely too narrow for all of them do not fall at
  /// all.
  bool is_rough(double fraction) const {
    const Index count = std::min(count_for(fraction), modes_.size() / 2);
    constexpr Index four_octaves = 16;
    const double mean_fall = pow(tail(count / four_octaves) * reciprocal_or_zero(tail(count)), 0.25);
    return count >= four_octaves && tail(count) > 0 && falls_slowly(tail(count / 2), tail(count)) &&
           falls_slowly(mean_fall, 1) && (hidden_ == 0 || !breaks_.empty());
  }

  /// For each octave, its highest wavenumber and the part of the squared norm in it that corners do not
  /// account for. Theirs never rises from one octave to the next, and a jump's halves.
  std::vector<std::pair<double, double>> beyond_corners() const {
    constexpr double beats = 3;  // By which the waves of several corners may add up in one octave.
    const auto octave = [&](Index end) { return tails_[end / 2] - tails_[end]; };
    const Index finest = modes_.size() / tuning::oversampling;
    std::vector<std::pair<double, double>> parts;
    for (Index end = modes_.size(); end > 2; end /= 2) {
      const double of_jumps = octave(finest) * static_cast<double>(finest) / static_cast<double>(end);
      parts.emplace_back(
          fundamental() * static_cast<double>(end),
          std::max(octave(end) - beats * std::min(end > finest ? 1 : of_jumps, octave(end / 2)), 0.0));
    }
    return parts;
  }

  /// The first modes. Samples would alias those of a jump, so if its place is known they are integrals.
  Modes modes(Index count) const {
    if (breaks_.empty() || smoothed_ || tail(modes_.size() / 2) < smooth_enough) {
      return resized(modes_, count);
    }
    return integrated_modes(f_, circle_, breaks_, count);
  }

  /// Takes away the waves beyond this wavenumber, by `low_pass`.
  void smooth(double cut) {
    for (Index k = 0; k < modes_.size(); ++k) {
      modes_[k] *= low_pass(fundamental() * static_cast<double>(k) / cut);
    }
    hidden_ = 0;
    smoothed_ = true;
    sum_tails();
  }

  /// The lowest cut that takes away at most this fraction.
  double cut_for(double fraction) const {
    const auto to_spare = [&](double cut) {
      double squares = 0;
      for (Index k = 0; k < modes_.size(); ++k) {
        squares += (tails_[k] - tails_[k + 1]) *
                   squared_modulus(1 - low_pass(fundamental() * static_cast<double>(k) / cut));
      }
      return fraction - sqrt(squares);
    };
    return scale_between(to_spare, 2 * fundamental(), 2 * fundamental() * static_cast<double>(modes_.size()));
  }

 private:
  static constexpr double rounding = 5e-15;       // What it leaves in the finest octave of simple data,
  static constexpr double smooth_enough = 1e-13;  // and what it stays below for any smooth data.

  /// Aliasing is harmless once the finest octave is far below the tolerance. Rough data never get there, and
  /// it does to have a multiple of the modes that matter, or to see that a corner puts those out of reach.
  bool is_known(double tolerance, bool only_corners_left) const {
    const Index coarse = modes_.size() / tuning::oversampling;
    const double octaves_left = std::log2(static_cast<double>(most_unknowns) / static_cast<double>(coarse));
    return tail(modes_.size() / 2) <= std::max(tolerance / tuning::sampling_margin, rounding) ||
           tail(coarse) <= std::max(tolerance, 2 * hidden_ * reciprocal_or_zero(size_)) ||
           (only_corners_left && is_rough(tolerance) &&
            tail(coarse) * pow(tail(2 * coarse) / tail(coarse), octaves_left) > tolerance);
  }

  void sample(Index count) {
    const double spacing = circle_.length() / static_cast<double>(count);
    const Vector<double> x = equally_spaced(circle_.from, circle_.to, count);
    Vector<double> values = f_.values(x);
    for (const double point : breaks_) {
      // A sample on a singularity gives way to one beside it.
      constexpr double singular = 4;  // Times its neighbours. A power that is square-integrable gives less.
      const Index j = wrap(
          static_cast<Index>(std::llround(std::remainder(point - circle_.from, circle_.length()) / spacing)),
          count);
      const Vector<double> beside = f_.values(equally_spaced(x[j] - spacing / 2, x[j] + 1.5 * spacing, 2));
      const auto size_of = [](double value) { return is_finite(value) ? abs(value) : 0; };
      values[j] = abs(values[j]) <= singular * std::max(size_of(beside[0]), size_of(beside[1])) ? values[j]
                                                                                                : beside[1];
    }
    size_ = norm(values) / sqrt(static_cast<double>(count));
    for (Index j = 0; j < count && !is_finite(size_); ++j) {
      require_finite_data(values[j], x[j]);
    }
    require(is_finite(size_ * size_), "the data are so large that their square overflows; rescale u");
    range_ = range_of(values);
    modes_ = modes_of_values(values);
    size_ = std::max(size_, hidden_);
    sum_tails();
  }

  /// Rough data go on beyond the samples, much as they do in the finest octave.
  void sum_tails() {
    const double unit = reciprocal_or_zero(size_);
    tails_.resize(modes_.size() + 1);
    double squares = squared_modulus(hidden_ * unit);
    tails_[modes_.size()] = squares;
    for (Index k = modes_.size() - 1; k >= 0; --k) {
      tails_[k] = squares += (k == 0 ? 1 : 2) * squared_modulus(modes_[k] * unit);
    }
    const double octave = tail(modes_.size() / 2);
    if (octave > smooth_enough && falls_slowly(tail(modes_.size() / 4), octave)) {
      std::for_each(tails_.begin(), tails_.end(), [=](double& value) { value += octave * octave; });
    }
  }

  Vectorised f_;
  Interval circle_;
  std::vector<double> breaks_;  // Ascending.
  Modes modes_;
  Vector<double> tails_;  // Their squares.
  double size_ = 0;
  double hidden_ = 0;  // The root mean square of details that no grid would hold.
  Interval range_;
  bool smoothed_ = false;
};

}  // namespace ono::detail
