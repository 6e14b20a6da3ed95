#pragma once

#include <algorithm>

#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/detail/quadrature/lagrange.hpp>
#include <ono/detail/time/memory.hpp>

namespace ono::detail {

/// Extrapolates the nonlinear term from earlier stages to those of a new step. It varies slowly even where
/// the solution's short waves spin fast, so it predicts better than the solution would.
///
/// It remembers a ring of such vectors, their times counted from the state's, and how many it has been given.
template <class Real, Index s>
class Predictor {
  using Time = TimeOf<Real>;

 public:
  /// How many vectors the ring holds: whole steps, and enough for a parabola.
  static constexpr Index depth = (s + 2) / s * s;

  /// Puts the stages of a step of length dt in the place of the oldest.
  static void record(const Vector<Real>& forcing, const Array<Time, s>& times, const Time& dt,
                     StepperMemory<Real>& memory) {
    const Index n = forcing.size() / s;
    const Index recorded = recorded_in(memory, n);
    Time* const nodes = memory.numbers.open(times_name, depth);
    copy(s * n, forcing.data(), memory.vectors.open(forcing_name, depth * n) + recorded % depth * n);
    std::copy(times.begin(), times.end(), nodes + recorded % depth);
    std::for_each(nodes, nodes + depth, [&dt](Time& time) { time -= dt; });
    *memory.numbers.open(count_name, 1) = Time(recorded + s);
  }

  /// Sets `forcing` to its values at `times`, unless the past is too thin to tell.
  static bool predict(const StepperMemory<Real>& memory, const Array<Time, s>& times, Vector<Real>& forcing) {
    const Index n = forcing.size() / s;
    const Index known = std::min(recorded_in(memory, n), depth);
    if (known == 0) {
      return false;
    }
    const Time* const nodes = memory.numbers.find(times_name, depth);
    Table<Real, s, depth> weights{};
    for (Index i = 0; i < s; ++i) {
      for (Index j = 0; j < known; ++j) {
        const Time weight = lagrange(nodes, known, j, times[i]);
        if (!(abs(weight) < largest_weight())) {
          return false;
        }
        weights[i][j] = Real(weight);
      }
    }
    apply_table(n, weights, memory.vectors.find(forcing_name, depth * n), forcing.data());
    return true;
  }

 private:
  static constexpr std::string_view forcing_name = "history_forcing";
  static constexpr std::string_view times_name = "history_times";
  static constexpr std::string_view count_name = "history_recorded";

  /// Zero if the lists are another stepper's.
  static Index recorded_in(const StepperMemory<Real>& memory, Index n) {
    constexpr double most = 1e15;
    const Time* const count = memory.numbers.find(count_name, 1);
    const bool usable = count != nullptr && *count > 0 && *count < most &&
                        memory.numbers.find(times_name, depth) != nullptr &&
                        memory.vectors.find(forcing_name, depth * n) != nullptr;
    return usable && static_cast<Index>(*count) % s == 0 ? static_cast<Index>(*count) : 0;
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
