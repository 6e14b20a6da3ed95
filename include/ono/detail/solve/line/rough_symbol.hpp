#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <ono/detail/problem/scales.hpp>

namespace ono::detail {

/// A circle sums over its modes what a line integrates over k. That is exact to rounding for a smooth symbol,
/// but not where the symbol jumps, bends or has a bump between two modes. Two circles may then agree by
/// chance, so this error is estimated from the symbol itself. The kink at k = 0 is left to `LineKernel`.
class RoughSymbol {
 public:
  explicit RoughSymbol(const ProblemScales& scales) : scales_(scales) {}

  /// The error at any one place, for u with these modes on a circle of this length.
  double error(const Modes& u, double period, double time) {
    const double kappa = 2 * pi<double>() / period;
    if (scales_.problem.equation.detail_is_hilbert()) {
      return 0;
    }
    if (kappa != kappa_ || u.size() > modes_) {
      look_at(kappa, 2 * u.size());
    }
    const double elapsed = scales_.problem.elapsed(time) * scales_.time_dependence.most_dispersion;
    double squares = 0;
    for (const Function::Detail& detail : details_) {
      const auto first = std::min(static_cast<Index>(detail.place.from / kappa), u.size());
      const auto last = std::min(static_cast<Index>(detail.place.to / kappa) + 2, u.size());
      double size = 0;
      std::for_each(u.begin() + first, u.begin() + last,
                    [&](const auto& mode) { size = std::max(size, std::abs(mode)); });
      const double phase = std::min(2.0, jump_over_tail * detail.unresolved * detail.place.to * elapsed);
      squares += squared_modulus(size * phase * std::min(detail.place.length() / kappa, 1.0));
    }
    return sqrt(squares);
  }

 private:
  static constexpr double jump_over_tail = 10;  // For the last two Chebyshev coefficients of a piece.

  /// On pieces that hold as many modes as half their samples. They shrink towards the kink.
  void look_at(double kappa, Index modes) {
    constexpr Index per_piece = ChebyshevRule::degree / 2;
    kappa_ = kappa;
    modes_ = modes;
    std::vector<double> ends{kappa / std::numbers::phi};
    while (ends.back() < kappa * static_cast<double>(modes)) {
      ends.push_back(ends.back() + std::min(ends.back() / 2, per_piece * kappa));
    }
    const Vectorised symbol = Vectorised::on_arrays(
        [this](std::span<double> k) { scales_.problem.equation.detail_replace_by_symbol(k); });
    details_ = Function(symbol, ends, 1, 0).details;
    std::erase_if(details_, [](const Function::Detail& detail) { return detail.unresolved == 0; });
  }

  const ProblemScales& scales_;
  double kappa_ = 0;
  Index modes_ = 0;
  std::vector<Function::Detail> details_;
};

}  // namespace ono::detail
