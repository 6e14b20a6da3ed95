// `solve`, with all of its work timed, against exponential Adams with its best length, n, order and step.

#include <ono/solve.hpp>

#include "benchmarks/runs.hpp"

namespace races {

using Function = std::function<double(double)>;

struct Race {
  std::string name;
  Function initial;
  bool on_line;
  double half;  // Of the period, or of the window.
  double until;
  baseline::Rate rate;
  std::function<ono::Solution(double)> solve;
};

template <class Initial, class Equation, class... Damping>
Race race(std::string name, Initial initial, bool on_line, double half, double until, Equation equation,
          Damping... damping) {
  return {std::move(name),
          initial,
          on_line,
          half,
          until,
          [=](double k) { return std::complex(-(0.0 + ... + damping.rate), k * equation.symbol(k)); },
          [=](double tolerance) {
            const ono::SolveOptions options{.until = until, .tolerance = tolerance, .max_work = 1e10};
            return on_line ? ono::solve(ono::Line{-half, half}, initial, options, equation, damping...)
                           : ono::solve(ono::Circle{-half, half}, initial, options, equation, damping...);
          }};
}

/// The error is the one of `solve`'s promise. The reference is `solve` thirty times tighter, and the script
/// is the check on that: it gets to the accuracy only if the reference is right.
class Judge {
 public:
  Judge(const Race& race, double accuracy) : reference_(race.solve(accuracy / 30)) {
    const auto count = static_cast<ono::Index>(2 * race.half / reference_.spacing()) + 1;
    x_ = ono::Vector<double>::LinSpaced(count + 1, -race.half, race.half).head(count);
    expected_ = reference_.values(x_, race.until);
    unit_ = std::sqrt(race.half / static_cast<double>(count) / reference_.invariants(0).momentum);
  }

  /// So many steps of the script leave only its error in space. It is zero if the reference took none.
  long ample_steps() const { return 20 * reference_.steps(); }

  double error(const ono::Solution& u) const { return (u.values(x_, u.time()) - expected_).norm() * unit_; }

  double error(const suite::Modes& modes, double period) const {
    const ono::detail::Series series{-period / 2, period, modes.matrix()};
    return (series(x_) - expected_).norm() * unit_;
  }

 private:
  ono::Solution reference_;
  ono::Vector<double> x_;
  ono::Vector<double> expected_;
  double unit_ = 0;
};

using Error = std::function<double(const suite::Modes&)>;

template <int p>
runs::Run script(const Race& race, double period, int n, const Error& error) {
  using Code = baseline::Adams<p>;
  return runs::of_script<Code>(measure::text(Code::name(), " n=", n, " P=", period), {period, n, race.rate},
                               race.initial, race.until,
                               [error](const Code& code) { return error(code.modes()); });
}

runs::Run script(int order, const Race& race, double period, int n, const Error& error) {
  constexpr std::array makers{&script<4>, &script<5>, &script<6>, &script<7>, &script<8>};
  return makers.at(static_cast<std::size_t>(order - 4))(race, period, n, error);
}

/// The least length that FFTW is quick on.
int quick_size(double least) {
  int best = std::numeric_limits<int>::max();
  for (int size : {8, 24, 40, 56, 72, 120, 200}) {
    for (; size < least; size *= 2) {
    }
    best = std::min(best, size);
  }
  return best;
}

struct Tuned {
  runs::Choice choice;
  int order = 0;
  int n = 0;
};

/// Against a slow best, a candidate is searched only if it gets to the accuracy in the steps that take as
/// long.
bool may_beat(const runs::Run& run, const runs::Choice& best, double accuracy) {
  constexpr double slow = 0.05;  // In seconds.
  if (best.seconds < slow || !std::isfinite(best.seconds)) {
    return true;
  }
  const long few = best.steps / 8 + 1;
  run.solve(std::lround(static_cast<double>(few) * best.seconds / run.solve(few)) + 1);
  return run.error() <= accuracy;
}

/// From the least n whose modes hold the solution, and the next few.
Tuned on_circle(const Race& race, double period, double accuracy, const suite::Modes& solution,
                const Error& error, long ample_steps = 0) {
  constexpr int sizes = 4;
  constexpr double patience = 3;
  int n = 32;
  for (; n / 2 < solution.size() && error(solution.head(n / 2)) > 0.7 * accuracy; n = quick_size(n + 1)) {
  }
  // The run may need more modes than its end does.
  const auto is_too_coarse = [&] {
    const runs::Run run = script(4, race, period, n, error);
    run.solve(ample_steps);
    return run.error() > accuracy;
  };
  for (const int most = 2 * n; ample_steps > 0 && n < most && is_too_coarse(); n = quick_size(n + 1)) {
  }
  std::vector<int> candidates{n};
  while (candidates.size() < sizes) {
    candidates.insert(candidates.begin(), quick_size(candidates.front() + 1));
  }
  // An ample one comes first, since its time bounds the search among the others.
  candidates.insert(candidates.begin(),
                    {quick_size(1.5 * candidates.front()), quick_size(1.25 * candidates.front())});
  Tuned best;
  for (const int size : candidates) {
    for (const int order : {5, 6, 4, 7, 8}) {
      const runs::Run run = script(order, race, period, size, error);
      if (best.n > 0 && !may_beat(run, best.choice, accuracy)) {
        continue;
      }
      const runs::Choice choice = runs::tuned(run, accuracy, std::min(1.5 * best.choice.seconds, patience));
      best = best.n == 0 || choice.seconds < best.choice.seconds ? Tuned{choice, order, size} : best;
    }
  }
  return best;
}

/// On a circle of this period, by `solve`.
suite::Modes modes_on(const Race& race, double period, double accuracy) {
  struct Equation {
    enum { flux_degree = 2 };
    double flux(double u) const { return u * u / 2; }
    double symbol(double k) const { return k == 0 ? 0 : rate(k).imag() / k; }
    baseline::Rate rate;
  };
  const auto smooth = [&](double x) {
    return race.initial(x) * (race.on_line ? std::erfc(60 * (std::abs(x) / period - 0.41)) / 2 : 1);
  };
  const auto u = ono::solve(ono::Circle{-period / 2, period / 2}, smooth,
                            {.until = race.until, .tolerance = accuracy / 30, .max_work = 1e10},
                            Equation{race.rate}, ono::Damping{-race.rate(0).real()});
  const ono::Index n = ono::Index{2} * quick_size(static_cast<double>(u.size()));
  return ono::detail::modes_of_values(
             u.values(ono::Vector<double>::LinSpaced(n + 1, -period / 2, period / 2).head(n), race.until))
      .array();
}

/// The spacing, the order and the step are searched for on a short circle, to 0.7 of the accuracy. Then the
/// circle grows, by a seventh when it is near the end, until the error in the window is within the accuracy.
runs::Choice on_line(const Race& race, double accuracy, const Judge& judge) {
  const double shortest = 2.5 * race.half;
  Race tapered = race;
  tapered.initial = [&](double x) {
    return race.initial(x) * std::erfc(60 * (std::abs(x) / shortest - 0.41)) / 2;
  };
  const suite::Modes solution = modes_on(race, shortest, accuracy);
  const Tuned near = on_circle(tapered, shortest, 0.7 * accuracy, solution,
                               [&](const suite::Modes& modes) { return suite::error(modes, solution); });
  for (int n = quick_size(0.9 * near.n);;) {
    const double period = shortest * n / near.n;
    const runs::Run run = script(near.order, race, period, n, [&judge, period](const suite::Modes& modes) {
      return judge.error(modes, period);
    });
    const double seconds = run.solve(near.choice.steps);
    constexpr double longest_search = 0.1;
    constexpr int most_points = 1 << 18;
    if (run.error() <= accuracy || n > most_points) {
      const runs::Choice searched =
          seconds < longest_search ? runs::tuned(run, accuracy, 2 * longest_search) : runs::Choice{};
      return std::isfinite(searched.seconds) ? searched : runs::Choice{run, near.choice.steps, seconds};
    }
    n = quick_size(n * std::clamp(std::pow(run.error() / accuracy, 0.15), 1.05, 1.5));
  }
}

void cell(benchmark::State& state, const Race& race, double accuracy) {
  const Judge judge(race, accuracy);
  const runs::Choice adams =
      race.on_line ? on_line(race, accuracy, judge)
                   : on_circle(
                         race, 2 * race.half, accuracy, modes_on(race, 2 * race.half, accuracy),
                         [&](const suite::Modes& modes) { return judge.error(modes, 2 * race.half); },
                         judge.ample_steps())
                         .choice;
  // The promise allows three tolerances, but both sides of a race must reach the same accuracy.
  const double tolerance = judge.error(race.solve(accuracy)) <= accuracy ? accuracy : accuracy / 3;
  std::optional<ono::Solution> u;
  const auto times =
      measure::best_of(adams.seconds < 0.01 ? 30
                       : adams.seconds < 1  ? 4
                                            : 1,
                       {[&] { return measure::seconds([&] { u = race.solve(tolerance); }); }, adams.timed()});
  measure::report(state, times[0], std::max(judge.error(*u), adams.run.error()), accuracy);
  state.counters["tolerances"] = judge.error(*u) / accuracy;
  state.counters["speed"] = times[1] / times[0];
  state.SetLabel(measure::text(u->method() == ono::SolveMethod::explicit_formula ? "formula" : "steps", "; ",
                               adams.label()));
}

void add(const std::string& group, const Race& race,
         std::initializer_list<double> accuracies = {1e-3, 1e-6, 1e-9}) {
  for (const double accuracy : accuracies) {
    benchmark::RegisterBenchmark(measure::text("race/", group, "/", race.name, "/", accuracy).c_str(),
                                 [race, accuracy](benchmark::State& state) { cell(state, race, accuracy); })
        ->Apply(measure::self_timed);
  }
}

const bool added = [] {
  using std::numbers::pi;
  for (const suite::Problem& problem : suite::problems()) {
    const double half = problem.period / 2;
    problem.order == 1 ? add("benjamin_ono", race(problem.name, problem.initial, false, half, problem.until,
                                                  ono::BenjaminOno{.dispersion = problem.dispersion}))
                       : add("others", race(problem.name, problem.initial, false, half, problem.until,
                                            ono::KdV{.dispersion = problem.dispersion}));
  }
  const auto hump = [](double x) { return 1.5 * std::exp(-x * x / 36); };
  const auto dip = [](double x) { return -std::exp(-x * x / 2); };
  const auto cosine = [](double x) { return std::cos(x); };
  add("others", race("ILW", hump, false, 50, 50, ono::IntermediateLongWave{2}));
  add("others", race("damped", hump, false, 50, 50, ono::BenjaminOno{}, ono::Damping{0.02}));

  add("hard", race("fission until 1000", hump, false, 50, 1000, ono::BenjaminOno{}), {1e-3, 1e-6});
  add("hard", race("shock at 0.01", cosine, false, pi, 2, ono::BenjaminOno{.dispersion = 0.01}), {1e-3});

  add("line", race("fission", hump, true, 30, 30, ono::BenjaminOno{}));
  add("line", race("radiation", dip, true, 20, 20, ono::BenjaminOno{}));
  add("line", race("two solitons", ono::MultiSoliton{{0.3, -30}, {0.6, -55}}.at(0), true, 100, 180,
                   ono::BenjaminOno{}));
  add("line", race(
                  "KdV", [](double x) { return 1.5 * std::exp(-x * x / 16); }, true, 30, 20, ono::KdV{}));

  // No tuning number was chosen by these. Their data are not even, and their accuracies lie between the
  // others.
  const auto skewed = [](double x) { return (1.2 + 0.8 * std::tanh(x / 3)) * std::exp(-x * x / 25); };
  const auto dipole = [](double x) { return (0.3 - x / 2) * std::exp(-x * x / 8); };
  const auto waves = [](double x) { return std::sin(x) + 0.4 * std::cos(2 * x + 1); };
  const auto unseen = [](const std::string& group, const Race& one) {
    add("unseen/" + group, one, {3e-5, 2e-8});
  };
  unseen("benjamin_ono", race("skewed hump", skewed, false, 40, 35, ono::BenjaminOno{}));
  unseen("benjamin_ono", race("dipole", dipole, false, 30, 15, ono::BenjaminOno{}));
  unseen("benjamin_ono", race("two waves", waves, false, pi, 3, ono::BenjaminOno{.dispersion = 0.15}));
  unseen("others", race("KdV, skewed hump", skewed, false, 40, 25, ono::KdV{}));
  unseen("others", race("KdV, two waves", waves, false, pi, 3, ono::KdV{.dispersion = 0.01}));
  unseen("others", race("ILW, dipole", dipole, false, 30, 20, ono::IntermediateLongWave{1.5}));
  unseen("line", race("skewed hump", skewed, true, 30, 15, ono::BenjaminOno{}));
  unseen("line", race("KdV, dipole", dipole, true, 25, 8, ono::KdV{}));

  for (const double until : {1, 3, 10, 30, 100, 300, 1000}) {
    add("against_t", race(measure::text(static_cast<int>(until)), hump, false, 50, until, ono::BenjaminOno{}),
        {1e-6});
  }
  for (const double inverse : {2, 5, 10, 20, 50, 100}) {
    add("against_dispersion",
        race(measure::text(inverse), cosine, false, pi, 2, ono::BenjaminOno{.dispersion = 1 / inverse}),
        {1e-3});
  }
  return true;
}();

}  // namespace races
