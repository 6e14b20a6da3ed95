#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>
#include <vector>

#include <ono/detail/problem/problem.hpp>
#include <ono/detail/problem/pulses.hpp>

namespace ono::detail {

/// An interval to scan, of which the rounding of x leaves something even if it is one point.
inline Interval with_some_length(const Interval& nearby) {
  return nearby.at_least(sqrt(epsilon<double>()) * std::max(abs(nearby.from), 1.0));
}

/// How far a scan of a line reaches. A window may be one gauge, whose width says nothing of the waves.
inline double reach_of_scan(const Interval& nearby) {
  return tuning::scan_range * std::max({nearby.length(), abs(nearby.from), 1.0});
}

/// See `TimeDependence::Places`. Half of them cover `nearby` evenly, and the others thin out geometrically on
/// both sides.
inline Vector<double> places_on_line(const Interval& around, Index count, double offset) {
  const Interval nearby = with_some_length(around);
  const Index outer = count / 4;
  const double spacing = nearby.length() / static_cast<double>(count - 2 * outer);
  const double range = reach_of_scan(nearby) / nearby.length();
  const double rate = log(2 * range * log(range));
  const auto beyond = [&](double number) {
    return nearby.length() * std::expm1(rate * number / static_cast<double>(outer)) / (2 * rate);
  };
  return tabulate<double>(count, [&](Index j) {
    const double number = static_cast<double>(j - outer) + offset;
    return j < outer           ? nearby.from - beyond(-number)
           : j < count - outer ? nearby.from + spacing * number
                               : nearby.to + beyond(number - static_cast<double>(count - 2 * outer));
  });
}

/// A function on the whole line. So many pieces cover `nearby` evenly, and the others grow on both sides.
inline Function scan_line(const Vectorised& f, const Interval& around, Index pieces,
                          const std::vector<double>& named, double tolerance) {
  const Interval exact = with_some_length(around);
  const double length = exact.length() / static_cast<double>(pieces);
  const Interval nearby = exact.shifted(length / std::numbers::phi);  // No round number is then an end.
  std::vector<double> ends = ends_of_pieces(nearby, pieces);
  const double growth = tuning::piece_growth / static_cast<double>(pieces);
  for (double distance = length; distance < reach_of_scan(nearby);) {
    ends.insert(ends.end(), {nearby.from - distance, nearby.to + distance});
    const bool is_close = distance < tuning::close_range * nearby.length();
    distance += length + growth * distance / (is_close ? tuning::closer_scan : 1);
  }
  return {f, with_places(ascending(std::move(ends)), named), tolerance, tuning::most_halvings};
}

/// The humps of a function on a line.
class LineScan : public SampleRow {
 public:
  /// A crest or trough that matters.
  struct Hump {
    double place;
    double width;     // At half its height.
    Interval extent;  // With its flanks.
  };

  explicit LineScan(const Function& f) : SampleRow(f), sizes_(values.cwiseAbs()) {
    // The peak of an integrable singularity is not its largest sample, but the height of as much mass.
    const double highest = *std::max_element(sizes_.begin(), sizes_.end());
    const double unit = reciprocal_or_zero(highest);
    const double mass = integral([&](double u) { return unit * abs(u); });
    const double squares = integral([&](double u) { return squared_modulus(unit * u); });

    const bool is_singular =
        std::any_of(f.corners.begin(), f.corners.end(), [](const auto& corner) { return corner.growth > 0; });
    peak = highest * (is_singular ? std::min(tuning::peak_over_mean * squares / mass, 1.0) : 1);
  }

  /// ∫ f(u), by the trapezoidal rule.
  template <class F>
  double integral(const F& f) const {
    double sum = 0;
    for (Index j = 1; j + 1 < x.size(); ++j) {
      sum += values[j] == 0 ? 0 : f(values[j]) * (x[j + 1] - x[j - 1]) / 2;
    }
    return sum;
  }

  /// The range of the values, up to the `peak`.
  Interval range() const {
    const auto [low, high] = range_of(values);
    return {std::max(low, -peak), std::min(high, peak)};
  }

  /// The humps higher than `level`. Their flanks end there too, unless they fall so slowly that they are
  /// tails.
  std::vector<Hump> humps(double level) const {
    std::vector<Hump> found;
    for (const Index j : local_maxima(sizes_, level)) {
      const double top = std::min(sizes_[j], std::max(peak, level));
      const auto flank = [&](double height) {
        Index first = j;
        Index last = j;
        for (; first > 0 && sizes_[first] > height && sizes_[first - 1] <= sizes_[first]; --first) {
        }
        for (; last + 1 < x.size() && sizes_[last] > height && sizes_[last + 1] <= sizes_[last]; ++last) {
        }
        return Interval{x[first], x[last]};
      };
      const Interval whole = flank(level);
      const Interval main = flank(tuning::hump_foot * top);
      const double most = std::max(1.0, log(level / top) / log(tuning::hump_foot)) * tuning::hump_margin;
      found.push_back({x[j],
                       flank(top / 2).length(),
                       {std::max(whole.from, x[j] - most * (x[j] - main.from)),
                        std::min(whole.to, x[j] + most * (main.to - x[j]))}});
    }
    return found;
  }

  /// Whether it has died out in the outermost pieces.
  bool decays() const {
    const auto is_small = [&](double size) { return size <= tuning::decayed * peak; };
    return std::all_of(sizes_.begin(), sizes_.begin() + Function::points, is_small) &&
           std::all_of(sizes_.end() - Function::points, sizes_.end(), is_small);
  }

  double peak = 0;

 private:
  Vector<double> sizes_;
};

}  // namespace ono::detail
