#pragma once

#include <algorithm>
#include <cmath>

#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/detail/quadrature/cells.hpp>
#include <ono/detail/solve/task.hpp>

namespace ono::detail {

/// The stretch of a line in which things happen: the window, the humps of the data and of the sources, and
/// where solitons may run to. Radiation may leave it.
struct Reach {
  explicit Reach(const Task& task) : left(task.a), right(task.b) {
    const Humps data(task.data, task, true);
    double from = data.from;
    double to = data.to;
    for (const Function& source : task.sources) {
      const Humps humps(source, task, false);
      from = std::min(from, humps.from);
      to = std::max(to, humps.to);
    }
    algebraic = data.algebraic;

    // A soliton is slower than the fluid at the data's crest. Benjamin–Ono's has ∫u² = 8πβc/α².
    const double direction = task.options.until > task.options.start ? 1 : -1;
    const double bend = task.symbol(1) - task.symbol(0);
    double speed = task.most_nonlinearity *
                   std::max(std::abs(task.flux_speed(data.peak)), std::abs(task.flux_speed(-data.peak)));
    if (task.on_whole_line) {
      speed = std::min(speed / 2, squared_modulus(task.flux_speed(1)) * data.squares /
                                      (8 * pi<double>() * std::abs(bend)));
    }
    const bool one_way = task.on_whole_line && bend != 0;
    const double run = direction * task.span() * (one_way ? std::copysign(speed, bend) : speed);
    const double drift = -direction * task.span() * task.symbol(0) * task.most_dispersion;
    if (from <= to) {
      for (const double path : {0.0, run, one_way ? 0.0 : -run}) {
        still_left = std::min(still_left, from + path);
        still_right = std::max(still_right, to + path);
      }
    }
    left = std::min({left, still_left, still_left + drift});
    right = std::max({right, still_right, still_right + drift});
    still_left = std::min({still_left, task.a, task.a - drift});
    still_right = std::max({still_right, task.b, task.b - drift});
  }

  double left;
  double right;
  double still_left = HUGE_VAL;  // The same in the frame of the long waves.
  double still_right = -HUGE_VAL;
  bool algebraic = false;  // Whether the data have tails like a soliton's.

 private:
  /// From the first crest or trough that matters to the last, each with its flanks. The points thin out with
  /// the distance from the window.
  struct Humps {
    Humps(const Function& f, const Task& task, bool must_decay) {
      constexpr Index count = 32768;
      constexpr double flank = 0.02;
      const double half = (task.b - task.a) / 2;
      const Vector<double> x = tabulate<double>(count, [&](Index j) {
        return task.a + half +
               half * std::tan(pi<double>() * ((static_cast<double>(j) + 0.382) / count - 0.5));
      });
      // A formula may overflow far out, where it stands for zero.
      const Vector<double> size = tabulate<double>(count, [&](Index j) {
        const double value =
            std::abs(x[j] >= task.a && x[j] <= task.b ? checked_data<double>(f)(x[j]) : f(x[j]));
        peak = is_finite(value) ? std::max(peak, value) : peak;
        return is_finite(value) ? value : 0;
      });
      constexpr Index outermost = 8;
      double remote = 0;
      for (Index j = 0; j < outermost; ++j) {
        remote = std::max({remote, size[j], size[count - 1 - j]});
      }
      require(!must_decay || remote <= 1e-3 * peak, "the data are still ", remote,
              " beyond |x| = ", std::abs(x[outermost]),
              ", but must decay on a Line; subtract the background, or use a Circle");
      algebraic = remote > 1e-14 * peak;
      for (Index j = 1; j + 1 < count && remote <= 1e-3 * peak; ++j) {
        squares += size[j] * size[j] * (x[j + 1] - x[j]);
        if (size[j] > std::max(task.tolerance(), 1e-12) * peak / 10 && size[j] > size[j - 1] &&
            size[j] >= size[j + 1]) {
          Index first = j;
          Index last = j;
          for (; first > 0 && x[first] < from && size[first] > flank * size[j]; --first) {
          }
          for (; last + 1 < count && size[last + 1] <= size[last] && size[last] > flank * size[j]; ++last) {
          }
          from = std::min(from, x[first]);
          to = std::max(to, x[last]);
        }
      }
      for (const std::vector<double>* points : {&task.options.breaks, &task.landmarks}) {
        for (const double point : *points) {
          from = std::min(from, point);
          to = std::max(to, point);
        }
      }
    }

    double from = HUGE_VAL;
    double to = -HUGE_VAL;
    double peak = 0;
    double squares = 0;
    bool algebraic = false;
  };
};

}  // namespace ono::detail
