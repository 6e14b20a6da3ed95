#pragma once

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

#include <ono/detail/base/vector_ops.hpp>

namespace ono::detail {

/// An interval, which starts empty.
struct Interval {
  bool is_empty() const { return from > to; }
  bool contains(double x) const { return x >= from && x <= to; }
  double length() const { return is_empty() ? 0 : to - from; }
  double middle() const { return from / 2 + to / 2; }
  double reach() const { return std::max(-from, to); }  // The largest |x| in it.
  Interval shifted(double by) const { return {from + by, to + by}; }
  Interval widened(double by) const { return {from - by, to + by}; }

  Interval at_least(double least) const { return widened(std::max(least - length(), 0.0) / 2); }
  Interval joined(const Interval& other) const {
    return {std::min(from, other.from), std::max(to, other.to)};
  }

  double distance_to(const Interval& other) const {
    return std::max({from - other.to, other.from - to, 0.0});
  }

  double from = std::numeric_limits<double>::max();
  double to = -std::numeric_limits<double>::max();
};

/// From the least of some numbers to the largest.
inline Interval range_of(std::span<const double> values) {
  const Eigen::Map<const Vector<double>> all(values.data(), std::ssize(values));
  return values.empty() ? Interval{} : Interval{all.minCoeff(), all.maxCoeff()};
}

inline Interval range_of(const Vector<double>& values) {
  return range_of(std::span(values.data(), static_cast<std::size_t>(values.size())));
}

/// Equally spaced points, of which the first is `from` and the last is one spacing short of `to`.
inline Vector<double> equally_spaced(double from, double to, Index count) {
  const double spacing = (to - from) / static_cast<double>(count);
  return tabulate<double>(count, [&](Index j) { return from + spacing * static_cast<double>(j); });
}

/// The numbers in ascending order, each of them once.
inline std::vector<double> ascending(std::vector<double> numbers) {
  if (!std::is_sorted(numbers.begin(), numbers.end())) {
    std::sort(numbers.begin(), numbers.end());
  }
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return numbers;
}

/// The ends of so many equal pieces of an interval, and those of the further places that lie in it.
inline std::vector<double> ends_of_pieces(const Interval& whole, Index count, std::vector<double> more = {}) {
  std::erase_if(more, [&](double x) { return !whole.contains(x); });
  const Vector<double> starts = equally_spaced(whole.from, whole.to, count);
  more.insert(more.end(), starts.begin(), starts.end());
  more.push_back(whole.to);
  more = ascending(std::move(more));
  more.resize(std::max<std::size_t>(more.size(), 2), whole.to);
  return more;
}

}  // namespace ono::detail
