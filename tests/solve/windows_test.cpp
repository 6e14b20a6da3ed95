// A Line's window is only what is seen, and narrow things are found or can be pointed at.

#include "tests/solve/support.hpp"

namespace solve_windows_test {
using namespace support;

TEST(SlowSolveWindow, MayBeAsNarrowAsOneGauge) {
  for (const double half : {0.0, 0.01, 500.0}) {
    EXPECT_NEAR(ono::solve(ono::Line{30 - half, 30 + half}, ono::Soliton{1}.at(0), {.until = 30})(30), 4,
                2e-5);
  }
  const Function trough = [](double x) { return 50 / (1 + x * x / 16e6); };
  const auto at_gauge = [&](double half) {
    return ono::solve(ono::Line{225e3 - half, 225e3 + half}, trough, {.until = 1e5},
                      ono::BenjaminOno{2, 0.02, 1e3})(225e3);
  };
  EXPECT_NEAR(at_gauge(50), 50, 2e-4);  // It is a soliton of the speed 2.25.
  EXPECT_NEAR(at_gauge(1e5), 50, 2e-4);
}

TEST(SlowSolveWindow, OfOnePointSeesEveryHumpThatGetsThere) {
  for (const double gauge : {0.0, 0.37}) {
    const auto soliton = [=](double x) { return 0.12 / std::pow(std::cosh((x - gauge) / 0.01), 2); };
    const auto u = ono::solve(
        ono::Line{gauge, gauge}, [&](double x) { return soliton(x) + soliton(x + 1); },
        {.until = 25, .tolerance = 1e-4}, ono::KdV{0, 1, 1e-6});
    EXPECT_NEAR(u(gauge), 0.12, 1e-4);
  }
}

TEST(SlowSolveWindow, ThatNoGridSpansIsNotBlamedOnTheData) {
  const auto error = caught<ono::AccuracyError>([] {
    ono::solve(ono::Circle{-1e7, 1e7}, gaussian, {.until = 1}, ono::KdV{});
  });
  EXPECT_EQ(error.reason(), ono::Refusal::too_many_unknowns);
}

TEST(SlowSolveWindow, SeesDataFromFarUpstream) {
  const auto u = ono::solve(ono::Line{-10, 10}, ono::KdVSoliton{1, -1e5}.at(0),
                            {.until = 1e5 / 101, .tolerance = 1e-3}, ono::KdV{100});
  expect_kept(u, relative_distance(u, ono::KdVSoliton{1}.at(0), -10, 10));
  const auto v =
      ono::solve(ono::Line{-10, 10}, ono::Soliton{1, -300}.at(0), {.until = 300, .tolerance = 1e-9});
  expect_kept(v, relative_distance(v, ono::Soliton{1}.at(0), -10, 10));
}

// u = (1/π) ∫ û₀(k) cos(kx + k²t) dk over k > 0. The packet leaves nothing behind to show that it has gone.
// At the start the window holds only a far tail, which is still above the tolerance.
TEST(SlowSolveWindow, NeedNotSpanTheWayDownstream) {
  const ono::Soliton soliton{1};
  const auto u = ono::solve(ono::Line{19'990, 20'030}, soliton.at(0), {.until = 10, .tolerance = 1e-8},
                            ono::BenjaminOno{2000});
  expect_kept(u,
              distance(
                  u, [&](double x) { return soliton(x - 20'000, 10.0); }, 19'990, 20'030) /
                  std::sqrt(8 * pi),
              1e-11);
  EXPECT_NEAR(u(20'000, 0) / soliton(20'000.0, 0.0), 1, 1e-3);
  EXPECT_LT(u.size(), 30'000);
}

TEST(SlowSolveWindow, SeesAPacketThatComesFromAfar) {
  const Function packet = [](double x) { return gaussian(x / 5) * std::cos(5 * x); };
  const Function exact = [](double x) {
    double sum = 0;
    for (int j = -2000; j <= 2000; ++j) {
      const double k = 5 + j * 1e-3;
      sum += 2.5 / std::sqrt(pi) * gaussian(2.5 * (k - 5)) * std::cos(k * x + k * k * 100) * 1e-3;
    }
    return sum;
  };
  for (const double tolerance : {1e-3, 1e-4, 1e-8}) {
    const auto u = ono::solve(ono::Line{-1100, -900}, packet, {.until = 100, .tolerance = tolerance},
                              ono::BenjaminOno{.nonlinearity = 0});
    expect_kept(u, distance(u, exact, -1100, -900) / distance(packet, zero, -30, 30));
  }
}

TEST(SlowSolveWindow, SeesASolitonOnALevel) {
  const Function soliton = ono::Soliton{1}.at(0);
  const Function data = [&](double x) { return soliton(x) - 2; };
  const Function exact = [&](double x) { return data(x + 20); };
  for (const double tolerance : {1e-4, 1e-5}) {
    const auto u = ono::solve(ono::Line{-60, 60}, data, {.until = 20, .tolerance = tolerance});
    expect_kept(u, relative_distance(u, exact, -60, 60));
  }
}

// The reference is a circle on which nothing comes round, by Gauss collocation with short fixed steps.
TEST(SlowSolveWindow, SeesABriefSourceFarUpstream) {
  const auto pulse = [](double x, double t) { return gaussian(x / 5) * gaussian((t - 15) / 0.4); };
  const auto u =
      ono::solve(ono::Line{-20, 20}, zero, {.until = 100, .tolerance = 1e-3}, ono::BenjaminOno{4.7},
                 ono::Forcing{[&](double x, double t) { return pulse(x + 400, t); }});
  ono::Galerkin<ono::Fourier, ono::GaussCollocation<4>, ono::Forcing> scheme(
      ono::Periodic{-400, 400, 2048},
      ono::Forcing{[&](double x, double t) { return pulse(x + 4.7 * (t - 15), t); }});
  ono::State state = scheme.project(zero);
  state.time = 12;
  scheme.advance(state, {.until = 18, .max_step = 0.1});
  scheme.advance(state, {.until = 100, .max_step = 0.5});
  const Function exact = [&](double x) { return scheme.evaluate(state, x + 400 - 4.7 * 85); };
  expect_kept(u, distance(u, exact, -20, 20) / scheme.weighted_norm(state), 1e-5);
}

TEST(SlowSolveWindow, TakesAPulseOnZeroDataInFewSteps) {
  for (const double place : {0.0, 100.0}) {
    const auto u = ono::solve(ono::Line{-20, 20}, zero, {.until = 20}, ono::Forcing{[=](double x, double t) {
                                return gaussian((x - place) / 2) * gaussian((t - 4) / 0.1);
                              }});
    EXPECT_LT(u.steps(), 2000);
    EXPECT_NEAR(u.invariants(20).mass, 0.2 * pi, 0.02);
    EXPECT_THAT(u.warnings(), testing::IsEmpty());
  }
}

// u = (1/π) ∫ û₀(k) exp(−ν k^σ t) cos(kx + k²t) dk over k > 0, with k = s⁴.
TEST(SlowSolveWindow, HoldsTheTailsOfAFractionalDamping) {
  const Function exact = [](double x) {
    double sum = 0;
    for (int j = 1; j < 3000; ++j) {
      const double s = j * 5e-4;
      const double k = s * s * s * s;
      sum += 3 / std::sqrt(pi) * gaussian(1.5 * k) * std::exp(-0.05 * s * 20) * std::cos(k * x + k * k * 20) *
             4 * s * s * s * 5e-4;
    }
    return sum;
  };
  const Function data = [](double x) { return gaussian(x / 3); };
  for (const double tolerance : {1e-2, 1e-5, 1e-7}) {
    const auto u = ono::solve(ono::Line{-30, 50}, data, {.until = 20, .tolerance = tolerance},
                              ono::BenjaminOno{.nonlinearity = 0}, ono::Damping{0.05, 0.25});
    expect_kept(u, distance(u, exact, -30, 50) / distance(data, zero, -30, 50));
    EXPECT_LT(u.size(), 30'000);
    EXPECT_NEAR(u.invariants(20).mass, 3 * std::sqrt(pi), 1e-4);
  }
}

// Such a damping leaves a level alone, which then only carries the waves along.
TEST(SlowSolveWindow, KeepsALevelUnderAFractionalDamping) {
  for (const double order : {0.5, 1.0}) {
    const ono::Damping damping{0.05, order};
    const auto carried = ono::solve(
        ono::Line{-20, 60}, [](double x) { return gaussian(x / 2); }, {.until = 15, .tolerance = 1e-7},
        ono::KdV{2}, damping);
    const Function exact = [&](double x) { return 2 + carried(x); };
    for (const double tolerance : {1e-2, 1e-5}) {
      const auto u = ono::solve(
          ono::Line{-20, 60}, [](double x) { return 2 + gaussian(x / 2); },
          {.until = 15, .tolerance = tolerance}, ono::KdV{}, damping);
      expect_kept(u, relative_distance(u, exact, -20, 60));
      EXPECT_LT(u.size(), 5000);
    }
  }
}

TEST(SlowSolveWindow, FarFromZeroIsLimitedByRounding) {
  const Function soliton = ono::KdVSoliton{1, 5e6}.at(0);
  EXPECT_THAT(
      [&] {
        ono::solve(ono::Line{5e6 - 20, 5e6 + 40}, soliton, {.until = 20, .tolerance = 1e-10}, ono::KdV{});
      },
      refuses<ono::AccuracyError>("rounding"));
}

TEST(SlowSolveNarrowThings, AreFoundOrPointedAt) {
  const auto solving = [](double width, const std::vector<double>& breaks) {
    return ono::solve(ono::Circle{-500, 500},
                      [=](double x) { return 0.1 * gaussian(x / 20) + gaussian((x - 123.35) / width); },
                      {.until = 1e-9, .tolerance = 1e-3, .breaks = breaks});
  };
  EXPECT_NEAR(solving(0.01, {})(123.35), 1, 0.02);
  EXPECT_NEAR(solving(0.003, {123.35})(123.35), 1, 0.03);

  const ono::Forcing flash{
      [](double x, double t) { return gaussian(x) * gaussian((t - 0.777) / 1e-9) * 1e9; }};
  const ono::Varying still{zero, zero};
  EXPECT_THAT(ono::solve(ono::Line{-3, 3}, zero, {.until = 1}, flash, still).warnings(),
              testing::ElementsAre(testing::HasSubstr("break_times")));
  EXPECT_THAT(ono::solve(ono::Line{-3, 3}, gaussian, {.until = 1}, flash, still).warnings(),
              testing::ElementsAre(testing::HasSubstr("the source was zero")));
  EXPECT_NEAR(ono::solve(ono::Line{-3, 3}, zero, {.until = 1, .tolerance = 1e-4, .break_times = {0.777}},
                         flash, still)(0),
              std::sqrt(pi), 1e-3);
}

TEST(SolveTimes, WithinRoundingOfTheEndAreTheEnd) {
  const auto u =
      ono::solve(ono::Circle{-5, 5}, gaussian, {.until = 0.3, .tolerance = 1e-2, .times = {0.1 * 3}});
  EXPECT_THAT(u.times(), testing::ElementsAre(0, 0.3));
  EXPECT_EQ(u(1, 0.1 * 3), u(1));
}

}  // namespace solve_windows_test
