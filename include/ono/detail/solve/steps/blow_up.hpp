#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <ono/detail/problem/scales.hpp>

namespace ono::detail {

/// The one test of blow-up: it must survive refinement. Each doubling of the unknowns then keeps the run
/// resolved for a shorter while than the one before, and those whiles add up to less than the rest of the
/// run.
class BlowUpTest {
 public:
  explicit BlowUpTest(const ProblemScales& scales) : scales_(scales) {}

  /// Notes that u, which has these modes at this time, needs so many unknowns.
  bool blows_up(Index size, double time, const Modes& modes) {
    constexpr Index least_doublings = 4;  // They give three whiles, and so two ratios.
    if (!doublings_.empty() && size < 2 * doublings_.back().size) {
      return false;
    }
    doublings_.push_back({size, scales_.problem.elapsed(time),
                          values_of_modes(modes, fast_length(2 * modes.size())).cwiseAbs().maxCoeff()});
    if (std::ssize(doublings_) < least_doublings || size < tuning::blow_up_size) {
      return false;
    }
    const auto latest = doublings_.rbegin();
    const auto lasted = [&](int age) { return latest[age].elapsed - latest[age + 1].elapsed; };
    const double all_to_come = lasted(0) * tuning::blow_up_speeding / (1 - tuning::blow_up_speeding);
    return lasted(0) <= tuning::blow_up_speeding * lasted(1) &&
           lasted(1) <= tuning::blow_up_speeding * lasted(2) &&
           latest->elapsed + all_to_come < scales_.problem.span() &&
           is_possible(size, time,
                       latest->height > tuning::blow_up_growth * latest[least_doublings - 1].height);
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

  struct Doubling {
    Index size;
    double elapsed;
    double height;
  };

  const ProblemScales& scales_;
  std::vector<Doubling> doublings_;
};

}  // namespace ono::detail
