#pragma once

#include <algorithm>
#include <cstddef>

#include <ono/core/state.hpp>
#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/algebra/vector_ops.hpp>

namespace ono::detail {

/// Extrapolates the nonlinear term from earlier stages to those of a new step. It varies slowly even where
/// the solution's short waves spin fast, so it predicts better than the solution would.
template <class Real, Index s>
class Predictor {
  using Time = TimeOf<Real>;

 public:
  /// How many vectors the history holds: whole steps, and enough for a parabola.
  static constexpr Index depth = (s + 2) / s * s;

  /// Puts the stages of a step that began at the history's origin in the place of the oldest.
  static void record(const Vector<Real>& forcing, const Array<Time, s>& times, History<Real>& history) {
    if (!fits(history, forcing)) {
      history = {Vector<Real>::Zero(forcing.size() / s * depth), std::vector<Time>(std::size_t{depth}), 0};
    }
    const Index slot = history.recorded % depth;
    copy(forcing.size(), forcing.data(), history.forcing.data() + slot / s * forcing.size());
    std::copy(times.begin(), times.end(), history.times.begin() + slot);
    history.recorded += s;
  }

  /// Sets `forcing` to its values at `times`, unless the history is too thin to tell.
  static bool predict(const History<Real>& history, const Array<Time, s>& times, Vector<Real>& forcing) {
    if (!fits(history, forcing) || history.recorded == 0) {
      return false;
    }
    const Index known = std::min<Index>(history.recorded, depth);
    const Time* const nodes = history.times.data();
    Table<Real, s, depth> weights{};
    for (Index i = 0; i < s; ++i) {
      for (Index j = 0; j < known; ++j) {
        Time numerator = 1;
        Time denominator = 1;
        for (Index k = 0; k < known; ++k) {
          numerator *= k == j ? Time(1) : Time(times[i] - nodes[k]);
          denominator *= k == j ? Time(1) : Time(nodes[j] - nodes[k]);
        }
        if (!(abs(numerator) < largest_weight() * abs(denominator))) {
          return false;
        }
        weights[i][j] = Real(numerator / denominator);
      }
    }
    apply_table(forcing.size() / s, weights, history.forcing.data(), forcing.data());
    return true;
  }

 private:
  static bool fits(const History<Real>& history, const Vector<Real>& forcing) {
    return history.forcing.size() == forcing.size() / s * depth && std::ssize(history.times) == depth &&
           history.recorded % s == 0;
  }

  /// A step much longer than those before it has weights beyond this, and would only magnify noise.
  static constexpr double largest_weight() {
    double weight = 1;
    for (Index k = 0; k < depth; ++k) {
      weight *= 10;
    }
    return weight;
  }
};

}  // namespace ono::detail
