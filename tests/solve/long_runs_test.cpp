// Weak waves, long runs and added terms: right, and at a fitting cost.

#include <ono/detail/solve/work.hpp>

#include "tests/solve/support.hpp"

namespace solve_long_runs_test {
using namespace support;

constexpr ono::Circle turn{0, 2 * pi};
constexpr auto by_steps = ono::SolveMethod::time_stepping;

// A weak wave a cos x has a frequency that is lower by a²/8 under Benjamin–Ono, and by a²/24 under KdV. The
// harmonics are of the size a/2 beside it, or less.
TEST(SlowSolveWeakWaves, ShiftTheirFrequency) {
  for (const auto& [a, until, tolerance] : {std::tuple(0.01, 1e4, 1e-2), std::tuple(0.001, 1e5, 1e-3)}) {
    const auto wave = [a = a](double phase) { return [=](double x) { return a * std::cos(x + phase); }; };
    const auto expect = [&, a = a, until = until](const ono::Solution& u, double shift) {
      expect_kept(u, relative_distance(u, wave(until * (1 - shift)), 0, 2 * pi), a / 2);
    };
    for (const auto method : {by_steps, ono::SolveMethod::explicit_formula}) {
      expect(ono::solve(turn, wave(0), {.until = until, .tolerance = tolerance, .method = method}),
             a * a / 8);
    }
    expect(ono::solve(turn, wave(0), {.until = until, .tolerance = tolerance}, ono::KdV{}), a * a / 24);
  }
}

TEST(SlowSolveLongRuns, MeetEveryLooserToleranceWithoutMoreWork) {
  const Function cosine = [](double x) { return std::cos(x); };
  const Function exact = ono::ExplicitFormula(ono::Periodic{0, 2 * pi, 128}, cosine).at(600);
  const Function soliton = ono::KdVSoliton{1}.at(0);
  ono::Index tighter = 0;
  for (const double tolerance : {1e-6, 1e-4, 1e-3, 1e-2}) {
    const auto u =
        ono::solve(turn, cosine, {.until = 600, .tolerance = std::max(tolerance, 1e-4), .method = by_steps});
    expect_kept(u, relative_distance(u, exact, 0, 2 * pi));
    const auto v =
        ono::solve(ono::Circle{-30, 30}, soliton, {.until = 6000, .tolerance = tolerance}, ono::KdV{});
    expect_kept(v, relative_distance(v, soliton, -30, 30));
    EXPECT_TRUE(tighter == 0 || v.steps() < 3 * tighter);
    tighter = v.steps();
  }
}

// What the steps do to the size of solitons as they meet is undone as they part, and is not to keep the steps
// short.
TEST(SlowSolveLongRuns, TakeManyCollisionsInTheirStride) {
  const Function hump = [](double x) { return 1.5 * gaussian(x / 6); };
  const auto u =
      ono::solve(ono::Circle{-50, 50}, hump, {.until = 800, .tolerance = 1e-6, .method = by_steps});
  const Function exact = ono::ExplicitFormula(ono::Periodic{-50, 50, 1024}, hump).at(800);
  expect_kept(u, relative_distance(u, exact, -50, 50));
  EXPECT_LT(u.steps(), 200'000);  // Counting all of it takes three times as many.
}

// At loose tolerances, two passes may shift the solitons alike, and so agree while both are wrong.
TEST(SlowSolveLongRuns, AreNotMisledWhereSolitonsCollideOnALine) {
  for (const auto& [solitons, until, tolerance] :
       {std::tuple(ono::MultiSoliton{{0.3, -16}, {0.6, -54}, {0.8, -59}}, 280.0, 1e-2),
        std::tuple(ono::MultiSoliton{{0.8, -40}, {0.6, -41}, {0.4, -24}}, 240.0, 1e-3)}) {
    const auto u =
        ono::solve(ono::Line{-50, until}, solitons.at(0), {.until = until, .tolerance = tolerance});
    expect_kept(u, relative_distance(u, solitons.at(until), -50, until));
  }
}

TEST(SlowSolveLongRuns, CarryASolitonFarAlongALineAtALooseTolerance) {
  const ono::KdVSoliton soliton{1};
  const auto u = ono::solve(ono::Line{2970, 3030}, soliton.at(0),
                            {.until = 3000, .tolerance = 1e-2, .max_work = 1e7}, ono::KdV{});
  expect_kept(u, relative_distance(u, soliton.at(3000), 2970, 3030));
}

// Both passes give up the shortest waves, so their difference does not show them.
TEST(SlowSolveLongRuns, CountTheWavesThatTheStepsGiveUp) {
  const auto to = [](double tolerance) {
    return ono::solve(ono::Circle{-200, 200}, [](double x) { return 3 * gaussian(x); },
                      {.until = -30, .tolerance = tolerance});
  };
  const auto u = to(1e-4);
  const auto exact = to(1e-6);
  const ono::Vector<double> expected = exact.values(exact.grid(), -30);
  expect_kept(u, (u.values(exact.grid(), -30) - expected).norm() / expected.norm());
}

TEST(SlowSolveLongRuns, CountTheirRounding) {
  const ono::PeriodicWave wave{0.25, 30};
  const auto u = ono::solve(ono::Circle{-15, 15}, wave.at(0), {.until = 60000, .tolerance = 1e-2});
  expect_kept(u, relative_distance(u, wave.at(60000), -15, 15));
  EXPECT_THAT(
      [&] {
        ono::solve(ono::Circle{-15, 15}, wave.at(0), {.until = 1e12, .tolerance = 1e-8});
      },
      refuses<ono::AccuracyError>("rounding"));
}

TEST(SlowSolveLongRuns, AreTheSameInPhysicalUnits) {
  const Function hump = [](double x) { return 50 * gaussian(x / 5e3); };
  const ono::BenjaminOno sea{2, 0.02, 1e3};
  const auto u =
      ono::solve(ono::Circle{-5e4, 5e4}, hump, {.until = 1e7, .tolerance = 1e-3, .method = by_steps}, sea);
  const auto v = ono::solve(ono::Circle{-5e4, 5e4}, hump, {.until = 1e7}, sea);
  EXPECT_EQ(v.method(), ono::SolveMethod::explicit_formula);
  expect_kept(u, relative_distance(u, v, -5e4, 5e4), 3e-6);
}

TEST(SlowSolveTerms, CostASmallMultipleOfThePlainRun) {
  const Function hump = [](double x) { return 2 * gaussian(x / 3); };
  const auto on = [&](const auto& region, const auto&... terms) {
    return ono::solve(region, hump, {.until = 20, .method = by_steps}, terms...);
  };
  const ono::Circle circle{-40, 40};
  const auto damped = on(circle, ono::Damping{0.05});
  EXPECT_LT(damped.steps(), 2 * on(circle).steps());
  const auto forced = on(circle, ono::Forcing{[](double, double, double u) { return -0.05 * u; }});
  expect_kept(damped, relative_distance(damped, forced, -40, 40) * std::exp(-1), 1e-6);

  const ono::Line line{-30, 50};
  const ono::Index plain = on(line).steps();
  EXPECT_LT(on(line, ono::Damping{0.05}).steps(), 2 * plain);
  EXPECT_LT(on(line, ono::Damping{0.05, 0.5}).steps(), 2 * plain);
}

TEST(SlowSolveRefuses, WorkEarlyAndAdvisesWhatIsMet) {
  const auto solving = [](double until, double tolerance, ono::Index& calls) {
    return ono::solve(
        ono::Circle{-50, 50}, gaussian,
        {.until = until, .tolerance = tolerance, .observer = [&](const auto&) { ++calls; }, .max_work = 3e6},
        ono::KdV{});
  };
  ono::Index hopeless = 0;
  EXPECT_EQ(caught<ono::AccuracyError>([&] { solving(1e8, 1e-6, hopeless); }).reason(),
            ono::Refusal::too_much_work);
  ono::Index calls = 0;
  const auto error = caught<ono::AccuracyError>([&] { solving(100, 1e-11, calls); });
  ASSERT_LT(error.attainable(), 1);
  EXPECT_LE(solving(100, error.attainable(), calls).error(), error.attainable());
  EXPECT_LT(hopeless, 20'000);
}

// Each of these would otherwise go on for minutes, so the steps are counted.
TEST(SlowSolveRefuses, HopelessRunsAfterFewSteps) {
  ono::Index steps = 0;
  const auto counted = [&](double until) {
    steps = 0;
    return ono::SolveOptions{.until = until, .observer = [&](const auto&) { ++steps; }};
  };
  const auto hump = [](double x) { return std::exp(-x * x / 4); };
  const auto front = caught<ono::AccuracyError>([&] {
    ono::solve(
        ono::Circle{0, 2 * std::numbers::pi}, [](double x) { return std::sin(x); }, counted(5),
        ono::KdV{.dispersion = 1e-14});
  });
  EXPECT_EQ(front.reason(), ono::Refusal::too_much_work);
  EXPECT_LT(steps, 20'000);

  // Without dispersion the crest would be infinite at t = −1, and dispersion lowers it.
  const auto fed = caught<ono::AccuracyError>([&] {
    ono::solve(ono::Line{-20, 20}, hump, counted(-5), ono::KdV{}, ono::Drag{1});
  });
  EXPECT_EQ(fed.reason(), ono::Refusal::blow_up);
  EXPECT_NEAR(fed.time(), -1.05, 0.1);
  EXPECT_LT(steps, 10'000);
}

TEST(SlowSolveRefuses, WithinMaxWorkEvenAsItSeeksAdvice) {
  constexpr double max_work = 3e4;
  double work = 0;  // A step takes two evaluations or more.
  const auto count = [&](const ono::SolveProgress& now) {
    work += ono::detail::Work::of_evaluations(2, now.size);
  };
  caught<ono::AccuracyError>([&] {
    ono::solve(ono::Circle{-50, 50}, gaussian,
               {.until = 300, .tolerance = 1e-10, .observer = count, .max_work = max_work}, ono::KdV{});
  });
  EXPECT_LT(work, 1.1 * max_work);
}

// Short waves stay on a crest of a tide for long, and steps that heed only the mean of the circle make them
// grow.
TEST(SlowSolveLongRuns, KeepTheStepsStableOnATrainOfLongWaves) {
  const auto train = [](double x) { return std::sin(x) * std::exp(-std::pow(x / 25, 8)); };
  int passes = 0;
  const ono::KdV equation{.dispersion = 1e-3};
  const auto u = ono::solve(ono::Line{-80, 40}, train,
                            {.until = 2,
                             .tolerance = 1e-3,
                             .observer = [&](const auto& now) { passes = std::max(passes, now.pass); }},
                            equation);
  const auto periodic = ono::solve(
      ono::Circle{-std::numbers::pi, std::numbers::pi}, [](double x) { return std::sin(x); }, {.until = 2},
      equation);
  EXPECT_LE(passes, 2);
  for (const double x : {-3.0, -1.0, 2.5, 3.1}) {
    EXPECT_NEAR(u(x), periodic(x), 0.01);
  }
}

}  // namespace solve_long_runs_test
