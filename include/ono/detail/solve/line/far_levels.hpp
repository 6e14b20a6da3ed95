#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include <ono/detail/approx/composed.hpp>
#include <ono/detail/approx/series.hpp>
#include <ono/detail/base/roots.hpp>
#include <ono/detail/solve/line/line_scan.hpp>
#include <ono/detail/space/rescaled_time.hpp>
#include <ono/detail/space/user_functions.hpp>

namespace ono::detail {

/// The levels of a bore over the run, and the place of its front at the start.
class FarLevels {
 public:
  explicit FarLevels(const Problem& problem) : problem_(problem) {}

  /// Takes them from data that do not decay within their scan. Throws unless those are level far beyond it.
  void find(const LineScan& scan) {
    const auto level_beyond = [&](double end) {
      const Vector<double> x = tabulate<double>(Function::points, [&](Index j) {
        return end * tuning::scan_range / pow(std::numbers::phi, static_cast<double>(j));
      });
      Vector<double> u = problem_.data.values(x);
      std::replace_if(
          u.begin(), u.end(), [](double value) { return !is_finite(value); }, 0);
      const double change = range_of(u).length();
      require(change <= tuning::flat * scan.peak, "the data still vary at |x| = ", abs(x[0]),
              ", but must decay or tend to a constant at each end of a Line; for periodic data use a Circle");
      return abs(u[0]) <= change ? 0 : u[0];
    };
    const double left = level_beyond(scan.x[0]);
    const double right = level_beyond(scan.x[scan.x.size() - 1]);
    of_data = {left, right};
    const double turning = problem_.terms.rotation.rate * problem_.direction();
    require(turning == 0 || (turning > 0 ? right : left) == 0, "Rotation needs still water on the ",
            turning > 0 ? "right" : "left", ", where its integral starts, but the data tend to ",
            turning > 0 ? right : left, " there");
    if (abs(right - left) > tuning::flat * scan.peak) {
      find_front(scan);
    }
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
    return composed(problem_.data, [this](double x, double u) {
      return u - (x < front.value_or(0) ? of_data.left : of_data.right);
    });
  }

  Levels of_data;
  std::optional<double> front;

 private:
  /// Where the data first cross the middle between the levels.
  void find_front(const LineScan& scan) {
    const double middle = of_data.left / 2 + of_data.right / 2;
    const auto is_before = [&](double u) { return (u < middle) == (of_data.left < middle); };
    const Index after = std::clamp<Index>(
        std::find_if_not(scan.values.begin(), scan.values.end(), is_before) - scan.values.begin(), 1,
        scan.x.size() - 1);
    const auto passed = [&](double x) {
      return (problem_.data(x) - middle) / (of_data.right - of_data.left);
    };
    front = root_between(passed, scan.x[after - 1], scan.x[after],
                         epsilon<double>() * (scan.x[after] - scan.x[after - 1]));
  }

  const Problem& problem_;
};

}  // namespace ono::detail
