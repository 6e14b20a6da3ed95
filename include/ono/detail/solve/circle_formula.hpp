#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <ono/detail/lax/lax_flow.hpp>
#include <ono/detail/solve/invariants.hpp>
#include <ono/detail/solve/method.hpp>

namespace ono::detail {

/// Benjamin–Ono on a circle by the explicit formula, with two sizes of its matrix that grow until they agree.
class CircleFormula final : public Method {
 public:
  static bool applies(const ProblemScales& scales) {
    return scales.geometry->is_closed() && benjamin_ono_dispersion(scales) != 0;
  }

  explicit CircleFormula(const Task& task)
      : Method(task), dispersion_(problem_.equation.dispersion_coefficient(problem_.window().length())) {
    const ProblemScales& scales = task.scales;
    const double tolerance = task.tolerance;
    // The eigenvectors that hold the data reach about as far as the diagonal takes to outgrow the range of
    // the data. A short run does not show that they were cut off.

    const double range = scales.speeds.length() / abs(2 * scales.data.fundamental() * dispersion_);
    const double phase = scales.speeds.length() * scales.wavenumber * problem_.span();
    const double guess = tuning::lax_size_for_data * static_cast<double>(scales.data.count_for(tolerance)) +
                         tuning::lax_size_for_range * range *
                             std::min(1.0, (1 + phase / tuning::lax_short_phase) / 2) *
                             (1 - log(tolerance) / tuning::lax_doubling_digits) +
                         tuning::least_lax_growth;
    size_ = static_cast<Index>(std::min<double>(guess, most_unknowns));
    modes_ = std::max(scales.wavenumber_for(tolerance), scales.wavenumber_of_solitons(tolerance)) /
             scales.data.fundamental();
    // Two sizes check each other only if the larger holds the harmonics that the smaller drops. Those of
    // waves of the relative size ε cost ε³ times the nonlinear phase.
    constexpr double strong = 0.5;  // The harmonics of such waves count at any tolerance.
    harmonics_ = scales.data.count_for(std::min(std::cbrt(tolerance / (1 + phase)), strong));
  }

  double predicted_work(std::size_t next) const override {
    return work_for(problem_.options.times.size() - std::max<std::size_t>(next, 1));
  }

  std::optional<Profile> advance(std::size_t next) override {
    require_room_for_rounding(scales_.rounding_error(problem_.span()), tolerance_);
    return at(problem_.options.times[next], problem_.options.times.size() - next);
  }

 private:
  /// To diagonalise, and then for each mode of the answer at so many times.
  double work_for(std::size_t times) const {
    double nanoseconds = 0;
    for (const Index size : {size_, finer(size_)}) {
      const auto g = static_cast<double>(size);
      const bool made =
          std::any_of(flows_.begin(), flows_.end(), [&](const LaxFlow& flow) { return flow.size() == size; });
      nanoseconds +=
          (made ? 0 : (tuning::nanoseconds_per_cube * g + tuning::nanoseconds_per_square) * g * g) +
          static_cast<double>(times) * modes_ *
              (tuning::nanoseconds_per_mode + g * g * tuning::nanoseconds_per_entry);
    }
    return nanoseconds / Work::nanoseconds;
  }

  /// The solution at a time, of which `times_left` are still to come with this one.
  Profile at(double time, std::size_t times_left) {
    constexpr Index largest_size = 4096;  // Its matrices take a gigabyte.
    const double elapsed = time - problem_.options.start;
    const double scale = scales_.data.root_mean_square();
    std::optional<LaxFlow::Result> coarse;

    const auto evaluate = [&](const LaxFlow& flow, int pass) {
      announce(pass, time, 2 * flow.size());
      return flow.at(elapsed, tuning::negligible_part * tolerance_ * scale, most_unknowns / 2);
    };
    if (elapsed == 0) {
      const Index count = scales_.data.count_for(tuning::negligible_part * tolerance_);
      if (count > most_unknowns / 2) {
        throw Refused(Refusal::too_many_unknowns);
      }
      return profile_of(time, scales_.data.modes(count),
                        scales_.data.tail(count) + scales_.rounding_error(0));
    }
    for (double before = 1;; size_ = finer(size_)) {
      const double rest = work_for(times_left);
      work_.require(rest, 0);
      if (finer(size_) > largest_size) {
        throw Refused(Refusal::too_many_unknowns);
      }
      work_.spent += work_for(1);
      std::erase_if(flows_, [&](const LaxFlow& flow) { return flow.size() < size_; });
      while (flows_.size() < 2) {
        const Index size = flows_.empty() ? size_ : finer(size_);
        announce(passes_ + 1, time, 2 * size);
        flows_.emplace_back(scales_.data.modes(size), scales_.data.fundamental(),
                            *problem_.equation.nonlinearity(), dispersion_,
                            [&] { announce(passes_ + 1, time, 2 * size); });
        ++passes_;
      }
      coarse = coarse ? std::move(coarse) : evaluate(flows_[0], passes_ - 1);
      LaxFlow::Result fine = evaluate(flows_[1], passes_);
      modes_ = static_cast<double>(fine.modes.size());

      const Index count = std::min(coarse->modes.size(), fine.modes.size());
      const double unit = reciprocal_or_zero(scale);
      const double difference =
          root_mean_square(resized(coarse->modes, count), resized(fine.modes, count)) * unit;
      const double left_out = scales_.data.tail(flows_[1].size()) + fine.rest * unit;
      const double error = std::max(difference / 2, left_out) + rounding_error(abs(elapsed));
      if (error <= tolerance_) {
        return profile_of(time, std::move(fine.modes), error);
      }
      if (fine.modes.size() >= most_unknowns / 2) {
        throw Refused(Refusal::too_many_unknowns);
      }
      // An error that no longer halves is one of rounding, if it is within this factor of that.
      if (rounding_error(abs(elapsed)) > tolerance_ / 2 ||
          (error > before / 2 && error < tuning::far_above_rounding * rounding_error(abs(elapsed)))) {
        throw Refused::for_rounding(
            std::max(std::min(error, tuning::far_above_rounding * rounding_error(abs(elapsed))),
                     rounding_error(problem_.span())));
      }
      before = error;
      coarse = std::move(fine);
    }
  }

  Index finer(Index size) const {
    return size +
           std::max({size / tuning::lax_growth_part, std::min(harmonics_, size), tuning::least_lax_growth});
  }

  /// Each eigenvalue is known to a rounding error of the whole matrix, and each mode adds one of their
  /// phases.
  double rounding_error(double elapsed) const {
    const double kappa = scales_.data.fundamental();
    const auto size = static_cast<double>(finer(size_));
    const double frequency = abs(dispersion_) * kappa * size *
                             std::max(kappa, tuning::rounding_of_eigenvalues * scales_.wavenumber);
    return scales_.rounding_error(elapsed) + epsilon<double>() * (sqrt(size) + frequency * elapsed);
  }

  Profile profile_of(double time, Modes modes, double error) const {
    Series series{problem_.a + scales_.time_dependence.drift(time), problem_.b - problem_.a,
                  std::move(modes)};
    const Invariants<double> invariants = invariants_of(problem_.equation, series);
    return {.time = time, .series = std::move(series), .invariants = invariants, .error = error};
  }

  double dispersion_;  // β.
  Index size_ = 0;     // Of the smaller matrix.
  Index harmonics_ = 0;
  double modes_ = 0;  // About how many the answer has.
  std::vector<LaxFlow> flows_;
  int passes_ = 0;
};

}  // namespace ono::detail
