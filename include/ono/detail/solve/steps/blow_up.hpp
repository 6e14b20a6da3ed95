#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <ono/detail/problem/scales.hpp>

namespace ono::detail {

/// The times at which something has doubled.
class Doublings {
 public:
  /// Returns whether it has doubled once more.
  bool note(double value, double elapsed) {
    if (!times_.empty() && value < 2 * latest_) {
      return false;
    }
    latest_ = value;
    times_.push_back(elapsed);
    return true;
  }

  /// Whether each doubling has taken less time than the one before, so that all to come end within the span.
  bool run_away(double span) const {
    if (std::ssize(times_) < least) {
      return false;
    }
    const auto lasted = [latest = times_.rbegin()](int age) { return latest[age] - latest[age + 1]; };
    const double ratio = std::max(bounded_ratio(lasted(0), lasted(1)), bounded_ratio(lasted(1), lasted(2)));
    const double later =
        std::min(tuning::least_progress * ratio, tuning::blow_up_speeding);  // With a margin.
    return ratio <= tuning::blow_up_speeding && times_.back() + lasted(0) * later / (1 - later) < span;
  }

  static constexpr Index least = 4;  // They give three intervals, and so two ratios.

 private:
  double latest_ = 0;
  std::vector<double> times_;
};

/// A blow-up must survive refinement: the unknowns that keep the run resolved run away. Under a drag that
/// feeds the waves, as it does backwards in time, nothing can halt their growth, and the norm shows it
/// sooner.
class BlowUpTest {
 public:
  explicit BlowUpTest(const ProblemScales& scales) : scales_(scales) {}

  /// Notes that u, which has these modes at this time, needs so many unknowns.
  bool blows_up(Index size, double time, const Modes& modes) {
    if (!of_size_.note(static_cast<double>(size), scales_.problem.elapsed(time))) {
      return false;
    }
    heights_.push_back(values_of_modes(modes, fast_length(2 * modes.size())).cwiseAbs().maxCoeff());
    return size >= tuning::blow_up_size && of_size_.run_away(scales_.problem.span()) &&
           is_possible(size, time,
                       heights_.back() > tuning::blow_up_growth * heights_.rbegin()[Doublings::least - 1]);
  }

  /// Notes that u has this norm at this time.
  bool blows_up(double norm, double time) {
    const Problem& problem = scales_.problem;
    return problem.terms.drag.rate * problem.direction() < 0 && !problem.terms.drag.varies() &&
           !problem.terms.source && of_norm_.note(norm, problem.elapsed(time)) &&
           of_norm_.run_away(problem.span());
  }

  /// Whether steps that shrink without end do so because u has grown to this norm, as a source can make it.
  bool explodes(double norm) const {
    return scales_.problem.terms.source && norm > tuning::explosion * scales_.norm;
  }

  /// Whether a pass has had to grow as it would before a blow-up, so that it is worth running to find out.
  bool is_suspected(Index first_size, Index size, double time) const {
    return size >= tuning::suspect_growth * first_size && is_possible(size, time, /*grows=*/true);
  }

 private:
  /// A dispersion or damping of order 1 or more stops a shock at some scale, and with a quadratic flux all
  /// else. The power p can beat the order (p − 1)/2, but only by growing.
  bool is_possible(Index size, double time, bool grows) const {
    constexpr double critical_order = 0.95;  // It is 1, but the order is measured at a finite wavenumber.
    const double k = scales_.data.fundamental() * static_cast<double>(size);
    const Problem& problem = scales_.problem;
    const auto [rate, damping_order] = problem.terms.damping();
    const bool disperses =
        !problem.terms.dispersion || or_zero([&] { return problem.terms.dispersion(time); }) != 0;
    const double order = std::max(disperses ? problem.equation.order(k) : 0, rate > 0 ? damping_order : 0);
    return order < critical_order ||
           ((problem.equation.degree() - 1 >= 2 * critical_order * order || problem.terms.source_takes_u) &&
            grows);
  }

  const ProblemScales& scales_;
  Doublings of_size_;
  Doublings of_norm_;
  std::vector<double> heights_;  // At each doubling of the size.
};

}  // namespace ono::detail
