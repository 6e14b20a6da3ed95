#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <ono/detail/approx/fourier_coefficients.hpp>
#include <ono/detail/approx/modes.hpp>
#include <ono/detail/problem/features.hpp>

namespace ono::detail {

/// A function on the circle [a, a + period).
struct PeriodicFunction {
  Vectorised f;
  double a = 0;
  double period = 0;
  std::vector<double> places{};  // That are always resolved.
  std::vector<double> breaks{};  // Those among them at which it may jump or be singular.
};

/// The modes of a function, from as many samples as it takes to know them to a tolerance.
class Spectrum {
 public:
  /// Aliasing is harmless once the finest octave is so many times below the tolerance.
  static constexpr double margin = 100;

  /// Rough data never get there, and it does to have this multiple of the modes that matter.
  static constexpr Index oversampling = 16;

  /// `count` is the number of samples to start with. Without one, it samples as finely as is cheap. If it
  /// `searches`, it takes zeros alone to mean a hump between the samples.
  Spectrum(PeriodicFunction function, double tolerance, std::optional<Index> count, bool searches = false)
      : function_(std::move(function)) {
    // A scan costs about a tenth of the quickest runs. The count is one that no period is likely to divide.
    constexpr Index scan = 8640;
    constexpr Index fine_scan = 15360;
    constexpr Index first_look = 256;
    constexpr Index few_modes = 32;
    constexpr Index growth = 4;  // The samples that are thrown away then cost a third more.
    constexpr Index scan_for_nothing = 32 * scan;
    constexpr Index most_samples = 2 * most_unknowns;
    if (!count) {
      // Data that are already narrow against their circle get a finer scan.
      sample(first_look);
      count = tail(few_modes) > tolerance ? fine_scan : scan;
    }
    Index needed = count_for_features(sample(*count), tolerance);
    while (*count < most_samples && (*count < needed || !is_known(tolerance, *count >= scan) ||
                                     (searches && size_ == 0 && *count < scan_for_nothing))) {
      count = std::min(fast_length(growth * *count), most_samples);
      needed = std::max(needed, count_for_features(sample(*count), tolerance));
    }
  }

  /// Of the function.
  double root_mean_square() const { return size_; }
  double lowest() const { return lowest_; }
  double highest() const { return highest_; }
  double mean() const { return modes_[0].real(); }
  double fundamental() const { return 2 * pi<double>() / function_.period; }

  /// The fraction of its norm in the modes from k on.
  double tail(Index k) const { return sqrt(tails_[std::min(k, tails_.size() - 1)]); }

  /// How many modes leave out at most this fraction. It is beyond `most_unknowns` if no number does.
  Index count_for(double fraction) const {
    const auto found =
        std::partition_point(tails_.begin(), tails_.end(), [&](double t) { return t > fraction * fraction; });
    return found == tails_.end() ? 2 * most_unknowns : std::max<Index>(found - tails_.begin(), 1);
  }

  /// The root mean square of a function of the wavenumber, weighted by the modes.
  template <class F>
  double average(const F& f) const {
    constexpr Index per_octave = 4;  // The average is then right to a tenth.
    double squares = 0;
    for (Index k = 1, next = 2; k < modes_.size() && tails_[k] > epsilon<double>();
         k = next, next += next / per_octave + (next < per_octave ? 1 : 0)) {
      const double weight = tails_[k] - tails_[std::min(next, modes_.size())];
      squares += weight * squared_modulus(f(fundamental() * static_cast<double>(k + next - 1) / 2));
    }
    return sqrt(squares);
  }

  /// Whether the modes fall off no faster than those of a kink, by the time that they leave out this
  /// fraction.
  bool is_rough(double fraction) const {
    const Index count = std::min(count_for(fraction), modes_.size() / 2);
    // The tail of a kink falls by 2.8 in an octave, and by 64 in four. Both get a margin of a half.
    constexpr Index four_octaves = 16;
    constexpr double in_one = 4;
    constexpr double in_four = 96;
    return count >= four_octaves && tail(count / four_octaves) < in_four * tail(count) &&
           tail(count / 2) < in_one * tail(count);
  }

  /// The first modes. Samples would alias those of a jump, so if its place is known they are integrals.
  Modes modes(Index count) const {
    if (function_.breaks.empty() || smoothed_ || tail(modes_.size() / 2) < smooth_enough) {
      return resized(modes_, count);
    }
    const double a = function_.a;
    const Cells<double> cells =
        periodic_cells(a, a + function_.period, cells_for_coefficients(count), function_.breaks);
    // The function gets all the points at once. The integrals then ask for them in the same order.
    std::vector<double> values;
    cells.for_each_point([&](double x, double) { values.push_back(x); });
    function_.f.replace(values);
    auto next_value = [next = values.begin()](double) mutable { return *next++; };
    return fourier_coefficients(cells, EigenFft{}, checked_data<double>(next_value), count);
  }

  /// Takes away the waves beyond this wavenumber, by the filter exp(−(k/cut)¹²).
  void smooth(double cut) {
    for (Index k = 0; k < modes_.size(); ++k) {
      modes_[k] *= filter(k, cut);
    }
    hidden_ = 0;
    smoothed_ = true;
    sum_tails();
  }

  /// The lowest cut that takes away at most this fraction.
  double cut_for(double fraction) const {
    constexpr double resolution = 1.05;  // Finer than the sizes of a grid.
    double low = 2 * fundamental();
    double high = 2 * fundamental() * static_cast<double>(modes_.size());
    while (high > resolution * low) {
      const double middle = sqrt(low * high);
      double squares = 0;
      for (Index k = 0; k < modes_.size(); ++k) {
        squares += (tails_[k] - tails_[k + 1]) * squared_modulus(1 - filter(k, middle));
      }
      (squares <= fraction * fraction ? high : low) = middle;
    }
    return high;
  }

 private:
  double filter(Index k, double cut) const {
    const double ratio = fundamental() * static_cast<double>(k) / cut;
    const double power = squared_modulus(squared_modulus(ratio * ratio * ratio));
    return power > -log(squared_modulus(epsilon<double>())) ? 0 : exp(-power);
  }

  static constexpr double rounding = 5e-15;       // What it leaves in the finest octave of simple data,
  static constexpr double smooth_enough = 1e-13;  // and what it stays below for any smooth data.

  bool is_known(double tolerance, bool scanned) const {
    return tail(modes_.size() / 2) <= std::max(tolerance / margin, rounding) ||
           (scanned && tail(modes_.size() / oversampling) <= tolerance);
  }

  Vector<double> sample(Index count) {
    const double spacing = function_.period / static_cast<double>(count);
    const Vector<double> x = equally_spaced(function_.a, function_.a + function_.period, count);
    Vector<double> values = function_.f.values(x);
    for (const double point : function_.breaks) {
      // A sample on a singularity gives way to one beside it.
      constexpr double singular = 4;  // Times its neighbours. A power that is square-integrable gives less.
      const Index j = wrap(
          static_cast<Index>(std::llround(std::remainder(point - function_.a, function_.period) / spacing)),
          count);
      const Vector<double> beside =
          function_.f.values(equally_spaced(x[j] - spacing / 2, x[j] + 1.5 * spacing, 2));
      values[j] = abs(values[j]) <= singular * sizes_of(beside).maxCoeff() ? values[j] : beside[1];
    }
    size_ = norm(values) / sqrt(static_cast<double>(count));
    for (Index j = 0; j < count && !is_finite(size_); ++j) {
      require_finite_data(values[j], x[j]);
    }
    require(is_finite(size_ * size_), "the data are so large that their square overflows; rescale u");
    lowest_ = values.minCoeff();
    highest_ = values.maxCoeff();
    modes_ = modes_of_values(values);
    sum_tails();
    return values;
  }

  /// Rough data go on beyond the samples, much as they do in the finest octave.
  void sum_tails() {
    constexpr double steep = 4;  // See `is_rough`.
    const double unit = reciprocal_or_zero(std::max(size_, hidden_));
    tails_.resize(modes_.size() + 1);
    double squares = squared_modulus(hidden_ * unit);
    tails_[modes_.size()] = squares;
    for (Index k = modes_.size() - 1; k >= 0; --k) {
      tails_[k] = squares += (k == 0 ? 1 : 2) * squared_modulus(modes_[k] * unit);
    }
    const double octave = tail(modes_.size() / 2);
    if (octave > smooth_enough && steep * octave > tail(modes_.size() / 4)) {
      tails_.array() += octave * octave;
    }
  }

  /// The samples that resolve the named places and the roughest others. What is too narrow for any number of
  /// unknowns goes into the tails.
  Index count_for_features(const Vector<double>& values, double tolerance) {
    constexpr Index order = 8;              // Such differences leave nothing of what is resolved.
    constexpr std::size_t most_spikes = 8;  // The roughest of them set the count anyway.
    constexpr double standing_out = 4;      // Over the root mean square. Noise seldom does.
    constexpr double harmless = 0.25;       // Of the tolerance.
    const double spacing = function_.period / static_cast<double>(values.size());
    std::vector<double> places = function_.places;
    const std::size_t named = places.size();
    if (tail(modes_.size() / 2) > rounding) {
      const Vector<double> roughness = roughness_of(values, order);
      const double outstanding = standing_out * norm(roughness) / sqrt(static_cast<double>(values.size()));
      for (const Index j :
           local_maxima(roughness, most_spikes, [&](Index i) { return roughness[i] > outstanding; })) {
        places.push_back(function_.a + spacing * static_cast<double>(j));
      }
    }

    const auto around = Vectorised::on_arrays([this](std::span<double> x) {
      std::transform(x.begin(), x.end(), x.begin(), [&](double point) {
        return point - function_.period * floor((point - function_.a) / function_.period);
      });
      function_.f.replace(x);
    });
    double needed = 0;
    for (std::size_t j = 0; j < places.size(); ++j) {
      zoom(around, places[j], spacing, spacing * deepest_zoom,
           [&](const auto& x, const auto& nearby, double step) {
             const Vector<double> roughness = roughness_of(nearby, order);
             const double size = norm(roughness) * sqrt(step / function_.period);
             if (size > harmless * tolerance * size_) {
               needed = std::max(needed, 2 * function_.period / step);
               hidden_ = step * most_unknowns < function_.period ? std::max(hidden_, size) : hidden_;
             }
             Index roughest = 0;
             const bool rough = roughness.maxCoeff(&roughest) > rounding_of_formula * size_;
             return j < named ? std::optional(places[j]) : rough ? std::optional(x[roughest]) : std::nullopt;
           });
    }
    if (hidden_ > 0) {
      sum_tails();
    }
    return static_cast<Index>(std::min(needed, 2.0 * most_unknowns));
  }

  PeriodicFunction function_;
  Modes modes_;
  Vector<double> tails_;  // Their squares.
  double size_ = 0;
  double hidden_ = 0;  // The root mean square of features that no grid would hold.
  double lowest_ = 0;
  double highest_ = 0;
  bool smoothed_ = false;
};

}  // namespace ono::detail
