#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <vector>

#include <ono/core/errors.hpp>
#include <ono/detail/base/require.hpp>

namespace ono {
namespace detail {

template <class Counts>
concept CountRange = requires(const Counts& counts) {
  static_cast<double>(*std::begin(counts));
};

/// The counts in `double`, once they and the errors have been checked.
template <CountRange Counts>
std::vector<double> checked_counts(const Counts& given, const std::vector<double>& errors) {
  std::vector<double> counts;
  std::transform(std::begin(given), std::end(given), std::back_inserter(counts),
                 [](const auto& count) { return static_cast<double>(count); });
  require(counts.size() == errors.size() && counts.size() >= 2, "there are ", counts.size(), " counts and ",
          errors.size(), " errors, but a rate needs as many of each, and at least two");
  for (std::size_t i = 0; i < counts.size(); ++i) {
    require_positive("a count", counts[i]);
    require_positive("an error", errors[i]);
    require(i == 0 || counts[i] != counts[i - 1], "the count ", counts[i],
            " is repeated, but a rate needs a change");
  }
  return counts;
}

}  // namespace detail

/// The rate r in error ∝ count^{−r} from each run to the next. A count is a number of elements or of steps.
template <detail::CountRange Counts = std::vector<double>>
std::vector<double> convergence_rates(const Counts& run_counts, const std::vector<double>& errors) {
  const std::vector<double> counts = detail::checked_counts(run_counts, errors);
  std::vector<double> rates;
  for (std::size_t i = 1; i < counts.size(); ++i) {
    rates.push_back(std::log(errors[i - 1] / errors[i]) / std::log(counts[i] / counts[i - 1]));
  }
  return rates;
}

/// The one rate that fits all runs best, by least squares on the logarithms.
template <detail::CountRange Counts = std::vector<double>>
double fitted_order(const Counts& run_counts, const std::vector<double>& errors) {
  const std::vector<double> counts = detail::checked_counts(run_counts, errors);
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
