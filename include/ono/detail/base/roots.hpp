#pragma once

#include <cstdint>
#include <functional>

#include <boost/math/tools/toms748_solve.hpp>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>

namespace ono::detail {

/// Where f rises through zero between two places, to this width. It is `low` if f is not negative there, and
/// `high` if f is still negative there. One `std::function` serves all callers, so that the search is
/// compiled once.
inline double root_between(const std::function<double(double)>& f, double low, double high, double width) {
  constexpr std::uintmax_t most_calls = 300;  // Every four of them at least halve the bracket.
  const double at_low = f(low);
  const double at_high = at_low >= 0 ? 0 : f(high);
  if (at_low >= 0 || at_high <= 0) {
    return at_low >= 0 ? low : high;
  }
  const auto is_narrow = [width](double p, double q) {
    return q - p <= width + 4 * epsilon<double>() * std::max(abs(p), abs(q));
  };
  std::uintmax_t calls = most_calls;
  const auto [from, to] = boost::math::tools::toms748_solve(f, low, high, at_low, at_high, is_narrow, calls);
  require(calls < most_calls, "the search for a root between ", low, " and ", high, " has not converged");
  return to;
}

/// The same for a positive variable that may span many decades, to a per cent.
inline double scale_between(const std::function<double(double)>& f, double low, double high) {
  return exp(root_between([&](double logarithm) { return f(exp(logarithm)); }, log(low), log(high), 0.01));
}

}  // namespace ono::detail
