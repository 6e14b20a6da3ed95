#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include <ono/detail/approx/series.hpp>
#include <ono/detail/problem/humps.hpp>
#include <ono/detail/space/rescaled_time.hpp>
#include <ono/detail/space/user_functions.hpp>

namespace ono::detail {

/// The levels of a bore over the run, and the place of its front at the start.
class FarLevels {
 public:
  explicit FarLevels(const Problem& problem) : problem_(problem) {}

  /// Takes them from a scan of the data, if that is level at both ends.
  bool find(const LineScan& scan) {
    constexpr double flat = 1e-6;  // Of the peak.
    constexpr Index part = 16;     // Of the scan. It spans a factor of some thousands in x.
    const Index outer = scan.values.size() / part;
    const auto level_of = [&](const Vector<double>& end, double outermost) {
      const double spread = end.maxCoeff() - end.minCoeff();
      return spread > flat * scan.peak ? std::nullopt
                                       : std::optional(abs(outermost) <= spread ? 0 : outermost);
    };
    const std::optional<double> left = level_of(scan.values.head(outer), scan.values[0]);
    const std::optional<double> right =
        level_of(scan.values.tail(outer), scan.values[scan.values.size() - 1]);
    if (!left || !right) {
      return false;
    }
    of_data = {*left, *right};
    const double turning = problem_.terms.rotation.rate * problem_.direction();
    require(turning == 0 || (turning > 0 ? *right : *left) == 0, "Rotation needs still water on the ",
            turning > 0 ? "right" : "left", ", where its integral starts, but the data tend to ",
            turning > 0 ? *right : *left, " there");
    if (abs(*right - *left) > flat * scan.peak) {
      find_front(scan);
    }
    return true;
  }

  /// Level water feels only friction: u' = −νu − k(t) |u| u, which is linear in 1/u. Rotation takes the level
  /// behind the front to zero at once, far enough away.
  Levels at(double time) const {
    const AddedTerms& terms = problem_.terms;
    if (of_data.are_zero() || terms.rotation.rate != 0) {
      return {};
    }
    const double start = problem_.options.start;
    const double rate = terms.damping().order == 0 ? terms.damping().rate : 0;
    const auto weighted_drag = [&](double t) {
      return UserCalls{t}.rate("drag", terms.drag, t) * exp(rate * (start - t));
    };
    const double drag = terms.drag.rate == 0 ? 0 : integral_of(weighted_drag, start, time - start);
    const auto decayed = [&](double u) { return u * exp(rate * (start - time)) / (1 + abs(u) * drag); };
    return {decayed(of_data.left), decayed(of_data.right)};
  }

  /// The data less a step between the levels.
  Vectorised waves() const {
    return Vectorised::on_arrays([this](std::span<double> x) {
      const std::vector<double> points(x.begin(), x.end());
      problem_.data.replace(x);
      for (std::size_t j = 0; j < x.size(); ++j) {
        x[j] -= points[j] < front.value_or(0) ? of_data.left : of_data.right;
      }
    });
  }

  Levels of_data;
  std::optional<double> front;

 private:
  /// Where the data first cross the middle between the levels.
  void find_front(const LineScan& scan) {
    const double middle = of_data.left / 2 + of_data.right / 2;
    const auto is_before = [&](double u) { return (u < middle) == (of_data.left < middle); };
    const Index after =
        std::find_if_not(scan.values.begin(), scan.values.end(), is_before) - scan.values.begin();
    Interval bracket{scan.x[after - 1], scan.x[after]};
    for (int bit = 0; bit < std::numeric_limits<double>::digits; ++bit) {
      (is_before(problem_.data(bracket.middle())) ? bracket.from : bracket.to) = bracket.middle();
    }
    front = bracket.to;
  }

  const Problem& problem_;
};

}  // namespace ono::detail
