#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <ono/detail/lax/lax_flow.hpp>
#include <ono/detail/solve/invariants.hpp>
#include <ono/detail/solve/work.hpp>
#include <ono/detail/survey/survey.hpp>

namespace ono::detail {

/// Benjamin–Ono on a circle by the explicit formula, with two sizes of its matrix that grow until they agree.
class FormulaPasses {
 public:
  /// Whether the problem is one for the formula. That goes by what its equation does, not by its type.
  static bool suits(const Problem& problem) {
    const AnyEquation& equation = problem.equation;
    if (problem.on_line || !equation.nonlinearity() || problem.terms.act()) {
      return false;
    }
    const double beta = dispersion_of(problem);
    const double fundamental = 2 * pi<double>() / (problem.b - problem.a);
    for (Index mode = 1; mode <= most_unknowns; mode += mode / 2 + 1) {
      const double k = fundamental * static_cast<double>(mode);
      if (abs(equation.dispersion(k) - beta * k) >
          8 * epsilon<double>() * (abs(beta * k) + abs(equation.speed()))) {
        return false;
      }
    }
    return beta != 0;
  }

  FormulaPasses(const Survey& survey, double tolerance, Work& work)
      : survey_(survey),
        problem_(survey.problem),
        tolerance_(tolerance),
        work_(work),
        dispersion_(dispersion_of(problem_)) {
    // The eigenvectors that hold the data reach about as far as the diagonal takes to outgrow the range of
    // the data. A short run does not show that they were cut off. Both parts are fitted to the suite.
    constexpr double of_data = 1.3;
    constexpr double of_range = 0.9;
    constexpr double least = 4;
    const double range = survey.speeds.length() / abs(2 * survey.data.fundamental() * dispersion_);
    const double phase = survey.speeds.length() * survey.wavenumber * problem_.span();
    const double guess = of_data * static_cast<double>(survey.data.count_for(tolerance)) +
                         of_range * range * std::min(1.0, 0.5 + phase / 20) * (1 - log(tolerance) / 30) +
                         least;
    size_ = static_cast<Index>(std::min<double>(guess, most_unknowns));
    modes_ = std::max(survey.wavenumber_for(tolerance), survey.wavenumber_of_solitons(tolerance)) /
             survey.data.fundamental();
    // Two sizes check each other only if the larger holds the harmonics that the smaller drops. Those of
    // waves of the relative size ε cost ε³ times the nonlinear phase.
    harmonics_ = survey.data.count_for(std::min(std::cbrt(tolerance / (1 + phase)), 0.5));
  }

  /// The work that is still to do, for so many times.
  double predicted_work(std::size_t times) const {
    // In nanoseconds. A matrix that outgrows the cache is slower to apply.
    constexpr double per_cube = 0.8;
    constexpr double per_square = 60;
    constexpr double cached_size = 200;
    double nanoseconds = 0;
    for (const Index size : {size_, finer(size_)}) {
      const auto g = static_cast<double>(size);
      const bool made =
          std::any_of(flows_.begin(), flows_.end(), [&](const LaxFlow& flow) { return flow.size() == size; });
      nanoseconds +=
          (made ? 0 : (per_cube * g + per_square) * g * g) +
          static_cast<double>(times) * modes_ * (per_square + g * g * (g < cached_size ? 0.2 : 0.5));
    }
    return nanoseconds / Work::nanoseconds;
  }

  /// The solution at a time, of which `times_left` are still to come with this one.
  Profile at(double time, std::size_t times_left) {
    constexpr Index largest_size = 4096;  // Its matrices take a gigabyte.
    constexpr double negligible = 0.125;  // Of the tolerance, for the modes of the answer that are left out.
    const double elapsed = time - problem_.options.start;
    const double scale = survey_.data.root_mean_square();
    std::optional<LaxFlow::Result> coarse;
    const auto announce = [&](int pass, Index size) {
      if (problem_.options.observer) {
        problem_.options.observer({pass, time, 2 * size});
      }
    };
    const auto evaluate = [&](const LaxFlow& flow, int pass) {
      announce(pass, flow.size());
      return flow.at(elapsed, negligible * tolerance_ * scale, most_unknowns / 2);
    };
    if (elapsed == 0) {
      const Index count = survey_.data.count_for(negligible * tolerance_);
      if (count > most_unknowns / 2) {
        throw Refused(Refusal::too_many_unknowns);
      }
      return profile_of(time, survey_.data.modes(count),
                        survey_.data.tail(count) + survey_.rounding_error(0));
    }
    for (double before = 1;; size_ = finer(size_)) {
      const double rest = predicted_work(times_left);
      work_.require(rest, 0);
      if (finer(size_) > largest_size) {
        throw Refused(Refusal::too_many_unknowns);
      }
      work_.spent += predicted_work(1);
      std::erase_if(flows_, [&](const LaxFlow& flow) { return flow.size() < size_; });
      while (flows_.size() < 2) {
        const Index size = flows_.empty() ? size_ : finer(size_);
        announce(passes_ + 1, size);
        flows_.emplace_back(survey_.data.modes(size), survey_.data.fundamental(),
                            *problem_.equation.nonlinearity(), dispersion_);
        ++passes_;
      }
      coarse = coarse ? std::move(coarse) : evaluate(flows_[0], passes_ - 1);
      LaxFlow::Result fine = evaluate(flows_[1], passes_);
      modes_ = static_cast<double>(fine.modes.size());

      const Index count = std::min(coarse->modes.size(), fine.modes.size());
      const double unit = normaliser(scale);
      const double difference = root_mean_square(coarse->modes.head(count), fine.modes.head(count)) * unit;
      const double left_out = survey_.data.tail(flows_[1].size()) + fine.rest * unit;
      const double error = std::max(difference / 2, left_out) + rounding_error(abs(elapsed));
      if (error <= tolerance_) {
        return profile_of(time, std::move(fine.modes), error);
      }
      if (fine.modes.size() >= most_unknowns / 2) {
        throw Refused(Refusal::too_many_unknowns);
      }
      constexpr double near_rounding = 30;
      if (2 * rounding_error(abs(elapsed)) > tolerance_ ||
          (error > before / 2 && error < near_rounding * rounding_error(abs(elapsed)))) {
        throw Refused(Refusal::rounding,
                      std::max(std::min(error, near_rounding * rounding_error(abs(elapsed))),
                               rounding_error(problem_.span())));
      }
      before = error;
      coarse = std::move(fine);
    }
  }

 private:
  static double dispersion_of(const Problem& problem) {
    const double lever = std::exp2(std::ceil(std::log2(0x1p40 / (problem.b - problem.a))));
    return problem.equation.dispersion(lever) / lever;
  }

  Index finer(Index size) const {
    constexpr Index least = 4;
    return size + std::max({size / 5, std::min(harmonics_, size), least});
  }

  /// Each eigenvalue is known to a rounding error of the whole matrix, and each mode adds one of their
  /// phases.
  double rounding_error(double elapsed) const {
    const double kappa = survey_.data.fundamental();
    const auto size = static_cast<double>(finer(size_));
    const double frequency = abs(dispersion_) * kappa * size * std::max(kappa, survey_.wavenumber / 4);
    return survey_.rounding_error(elapsed) + epsilon<double>() * (sqrt(size) + frequency * elapsed);
  }

  Profile profile_of(double time, Modes modes, double error) const {
    Series series{problem_.a + survey_.times.drift(time), problem_.b - problem_.a, std::move(modes)};
    const Invariants<double> invariants =
        InvariantParts(problem_.equation, series).sum(problem_.equation, series.period);
    return {.time = time, .series = std::move(series), .invariants = invariants, .error = error};
  }

  const Survey& survey_;
  const Problem& problem_;
  double tolerance_;
  Work& work_;
  double dispersion_;  // β.
  Index size_ = 0;     // Of the smaller matrix.
  Index harmonics_ = 0;
  double modes_ = 0;  // About how many the answer has.
  std::vector<LaxFlow> flows_;
  int passes_ = 0;
};

}  // namespace ono::detail
