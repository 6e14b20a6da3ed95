#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <ono/detail/fft/real_fft.hpp>
#include <ono/detail/quadrature/cells.hpp>
#include <ono/detail/solve/series.hpp>
#include <ono/detail/solve/task.hpp>

namespace ono::detail {

/// The most unknowns that `solve` takes.
inline constexpr Index most_unknowns = Index{1} << 20;

/// The spectrum of a function on a circle, from as many samples as it takes to know it.
class Survey {
 public:
  /// It samples until the finest octave holds less than `fine`, or else is far beyond the modes that leave
  /// out `enough`, as it must for rough data. Both are shares of the norm, or of `reference` if that is more.
  Survey(const Function& f, double a, double b, double fine, double enough,
         const std::vector<double>& breaks = {}, double reference = 0) {
    constexpr Index first = 1024;
    constexpr Index scan = 8 * first;
    const auto checked = checked_data<double>(f);
    const auto samples = [&](Index count) {
      const double width = (b - a) / static_cast<double>(count);
      return tabulate<double>(count, [&](Index j) {
        const double x = a + width * static_cast<double>(j);
        const auto near_x = [&](double point) {
          return std::abs(std::remainder(point - x, b - a)) < width / 4;
        };
        return checked(std::any_of(breaks.begin(), breaks.end(), near_x) ? x + width / 2 : x);
      });
    };
    Vector<double> values = samples(scan);
    if (!has_spikes(values, fine)) {
      values = tabulate<double>(first, [&](Index j) { return values[j * scan / first]; });
    }
    for (;; values = samples(std::max(4 * values.size(), scan))) {
      take(values, reference);
      const bool known =
          tail(values.size() / 4) <= fine || (values.size() >= scan && tail(values.size() / 32) <= enough);
      // Nothing but zeros may mean a hump between the samples.
      if ((known && (size_ > 0 || reference > 0)) ||
          values.size() >= (size_ > 0 ? most_unknowns : most_unknowns / 8)) {
        break;
      }
    }
  }

  const ComplexVector& modes() const { return modes_; }
  double root_mean_square() const { return size_; }
  double peak() const { return peak_; }

  /// The share of the modes from k on.
  double tail(Index k) const { return tails_[std::min(k, tails_.size() - 1)]; }

  /// The unknowns that leave out at most this share. It is beyond `most_unknowns` if none do.
  Index size_for(double share) const {
    const auto found =
        std::partition_point(tails_.begin(), tails_.end(), [&](double t) { return t > share; });
    return found == tails_.end() ? 16 * most_unknowns : 2 * (found - tails_.begin()) + 2;
  }

  /// Multiplies the modes by exp(−(k/cut)¹²).
  void smooth(double cut) {
    for (Index k = 0; k < modes_.size(); ++k) {
      modes_[k] *= filter(k, cut);
    }
    sum_tails(size_, 0);
  }

  /// The lowest cut that removes at most this share.
  double cut_for(double share) const {
    double cut = 2 * static_cast<double>(modes_.size());
    for (double trial = cut; trial > 2; trial *= 0.95) {
      double squares = 0;
      for (Index k = 0; k < modes_.size(); ++k) {
        squares += 2 * squared_modulus(modes_[k] / size_ * (1 - filter(k, trial)));
      }
      if (!(squares <= share * share)) {
        break;
      }
      cut = trial;
    }
    return cut;
  }

 private:
  static double filter(Index k, double cut) {
    const double cube = static_cast<double>(k * k) * static_cast<double>(k) / (cut * cut * cut);
    return cube > 3 ? 0 : std::exp(-cube * cube * cube * cube);
  }

  /// Whether eighth differences show anything that every eighth sample would miss.
  static bool has_spikes(Vector<double> values, double share) {
    const double size = norm(values);
    const Index n = values.size();
    for (int order = 0; order < 8; ++order) {
      const double first = values[0];
      combine<double>(n - 1, 0.5, values.data() + 1, -0.5, values.data(), values.data());
      values[n - 1] = (first - values[n - 1]) / 2;
    }
    return norm(values) > std::max(1e-3 * share, 1e-14) * size;
  }

  void take(const Vector<double>& values, double reference) {
    const Index n = values.size();
    RealFft<double> fft(EigenFft{}, n);
    SplitArrays<double> sums(fft.modes());
    fft.forward(values.data(), n, sums[0]);
    modes_ =
        tabulate<std::complex<double>>(n / 2, [&](Index k) { return sums[0][k] / static_cast<double>(n); });
    size_ = norm(values) / std::sqrt(static_cast<double>(n));
    peak_ = 0;
    for (const double value : values) {
      peak_ = std::max(peak_, std::abs(value));
    }
    // Rough data go on beyond the samples, much as they do in the finest octave.
    const double unit = std::max(size_, reference);
    sum_tails(unit, 0);
    const double octave = tail(n / 4);
    sum_tails(unit, octave > 1e-13 && 4 * octave > tail(n / 8) ? octave : 0);
  }

  void sum_tails(double unit, double beyond) {
    tails_.resize(modes_.size() + 1);
    double squares = beyond * beyond;
    for (Index k = modes_.size(); k >= 0; --k) {
      squares += k < modes_.size() && unit > 0 ? (k == 0 ? 1 : 2) * squared_modulus(modes_[k] / unit) : 0;
      tails_[k] = std::sqrt(squares);
    }
  }

  ComplexVector modes_;
  Vector<double> tails_;
  double size_ = 0;
  double peak_ = 0;
};

}  // namespace ono::detail
