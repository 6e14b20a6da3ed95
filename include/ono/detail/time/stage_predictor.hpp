#pragma once

#include <algorithm>

#include <ono/core/state_memory.hpp>
#include <ono/detail/approx/lagrange.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>

namespace ono::detail {

/// Extrapolates the nonlinear term from earlier stages to those of a new step. It varies slowly even where
/// the solution's short waves spin fast, so it predicts better than the solution would.
///
/// It remembers a ring of such vectors, their times counted from the state's, and how many it has been given.
template <class Real, Index s>
class Predictor {
  using Time = TimeOf<Real>;

 public:
  /// How many vectors a cautious prediction takes: whole steps, and enough for a parabola.
  static constexpr Index few = (s + 2) / s * s;

  /// How many the ring holds. Where steps are short, a higher degree pays.
  static constexpr Index depth = s == 1 ? 5 : s <= 4 ? few + s : few;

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
    const Index recorded = recorded_in(memory, n);
    if (recorded == 0) {
      return false;
    }
    const Past past{memory.vectors.find(forcing_name, depth * n), memory.numbers.find(times_name, depth),
                    recorded};
    Index known = std::min(recorded, depth);
    if constexpr (depth > few) {
      known = known == depth && is_smooth(past, n, times[s - 1]) ? depth : std::min(known, few);
    }
    Table<Real, s, depth> weights;
    for (Index i = 0; i < s; ++i) {
      weights[i] = past.weights(known, times[i]);
      for (const Real& weight : weights[i]) {
        if (!(abs(weight) < pow(10.0, known))) {
          return false;  // A step much longer than those before it would only magnify noise.
        }
      }
    }
    apply_table(n, weights, past.forcing, forcing.data());
    return true;
  }

 private:
  struct Past {
    /// Those that extrapolate the latest `count` vectors, in the order of the ring.
    Array<Real, depth> weights(Index count, const Time& time) const {
      Array<Time, depth> nodes;
      for (Index age = 0; age < count; ++age) {
        nodes[age] = times[(recorded - 1 - age) % depth];
      }
      Array<Real, depth> all{};
      for (Index age = 0; age < count; ++age) {
        all[(recorded - 1 - age) % depth] = Real(lagrange(nodes.data(), count, age, time));
      }
      return all;
    }

    const Real* forcing;
    const Time* times;
    Index recorded;
  };

  /// Whether the highest degree adds far less to the prediction than the last of a cautious one does.
  static bool is_smooth(const Past& past, Index n, const Time& time) {
    const auto last_term = [&](Index count) {
      Array<Real, depth> weights = past.weights(count, time);
      combine<Real>(depth, 1, weights.data(), -1, past.weights(count - 1, time).data(), weights.data());
      return weights;
    };
    return sum_of_packs<Real>(
               n, [n, high = last_term(depth), low = last_term(few), from = past.forcing](auto at) {
                 Array<decltype(at(from)), depth> values;
                 ONO_DETAIL_UNROLL
                 for (Index j = 0; j < depth; ++j) {
                   values[j] = at(from + j * n);
                 }
                 const auto first = weighted_sum(high, values);
                 const auto second = weighted_sum(low, values);
                 return first * first * at.all(Real(100)) - second * second;
               }) < 0;
  }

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
};

}  // namespace ono::detail
