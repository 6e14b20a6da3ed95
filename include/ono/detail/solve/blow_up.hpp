#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <ono/detail/survey/survey.hpp>

namespace ono::detail {

/// The one test of blow-up: it must survive refinement. Each doubling of the unknowns then keeps the run
/// resolved for a shorter while than the one before, and those whiles add up to less than the rest of the
/// run.
class BlowUpTest {
 public:
  explicit BlowUpTest(const Survey& survey) : survey_(survey) {}

  /// Notes that u, which has these modes at this time, needs so many unknowns.
  bool blows_up(Index size, double time, const Modes& modes) {
    constexpr std::size_t least_doublings = 4;
    constexpr Index least_size = 8192;    // Below it, going on costs next to nothing and may show otherwise.
    constexpr double speeding_up = 0.8;   // A shock's whiles shrink by 2^(−2/3).
    constexpr double least_growth = 1.5;  // Of the height, over three doublings.
    if (!doublings_.empty() && size < 2 * doublings_.back().size) {
      return false;
    }
    doublings_.push_back({size, survey_.problem.elapsed(time),
                          values_of_modes(modes, fast_length(2 * modes.size())).cwiseAbs().maxCoeff()});
    if (doublings_.size() < least_doublings || size < least_size) {
      return false;
    }
    const auto latest = doublings_.rbegin();
    const auto lasted = [&](int age) { return latest[age].elapsed - latest[age + 1].elapsed; };
    const double all_to_come = lasted(0) * speeding_up / (1 - speeding_up);
    return lasted(0) <= speeding_up * lasted(1) && lasted(1) <= speeding_up * lasted(2) &&
           latest->elapsed + all_to_come < survey_.problem.span() &&
           is_possible(size, time, latest->height > least_growth * latest[3].height);
  }

  /// Whether steps that shrink without end do so because u has grown to this norm, as a source can make it.
  bool explodes(double norm) const {
    constexpr double beyond_doubt = 1e3;
    return survey_.problem.terms.source && norm > beyond_doubt * survey_.norm;
  }

  /// A dispersion or damping of order 1 or more stops a shock at some scale, and with a quadratic flux all
  /// else. The power p can beat the order (p − 1)/2, but only by growing.
  bool is_possible(Index size, double time, bool grows = true) const {
    constexpr double critical_order = 0.95;
    const double k = survey_.data.fundamental() * static_cast<double>(size);
    const Problem& problem = survey_.problem;
    const auto [rate, damping_order] = problem.terms.dissipation.value_or(AddedTerms::Dissipation{0, 0});
    const bool disperses =
        !problem.terms.dispersion || or_zero([&] { return problem.terms.dispersion(time); }) != 0;
    const double order = std::max(
        disperses ? local_order([&](double kappa) { return problem.equation.dispersion(kappa); }, k) : 0,
        rate > 0 ? damping_order : 0);
    return order < critical_order ||
           ((problem.equation.degree() - 1 >= 2 * critical_order * order || problem.terms.source_takes_u) &&
            grows);
  }

 private:
  struct Doubling {
    Index size;
    double elapsed;
    double height;
  };

  const Survey& survey_;
  std::vector<Doubling> doublings_;
};

}  // namespace ono::detail
