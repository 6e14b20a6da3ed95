#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include <ono/core/state.hpp>
#include <ono/detail/approx/series.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/solve/options.hpp>

namespace ono {
namespace detail {

/// All that a `Solution` holds.
struct Findings {
  std::vector<Profile> profiles;  // From the start on.
  std::variant<Circle, Line> region;
  SolveMethod method = SolveMethod::time_stepping;
  double tolerance = 0;
  Index steps = 0;
  SetUp set_up{};
  std::vector<std::string> warnings{};
  std::string gap_warning{};
};

/// Times that differ by no more than this are one time.
inline double rounding_of_times(double start, double until) {
  return 8 * epsilon<double>() * std::max(std::abs(start), std::abs(until));
}

}  // namespace detail

/// At least 128 equally spaced points of a region, about this close, and in a power of two of cells. The
/// limit is 2²² of them.
inline Vector<double> grid_for(const std::variant<Circle, Line>& region, double spacing) {
  constexpr double most_cells = 1 << 22;
  const auto [a, b] = std::visit([](const auto& ends) { return std::pair(ends.a, ends.b); }, region);
  Index cells = a < b ? 128 : 0;
  while (cells > 0 && static_cast<double>(cells) < std::min((b - a) / spacing - 0.5, most_cells)) {
    cells *= 2;
  }
  return Vector<double>::LinSpaced(cells + 1, a, b)
      .head(std::holds_alternative<Circle>(region) ? cells : cells + 1);
}

/// Why `solve` cannot meet a tolerance.
enum class Refusal {
  rough_data,  ///< The data have a jump or a kink whose short waves stay, or are not square-integrable.
  too_many_unknowns,  ///< The solution needs more than 2²⁰.
  too_much_work,      ///< The run would take more than `max_work`.
  blow_up,            ///< The solution blows up or forms a shock.
  rounding,           ///< Rounding errors are larger, or grow to be, as in a chaotic flow.
};

inline namespace ONO_DETAIL_WIDTH {

/// What `solve` has found: u at its start, at its `times` and at its end. Copies share one immutable result.
class Solution {
 public:
  /// Not part of the interface.
  explicit Solution(detail::Findings findings)
      : found_(std::make_shared<const detail::Findings>(std::move(findings))) {}

  /// Not part of the interface.
  const detail::Findings& detail_findings() const { return *found_; }

  /// u at the end. On a `Line`, x must lie in the window.
  double operator()(double x) const { return (*this)(x, time()); }

  /// u at one of `times()`.
  double operator()(double x, double t) const { return values(Vector<double>::Constant(1, x), t)[0]; }

  /// u at many points, in O(n log n) and then O(1) for each.
  Vector<double> values(const Vector<double>& x, double t) const {
    std::for_each(x.begin(), x.end(), [this](double point) { require_inside(point); });
    return at_time(t)(x);
  }

  /// The estimated error, in space and time together: the L² norm over [a, b], relative to the largest ‖u‖.
  double error() const {
    return largest([](const detail::Profile& profile) { return profile.error; });
  }

  /// The tolerance that was aimed at.
  double tolerance() const { return found_->tolerance; }

  /// The method that it took.
  SolveMethod method() const { return found_->method; }

  /// The unknowns that it took.
  Index size() const {
    return largest([](const detail::Profile& profile) { return profile.size(); });
  }

  /// The steps of the finest pass. The explicit formula takes none.
  Index steps() const { return found_->steps; }

  /// A spacing of points that shows all of u.
  double spacing() const {
    return 1 / largest([](const detail::Profile& profile) { return 1 / profile.finest_spacing(); });
  }

  /// Equally spaced points that show all of u: one period of a `Circle`, or a `Line`'s window with both its
  /// ends.
  Vector<double> grid() const { return grid_for(found_->region, spacing()); }

  /// The `Circle` or the `Line`.
  const std::variant<Circle, Line>& region() const { return found_->region; }

  /// The equation and the added terms, in words. See `Described`.
  const SetUp& set_up() const { return found_->set_up; }

  /// The time at the end.
  double time() const { return found_->profiles.back().time; }

  /// The times that are kept, from the start to the end.
  std::vector<double> times() const {
    std::vector<double> all;
    for (const detail::Profile& profile : found_->profiles) {
      all.push_back(profile.time);
    }
    return all;
  }

  /// Q₁, Q₂ and Q₃ at one of them. On a `Line` they count what lies outside the window too, but for far
  /// tails. They are NaN for a bore, Q₃ is for data that jump, and they are where drag or a source that takes
  /// u acts on waves that have left.
  Invariants<double> invariants(double t) const { return at_time(t).invariants; }

  /// Doubts about the data, as sentences.
  const std::vector<std::string>& warnings() const { return found_->warnings; }

  /// The one among them that says where samples are missing, or else nothing. A program that has named the
  /// gaps already can leave it out.
  const std::string& gap_warning() const { return found_->gap_warning; }

 private:
  template <class Measure>
  std::invoke_result_t<Measure, detail::Profile> largest(const Measure& measure) const {
    auto most = measure(found_->profiles.front());
    for (const detail::Profile& profile : found_->profiles) {
      most = std::max(most, measure(profile));
    }
    return most;
  }

  void require_inside(double x) const {
    detail::require_finite("the point x", x);
    if (const auto* line = std::get_if<Line>(&found_->region)) {
      constexpr double rounding = 1e-12;  // Of a grid that was made by adding up its spacings.
      const double slack = rounding * std::max(std::abs(line->a), std::abs(line->b)) * 2;
      detail::require(x >= line->a - slack && x <= line->b + slack, "the point x = ", x,
                      " lies outside the window [", line->a, ", ", line->b, "]; solve on a wider Line");
    }
  }

  const detail::Profile& at_time(double t) const {
    const std::vector<detail::Profile>& all = found_->profiles;
    const double start = all.front().time;
    const double slack = detail::rounding_of_times(start, time());
    const auto next = std::partition_point(all.begin(), all.end(), [&](const detail::Profile& profile) {
      return std::abs(profile.time - start) < std::abs(t - start) - slack;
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
  AccuracyError(const std::string& message, double attainable, Solution solution,
                Refusal reason = Refusal::too_much_work, std::string cause = {})
      : std::runtime_error(message),
        attainable_(attainable),
        solution_(std::move(solution)),
        reason_(reason),
        cause_(std::move(cause)) {}

  /// Why.
  Refusal reason() const noexcept { return reason_; }

  /// The same in words, without the advice.
  const std::string& cause() const noexcept { return cause_; }

  /// The time reached.
  double time() const { return solution_.time(); }

  /// A tolerance that can be met over the whole run. It is 1 if none was found, as past a blow-up.
  double attainable() const noexcept { return attainable_; }

  /// The last good solution, which ends at `time()`.
  const Solution& solution() const noexcept { return solution_; }

 private:
  double attainable_;
  Solution solution_;
  Refusal reason_;
  std::string cause_;
};

}  // namespace ONO_DETAIL_WIDTH
}  // namespace ono
