// Measures the fitted numbers of include/ono/detail/base/tuning.hpp again, and prints them beside the present
// ones. Its problems are trials from the seed 1,000,000 on, which neither the tests nor the manual report.
//
// usage: fit_tuning [COUNT]

#include <cstdio>

#include <ono/detail/solve/scheduler.hpp>

#include "tests/solve/trials/maker.hpp"

namespace fit_tuning {

namespace tuning = ono::detail::tuning;
using trials::Trial;

constexpr unsigned first_seed = 1'000'000;
constexpr double longest = 0.15;  // In seconds. Each problem is solved dozens of times.

struct Number {
  const char* name;
  double* value;
};

#define ONO_NUMBER(name) \
  Number {               \
#name, &tuning::name \
  }

/// Each weight in its turn is lowered, or else raised, in steps of √2. The promise is an error of three
/// estimates at most, and the least weights that keep all problems within half of that are taken.
void fit_estimate(const std::vector<Trial>& problems) {
  constexpr double most_error = 1.5;
  const auto worst = [&] {
    double most = 0;
    for (const Trial& trial : problems) {
      const trials::Outcome outcome = trials::outcome_of(trial);
      most = std::max(
          most, outcome.refusal.empty() ? (outcome.error - trial.reference_error) / outcome.estimate : 0);
    }
    return most;
  };
  const double at_present = worst();
  std::printf("The estimate, on %zu problems. The largest error is %.2f estimates.\n", problems.size(),
              at_present);
  for (const auto& [name, value] :
       {ONO_NUMBER(weight_of_difference), ONO_NUMBER(difference_without_gain), ONO_NUMBER(most_over_own),
        ONO_NUMBER(weight_of_own), ONO_NUMBER(own_without_gain), ONO_NUMBER(weight_of_coarse)}) {
    const double present = *value;
    double best = present;
    for (int step = 0; step < 3; ++step) {
      *value *= at_present > most_error ? std::numbers::sqrt2 : 1 / std::numbers::sqrt2;
      const double now = worst();
      if (at_present <= most_error && now > most_error) {
        break;
      }
      best = now <= most_error ? *value : best;
      if (at_present > most_error && now <= most_error) {
        break;
      }
    }
    std::printf("  %-26s %8.3g, for %g\n", name, best, present);
    std::fflush(stdout);
    *value = present;
  }
}

/// The time that one method took on a problem.
struct Timing {
  std::unique_ptr<ono::detail::Scheduler> unstarted;
  double seconds;
};

/// Makes the squared logarithms of predicted over measured times least, by changing one number after another.
void fit_costs(const std::vector<Timing>& timings) {
  const auto misfit = [&] {
    double squares = 0;
    for (const auto& [run, seconds] : timings) {
      squares +=
          std::pow(std::log(run->predicted_work() * ono::detail::Work::nanoseconds * 1e-9 / seconds), 2);
    }
    return std::exp(std::sqrt(squares / static_cast<double>(timings.size())));
  };
  const std::vector numbers{ONO_NUMBER(nanoseconds_per_cube),
                            ONO_NUMBER(nanoseconds_per_square),
                            ONO_NUMBER(nanoseconds_per_mode),
                            ONO_NUMBER(nanoseconds_per_entry),
                            ONO_NUMBER(nodes_per_radian),
                            ONO_NUMBER(nodes_per_digit),
                            ONO_NUMBER(pieces_of_answer),
                            ONO_NUMBER(nanoseconds_to_reduce),
                            ONO_NUMBER(nanoseconds_per_node),
                            ONO_NUMBER(nanoseconds_per_pair),
                            ONO_NUMBER(price_of_filtered),
                            ONO_NUMBER(price_of_pair),
                            ONO_NUMBER(price_of_start),
                            ONO_NUMBER(weight_of_advection),
                            ONO_NUMBER(weight_of_dispersion),
                            ONO_NUMBER(drifting_phase),
                            ONO_NUMBER(mean_order)};
  std::vector<double> present;
  std::transform(numbers.begin(), numbers.end(), std::back_inserter(present),
                 [](const Number& number) { return *number.value; });
  const double before = misfit();
  double least = before;
  for (const double factor : {2.0, 0.5, 1.4, 1 / 1.4, 1.15, 1 / 1.15, 1.15, 1 / 1.15}) {
    for (const Number& number : numbers) {
      constexpr double worth = 0.998;  // A number that the problems hardly see stays as it is.
      *number.value *= factor;
      const double now = misfit();
      *number.value /= now < worth * least ? 1 : factor;
      least = now < worth * least ? now : least;
    }
  }
  std::printf("The costs, on %zu runs. They are off by a factor of %.2f, and then of %.2f.\n", timings.size(),
              before, least);
  for (std::size_t j = 0; j < numbers.size(); ++j) {
    std::printf("  %-26s %8.3g, for %g\n", numbers[j].name, std::exchange(*numbers[j].value, present[j]),
                present[j]);
  }
}

/// The costs decide only where there is a choice, which is for Benjamin–Ono without added terms.
void time_each_method(const Trial& trial, std::vector<Timing>& timings) {
  using namespace ono::detail;
  constexpr double most_work = 1e7;  // Two seconds.
  const ono::BenjaminOno equation{-trial.symbol(0), trial.nonlinearity, trial.symbol(1) - trial.symbol(0)};
  for (const auto method : {ono::SolveMethod::explicit_formula, ono::SolveMethod::time_stepping}) {
    const auto options =
        checked_options({.tolerance = trial.tolerance, .times = trial.times, .method = method}, 0);
    const Problem problem = trial.on_line
                                ? problem_of(ono::Line{trial.a, trial.b}, trial.data, options, equation)
                                : problem_of(ono::Circle{trial.a, trial.b}, trial.data, options, equation);
    try {
      Scheduler run(problem, most_work);
      const auto start = std::chrono::steady_clock::now();
      while (!run.is_done()) {
        run.advance();
      }
      const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
      timings.push_back({std::make_unique<Scheduler>(problem, most_work), seconds.count()});
    } catch (const Refused&) {
      continue;  // It is far the slower one.
    }
  }
}

}  // namespace fit_tuning

int main(int count, char** arguments) {
  using namespace fit_tuning;
  const unsigned long wanted = count > 1 ? std::stoul(arguments[1]) : 400;
  std::vector<Trial> stepped;
  std::vector<Timing> timings;
  for (unsigned seed = first_seed; seed < first_seed + wanted; ++seed) {
    const Trial trial = trials::Maker(seed).make();
    if (trial.is_benjamin_ono && trial.is_plain()) {
      time_each_method(trial, timings);
    }
    if (const trials::Outcome outcome = trials::outcome_of(trial);
        outcome.steps > 0 && outcome.seconds < longest) {
      stepped.push_back(trial);
    }
  }
  fit_costs(timings);
  fit_estimate(stepped);
}
