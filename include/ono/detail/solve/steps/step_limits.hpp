#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include <ono/detail/solve/steps/pass_plan.hpp>
#include <ono/detail/solve/steps/pass_system.hpp>
#include <ono/detail/solve/work.hpp>

// What keeps the steps of a pass shorter than their own estimates would. All of it is heuristic.
namespace ono::detail {

/// The errors of a steady wave are too small to show that its steps are unstable, until it is too late.
inline double stable_step(const ProblemScales& scales, const SolveSystem& system, const State& now,
                          double courant, StepperChoice stepper) {
  const Problem& problem = scales.problem;
  const bool implicit = stepper.is_implicit();
  const double fundamental = system.wavenumbers()[1];
  const double highest = fundamental * static_cast<double>(system.size()) / 2;
  const Coefficients coefficients = system.coefficients_at(now.time);
  const double speed = !problem.terms.varies()
                           ? speed_of_background(system, now.coefficients)
                           : std::max(speed_of_background(system, now.coefficients, coefficients),
                                      tuning::negligible_part * scales.time_dependence.most_nonlinearity *
                                          speed_of_background(system, now.coefficients));

  // Short waves that neither disperse nor decay feel the advection in full, and bear only far shorter steps.
  const auto decay = abs(system.rates().re[system.mode_count() - 1]);
  const double own_speed =
      abs(problem.equation.dispersion(highest) * coefficients.dispersion) + decay / highest;
  const auto step_at = [&](double its_speed) {
    const double stiffness =
        std::clamp(bounded_ratio(own_speed, tuning::stiff_speed_ratio * its_speed * crest_factor),
                   tuning::courant_without_stiffness, 1.0);
    return courant * (implicit ? tuning::implicit_over_explicit_step : stiffness) / (highest * its_speed);
  };
  double step = step_at(speed);

  // In a train of long waves, such as tides, they stay on one crest for many steps. So they feel its height,
  // however little of the circle the train fills.
  const double crossed = own_speed * step * scales.wavenumber / tuning::crossing_phase;
  if (const double crest = scales.crest_over_mean * sqrt(scales.data.fundamental() / fundamental);
      !implicit && scales.is_train() && crossed < 1 && crest > 1) {
    step = step_at(speed * pow(std::min<double>(crest, crest_factor), 1 - crossed));
  }

  // Rotation that is no part of the exponential must be followed in the longest wave.
  if (scales.time_dependence.most_rotation > 0 &&
      (!scales.geometry->is_closed() || coefficients.rotation != 0)) {
    const double rate = abs(UserCalls{now.time}.rate("rotation", problem.terms.rotation, now.time));
    step = std::min(step, tuning::rotation_phase * (implicit ? tuning::implicit_over_explicit_step : 1) *
                              fundamental / rate);
  }

  // A soliton excites the parasitic roots of Adams's method, but so slowly that a short run does not show it.

  const ErrorLedger& ledger = now.detail_memory.errors;
  const double frequency = ledger.latest_length > 0 ? ledger.latest.phase_per_step / ledger.latest_length : 0;
  if (!implicit && frequency * problem.span() > tuning::parasitic_phase) {
    step = std::min(step, tuning::parasitic_steps.at(
                              static_cast<std::size_t>(stepper.adams_order - StepperChoice::lowest_order)) /
                              frequency);
  }
  return step;
}

/// Whether a run may well get quicker, as it does under damping and after a pulse.
inline bool may_ease(const Problem& problem) {
  const AddedTerms& terms = problem.terms;
  return terms.dissipation || terms.drag.rate != 0 || terms.source || terms.varies();
}

/// Guesses the work of stable steps once the data have steepened into solitons. It refuses if that is over
/// the limit by more than the guess may be wrong.
inline void require_work_for_stability(const ProblemScales& scales, const PassPlan& plan, const Work& work,
                                       double doubt) {
  const double per_unknown = pi<double>() / plan.circle.length();
  const double k = std::max(per_unknown * static_cast<double>(plan.size),
                            scales.wavenumber_of_solitons(scales.problem.tolerance()));
  const double steps = scales.problem.span() * k * scales.nonlinear_speed() / tuning::first_courant;
  const auto size = static_cast<Index>(std::min<double>(k / per_unknown, most_unknowns));
  const double guess = tuning::price_of_pair * Work::of_evaluations(Work::evaluations_of_adams * steps, size);
  if (guess > doubt * work.limit && !may_ease(scales.problem)) {
    throw Refused::for_work(work.spent + guess);
  }
}

/// A step that ends this close to a pulse has landed on it. No step can be much shorter.
inline double landing_slack(const Problem& problem) {
  constexpr double roundings = 4;
  return roundings * rounding_of_times(problem.options.start, problem.options.until);
}

/// The first pulse that lies beyond this time by more than that.
inline std::vector<Pulse>::const_iterator pulse_after(const std::vector<Pulse>& pulses,
                                                      const Problem& problem, double time) {
  const double passed = problem.elapsed(time) + landing_slack(problem);
  return std::partition_point(pulses.begin(), pulses.end(),
                              [&](const Pulse& p) { return problem.elapsed(p.time) <= passed; });
}

/// Whether a step between these times has landed on a pulse. What went before then tells nothing of what
/// follows, as that may be a jump.
inline bool has_landed(const ProblemScales& scales, double from, double to) {
  const std::vector<Pulse>& landings = scales.time_dependence.landings;
  return pulse_after(landings, scales.problem, from) < pulse_after(landings, scales.problem, to);
}

/// Just inside the landings on both sides of this time, or the ends of the run.
inline SmoothTimes smooth_times_from(const ProblemScales& scales, double time) {
  const SolveOptions& options = scales.problem.options;
  const std::vector<Pulse>& landings = scales.time_dependence.landings;
  const auto next = pulse_after(landings, scales.problem, time);
  const double from = next == landings.begin() ? options.start : next[-1].time;
  const double to = next == landings.end() ? options.until : next->time;
  const double inside = std::min(rounding_of_times(options.start, options.until), abs(to - from) / 2) / 2;
  return {std::min(from, to) + inside, std::max(from, to) - inside};
}

/// The longest step from this time that passes over no pulse.
inline double step_within_pulses(const ProblemScales& scales, double time) {
  double limit = scales.problem.span() / tuning::least_steps;
  for (auto pulse = pulse_after(scales.time_dependence.pulses, scales.problem, time);
       pulse != scales.time_dependence.pulses.end() && abs(pulse->time - time) < limit; ++pulse) {
    limit = std::min(limit, std::max(abs(pulse->time - time), pulse->width));
  }
  return limit;
}

/// The steps that one pass has taken, for a finer one to follow: from each time on, their length.
using StepLog = std::vector<std::pair<double, double>>;

/// The longest step from this time, up to `limit`, that is `refinement` times shorter than all that it
/// overlaps.
inline double step_behind(const StepLog& log, double refinement, double time, double direction,
                          double limit) {
  if (log.empty()) {
    return limit;
  }
  auto next = std::partition_point(log.begin() + 1, log.end(),
                                   [&](const auto& entry) { return (entry.first - time) * direction <= 0; });
  limit = std::min(limit, next[-1].second / refinement);
  for (; next != log.end() && abs(next->first - time) < limit; ++next) {
    limit = std::min(limit, std::max(abs(next->first - time), next->second / refinement));
  }
  return limit;
}

}  // namespace ono::detail
