#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include <ono/detail/samples/rounding.hpp>

namespace ono::detail::sampled {

/// The median of the outer twentieth of the samples at both ends.
inline double level_at_ends(const Column& u) {
  constexpr std::ptrdiff_t part = 20;
  const std::ptrdiff_t count = std::ssize(u) / part + 1;
  Column ends(u.begin(), u.begin() + count);
  ends.insert(ends.end(), u.end() - count, u.end());
  std::sort(ends.begin(), ends.end());
  return (ends[ends.size() / 2] + ends[ends.size() / 2 - 1]) / 2;
}

/// Brings u to zero over this fraction of the range at each end, with all its derivatives.
inline void taper(const Column& x, Column& u, double fraction) {
  constexpr double largest_exponent = 700;
  const double width = fraction * (x.back() - x.front());
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double depth = std::min(x[i] - x.front(), x.back() - x[i]) / width;
    u[i] *= depth >= 1   ? 1
            : depth <= 0 ? 0
                         : 1 / (1 + std::exp(std::min(1 / depth - 1 / (1 - depth), largest_exponent)));
  }
}

}  // namespace ono::detail::sampled
