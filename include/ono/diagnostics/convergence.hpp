#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include <ono/core/errors.hpp>

namespace ono {
namespace detail {

inline void require_refinements(const std::vector<double>& counts, const std::vector<double>& errors) {
  require(counts.size() == errors.size() && counts.size() >= 2, "there are ", counts.size(), " counts and ",
          errors.size(), " errors, but a rate needs as many of each, and at least two");
  for (std::size_t i = 0; i < counts.size(); ++i) {
    require_positive("a count", counts[i]);
    require_positive("an error", errors[i]);
    require(i == 0 || counts[i] != counts[i - 1], "the count ", counts[i],
            " is repeated, but a rate needs a change");
  }
}

}  // namespace detail

/// The rate r in error ∝ count^{−r} from each run to the next. A count is a number of elements or of steps.
inline std::vector<double> convergence_rates(const std::vector<double>& counts,
                                             const std::vector<double>& errors) {
  detail::require_refinements(counts, errors);
  std::vector<double> rates;
  for (std::size_t i = 1; i < counts.size(); ++i) {
    rates.push_back(std::log(errors[i - 1] / errors[i]) / std::log(counts[i] / counts[i - 1]));
  }
  return rates;
}

/// The one rate that fits all runs best, by least squares on the logarithms.
inline double fitted_order(const std::vector<double>& counts, const std::vector<double>& errors) {
  detail::require_refinements(counts, errors);
  double mean = 0;
  for (const double count : counts) {
    mean += std::log(count) / static_cast<double>(counts.size());
  }
  double covariance = 0;
  double variance = 0;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    const double deviation = std::log(counts[i]) - mean;
    covariance += deviation * std::log(errors[i]);
    variance += deviation * deviation;
  }
  return -covariance / variance;
}

}  // namespace ono
