#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <ono/core/state.hpp>
#include <ono/detail/solve/series.hpp>
#include <ono/detail/text/require.hpp>

namespace ono {
namespace detail {

/// All that a `Solution` holds.
struct Findings {
  std::vector<Series> snapshots;  // From the start on.
  double left = -std::numeric_limits<double>::infinity();
  double right = std::numeric_limits<double>::infinity();
  double error = 0;
  double tolerance = 0;
  double spacing = 0;
  Index size = 0;
  Index steps = 0;
  std::vector<std::string> warnings;
};

}  // namespace detail

/// What `solve` has found: u at its start, at its `times` and at its end. Copies share one immutable result.
class Solution {
 public:
  /// Not part of the interface.
  explicit Solution(detail::Findings findings)
      : found_(std::make_shared<const detail::Findings>(std::move(findings))) {}

  /// u at the end. On a `Line`, x must lie in the window.
  double operator()(double x) const { return (*this)(x, time()); }

  /// u at one of `times()`.
  double operator()(double x, double t) const { return at_time(t)(checked(x)); }

  /// u at many points, in O(n log n) and then O(1) for each.
  Vector<double> values(const Vector<double>& x, double t) const {
    std::for_each(x.begin(), x.end(), [this](double point) { checked(point); });
    return at_time(t)(x);
  }

  /// The estimated error, in space and time together: the L² norm over [a, b], relative to the largest ‖u‖.
  double error() const { return found_->error; }

  /// The tolerance that was aimed at.
  double tolerance() const { return found_->tolerance; }

  /// The unknowns that it took.
  Index size() const { return found_->size; }

  /// The steps of the last pass.
  Index steps() const { return found_->steps; }

  /// A spacing of points that shows all of u.
  double spacing() const { return found_->spacing; }

  /// The time at the end.
  double time() const { return found_->snapshots.back().time; }

  /// The times that are kept, from the start to the end.
  std::vector<double> times() const {
    std::vector<double> all;
    for (const detail::Series& snapshot : found_->snapshots) {
      all.push_back(snapshot.time);
    }
    return all;
  }

  /// Q₁, Q₂ and Q₃ at one of them. On a `Line` they count what lies outside the window too, but for far
  /// tails.
  Invariants<double> invariants(double t) const { return at_time(t).invariants; }

  /// Doubts about the data, as sentences.
  const std::vector<std::string>& warnings() const { return found_->warnings; }

 private:
  double checked(double x) const {
    detail::require_finite("the point x", x);
    const double slack = 1e-12 * (found_->right - found_->left);
    detail::require(x >= found_->left - slack && x <= found_->right + slack, "the point x = ", x,
                    " lies outside the window [", found_->left, ", ", found_->right,
                    "]; solve on a wider Line");
    return x;
  }

  const detail::Series& at_time(double t) const {
    const std::vector<detail::Series>& all = found_->snapshots;
    const double start = all.front().time;
    const double slack = 8 * detail::epsilon<double>() * std::max(std::abs(start), std::abs(time()));
    const auto next = std::partition_point(all.begin(), all.end(), [&](const detail::Series& snapshot) {
      return std::abs(snapshot.time - start) < std::abs(t - start) - slack;
    });
    detail::require(next != all.end() && std::abs(next->time - t) <= 2 * slack,
                    "the solution was not kept at t = ", t, "; add that to the option `times`");
    return *next;
  }

  std::shared_ptr<const detail::Findings> found_;
};

/// `solve` cannot meet the tolerance. The message says why.
class AccuracyError : public std::runtime_error {
 public:
  /// See the members.
  AccuracyError(const std::string& message, double attainable, Solution solution)
      : std::runtime_error(message), attainable_(attainable), solution_(std::move(solution)) {}

  /// The time reached.
  double time() const { return solution_.time(); }

  /// About the tightest tolerance that can be met over the whole run. It is 1 if none can, as past a blow-up.
  double attainable() const noexcept { return attainable_; }

  /// The last good solution, which ends at `time()`.
  const Solution& solution() const noexcept { return solution_; }

 private:
  double attainable_;
  Solution solution_;
};

}  // namespace ono
