#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <ono/detail/base/read_number.hpp>
#include <ono/detail/solve/scheduler.hpp>

// Where `solve` returns to the user: a solution, or a refusal in words with advice that has been tried.
namespace ono::detail {

inline Solution solution_of(const Scheduler& run, std::vector<Profile> profiles) {
  const Problem& problem = run.problem;
  const ProblemScales& scales = run.scales;
  Findings findings{std::move(profiles), Circle{problem.a, problem.b}, run.kind(),
                    problem.tolerance(), run.method().steps(),         problem.set_up,
                    problem.warnings,    problem.gap_warning};
  if (problem.on_line) {
    findings.region = Line{problem.a, problem.b};
  }
  const bool no_data = scales.data.root_mean_square() == 0;
  const bool source = problem.terms.source && problem.span() > 0;
  if (scales.time_dependence.peaks.empty() && (no_data || (source && !problem.terms.source_takes_u))) {
    findings.warnings.push_back(joined(!no_data ? "the source was zero wherever it was"
                                       : source ? "the data and the source were zero wherever they were"
                                                : "the data were zero wherever they were",
                                       " sampled; name the place of a narrow hump in `breaks`",
                                       source ? ", and the time of a brief pulse in `break_times`" : ""));
  }
  return Solution(std::move(findings));
}

/// The least number of one digit that is no less than this one.
inline double rounded_up(double value) {
  if (!(value > 0 && is_finite(value))) {
    return value;
  }
  constexpr double rounding = 1 - 1e-12;
  const double decade = std::floor(std::log10(value));
  const double digit = std::ceil(value / std::pow(10.0, decade) * rounding);
  return read_number<double>(joined(digit, "e", decade)).value_or(value);
}

/// Which of the times a solution is to have.
enum class Keep { all, last };

struct Advice {
  double tolerance = 1;
  std::optional<Solution> solution{};  // If its trial has reached the end.
};

/// A tolerance that is looser by less than this factor seldom makes a difference.
inline constexpr double least_loosening = 2;

/// Tries ever looser tolerances. A trial runs to the end if that is quick. Otherwise it runs for as long as
/// the one that was refused, and must then predict a small part of `max_work`, which leaves room for passes
/// that have to start anew. All trials together get no more than `budget`.
inline Advice advice_for(Problem problem, double first_guess, double least_run, bool is_rough, Keep keep,
                         double budget) {
  const double max_work = problem.options.max_work;
  for (double tolerance = rounded_up(first_guess); tolerance <= tuning::loosest_advice && budget > 0;) {
    problem.options.tolerance = tolerance;
    Scheduler run(problem,
                  std::min(max_work, std::max(tuning::noticeable_work, max_work / tuning::room_of_advice)));
    run.work.budget = budget;
    std::vector<Profile> profiles;
    try {
      while (!run.is_done() &&
             (run.spent() < tuning::noticeable_work || problem.elapsed(run.time()) < least_run)) {
        if (std::optional<Profile> profile = run.advance()) {
          profiles.resize(keep == Keep::all ? profiles.size() : 0);
          profiles.push_back(std::move(*profile));
        }
      }
      if (run.is_done() || run.predicted_work() <= run.work.limit) {
        return {tolerance,
                run.is_done() ? std::optional(solution_of(run, std::move(profiles))) : std::nullopt};
      }
    } catch (const Refused& refused) {
      if (refused.reason == Refusal::blow_up) {
        break;
      }
      tolerance = refused.reason == Refusal::rounding ? std::max(tolerance, refused.error / 2) : tolerance;
    }
    budget -= run.spent() +
              tuning::price_of_sample * static_cast<double>(run.scales.data.samples()) / Work::evaluations;
    // It goes a third of the way to 1, in digits. The work for rough data falls so steeply that doubling
    // does.
    const double factor = std::clamp(1 / std::cbrt(tolerance), least_loosening, tuning::most_loosening);
    tolerance = rounded_up(tolerance * (is_rough ? least_loosening : factor));
  }
  return {};
}

/// `profiles` are those that have been checked.
[[noreturn]] inline void refuse_accuracy(const Scheduler& run, const Refused& refused,
                                         std::vector<Profile> profiles, Keep keep) {
  const ProblemScales& scales = run.scales;
  const Problem& problem = run.problem;
  const double tolerance = problem.tolerance();
  // Rough data that need few modes are not to blame. Rounding loses the phases of their shortest waves, so
  // that too may be the reason given. The rounding of x makes any data look rough, so they must be so well
  // above that.
  const double level = std::max(tolerance, tuning::far_above_rounding * scales.rounding_error(0));
  const bool rough = refused.reason != Refusal::blow_up && scales.data.is_rough(level) &&
                     static_cast<double>(scales.data.count_for(level)) > tuning::free_size;
  const Refusal reason = rough ? Refusal::rough_data : refused.reason;

  std::string why;
  double first_guess = tuning::usual_loosening * tolerance;
  const std::string too_much = joined("it would take some ", rounded_up(refused.work),
                                      " steps times unknowns, but max_work is ", problem.options.max_work);
  switch (reason) {
    case Refusal::rough_data: {
      if (const auto corner = run.outside_l2()) {
        why = joined(
            "the data are not square-integrable, as far as rounding lets one see: they grow like |x - a|^-",
            std::round(100 * corner->growth) / 100, " at a = ", std::round(corner->place * 1e9) / 1e9 + 0,
            ", but the power must be below 1/2");
        first_guess = Advice{}.tolerance;
        break;
      }
      why = std::string("the data are too rough, as a jump or a kink is") +
            (problem.on_line
                 ? ", and too many of their short waves are still in the window. A later first time or a "
                   "narrower window helps"
                 : ". On a Circle their short waves stay for ever, whereas on a Line they leave and any "
                   "tolerance can be had. If the data are meant to be smooth, see that their two ends meet") +
            (refused.reason == Refusal::too_much_work ? ". So " + too_much : "");
      first_guess =
          std::max(least_loosening * tolerance, scales.data.tail(static_cast<Index>(tuning::cheap_size)));
      break;
    }
    case Refusal::too_many_unknowns:
      why = joined("it would take over ", most_unknowns, " unknowns");
      break;
    case Refusal::too_much_work:
      why = too_much;
      break;
    case Refusal::blow_up:
      why = "the solution is blowing up or forming a shock, and no refinement takes it further";
      first_guess = Advice{}.tolerance;  // None is worth a trial.
      break;
    case Refusal::rounding:
      why = "rounding errors are larger, or grow to be, as they do in a chaotic flow";
      first_guess = std::clamp(tuning::usual_loosening * refused.error, least_loosening * tolerance,
                               std::max(sqrt(tolerance), least_loosening * tolerance));
      break;
  }

  const double budget =
      std::min(problem.options.max_work - run.spent(), std::max(tuning::work_for_advice, 2 * run.spent()));
  Advice advice = advice_for(problem, first_guess, run.furthest().longest_run, rough, keep, budget);
  if (!advice.solution) {
    std::optional<Profile> latest = run.furthest().latest;
    if (profiles.empty() && !latest) {
      constexpr Index most_modes = 1 << 16;  // A refusal is to be quick.
      const Index count = std::min(scales.data.count_for(tolerance), most_modes);
      latest = Profile{
          .time = problem.options.start,
          .series = {scales.first_circle.from, scales.first_circle.length(), scales.data.modes(count)},
          .error = scales.data.tail(count)};
      if (problem.on_line) {
        latest->left = scales.first_circle.from;
        latest->right = scales.first_circle.to;
      }
    }
    if (latest &&
        (profiles.empty() || problem.elapsed(latest->time) > problem.elapsed(profiles.back().time))) {
      latest->invariants = invariants_of(problem.equation, latest->series);
      profiles.push_back(std::move(*latest));
    }
    advice.solution = solution_of(run, std::move(profiles));
  }
  const std::string remedy = advice.tolerance < 1
                                 ? joined("a tolerance of about ", advice.tolerance, " can be had")
                             : first_guess < 1 ? "no looser tolerance is sure to take it to the end"
                                               : "no tolerance takes it to the end";
  throw AccuracyError(message("the tolerance ", tolerance, " cannot be met: ", why,
                              ". The run has reached t = ", advice.solution->time(), ", and ", remedy),
                      advice.tolerance, *advice.solution, reason, why);
}

}  // namespace ono::detail
