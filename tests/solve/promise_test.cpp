// The true error is at most three tolerances, and three times the estimate.

#include <ono/io/read_samples.hpp>

#include "tests/solve/support.hpp"

namespace solve_promise_test {
using namespace support;

TEST(SlowSolve, KeepsItsPromiseOnACircle) {
  CaseMaker random(5);
  for (int round = 0; round < 3; ++round) {
    for (const Case& problem : cases()) {
      const auto [a, b, n] = problem.domain;
      const double tolerance = random.between(1e-7, 1e-2);
      SCOPED_TRACE(problem.name + ono::to_text(tolerance));
      const auto u = ono::solve(ono::Circle{a, b}, problem.initial,
                                {.until = problem.until, .tolerance = tolerance}, problem.equation);
      expect_kept(u, distance(u, problem.exact, a, b) / distance(problem.initial, zero, a, b), 1e-7);
    }
  }
}

TEST(SlowSolve, KeepsItAtEveryTimeAndTheTightestTolerances) {
  CaseMaker random(6);
  for (int round = 0; round < 12; ++round) {
    const double height = (round % 2 == 0 ? 1 : -1) * random.between(1e-3, 1.5);
    const Function data = [&](double x) { return height * std::exp(std::cos(x)) * std::cos(x + 1); };
    const ono::ExplicitFormula formula(ono::Periodic{0, 2 * pi, 128}, data);
    const double until = (round % 3 == 0 ? -1 : 1) * random.between(0.5, 5);
    const auto u = ono::solve(
        ono::Circle{0, 2 * pi}, data,
        {.until = until,
         .tolerance = random.between(1e-11, 1e-8),
         .times = {until * 0.61, until / 7, until * 0.6},
         .method = round < 6 ? ono::SolveMethod::time_stepping : ono::SolveMethod::explicit_formula});
    EXPECT_EQ(u.times().size(), 5);
    for (const double t : u.times()) {
      expect_kept(u,
                  distance([&](double x) { return u(x, t); }, formula.at(t), 0, 2 * pi) /
                      distance(data, zero, 0, 2 * pi),
                  3e-12);
    }
  }
}

TEST(SlowSolve, KeepsItForSolitonsThatEnterOrLeaveTheWindow) {
  CaseMaker random(7);
  for (int round = 0; round < 12; ++round) {
    const double speed = random.between(0.3, 1.5);
    const double until = (round % 4 == 3 ? -1 : 1) * random.between(5, 30);
    const double start = round % 2 == 0 ? -speed * until : 0;
    const ono::SolveOptions options{.until = until, .tolerance = random.between(1e-9, 1e-2)};
    SCOPED_TRACE(ono::to_text(round) + " to " + ono::to_text(*options.tolerance));
    const ono::Soliton deep{speed, start};
    const auto u = ono::solve(ono::Line{-10, 10}, deep.at(0), options);
    expect_kept(u, distance(u, deep.at(until), -10, 10) / std::sqrt(8 * pi * speed));
    const ono::KdVSoliton shallow{speed, start};
    const auto v = ono::solve(ono::Line{-10, 10}, shallow.at(0), options, ono::FractionalKdV{2});
    expect_kept(v, distance(v, shallow.at(until), -10, 10) / std::sqrt(24 * std::pow(speed, 1.5)));
  }
}

TEST(SlowSolve, KeepsItForRadiationOnTheLine) {
  const ono::Samples reference = ono::read_samples(ONO_TEST_DATA "/radiation.csv");
  for (const double tolerance : {1e-2, 1e-5, 1e-8}) {
    const auto u = ono::solve(ono::Line{-20, 20}, [](double x) { return -std::exp(-x * x / 2); },
                              {.until = 20, .tolerance = tolerance});
    double squares = 0;
    for (std::size_t j = 0; j < reference.x.size(); ++j) {
      squares += std::pow(u(reference.x[j]) - reference.u[j], 2);
    }
    expect_kept(u, std::sqrt(squares / std::sqrt(pi)));
  }
}

TEST(SlowSolve, DoesThePapersTwoSolitonsToElevenDigits) {
  const ono::MultiSoliton pair{{0.3, -30}, {0.6, -55}};
  const auto u = ono::solve(ono::Line{-100, 100}, pair.at(0), {.until = 180, .tolerance = 1e-11});
  expect_kept(u, distance(u, pair.at(180), -100, 100) / std::sqrt(8 * pi * 0.9));
}

TEST(SlowSolve, CarriesASolitonWithPhysicalCoefficients) {
  const auto exact = [](double t) {
    return [t](double x) { return 30 / -0.036 * ono::Soliton{0.004}(x - 1.2 * t, 30 * t); };
  };
  for (const double tolerance : {1e-4, 1e-8}) {
    const auto u = ono::solve(ono::Line{3000, 6000}, exact(0), {.until = 3600, .tolerance = tolerance},
                              ono::BenjaminOno{1.2, -0.036, 30});
    expect_kept(u, distance(u, exact(3600), 3000, 6000) / distance(exact(0), zero, -9000, 9000));
  }
}

TEST(SlowSolve, DoesNotMissANarrowHumpInAWideInterval) {
  for (const double swell : {0.0, 1e-3}) {
    const auto hump = [](double t) { return [t](double x) { return ono::KdVSoliton{400}(x - 61.7, t); }; };
    const auto u = ono::solve(
        ono::Circle{-200, 200}, [&](double x) { return hump(0)(x) + swell * std::cos(x * pi / 200); },
        {.until = 1e-4, .tolerance = 1e-4}, ono::FractionalKdV{2});
    EXPECT_NEAR(u(61.74), 1200, 0.1);
  }
}

// The first samples of data on a circle would take these short waves for long ones.
TEST(SolveOnACircle, KeepsAFaintShortWaveThatSamplesCouldAlias) {
  constexpr double tolerance = 1e-5;
  constexpr double until = 1e-3;
  for (const double k : {870, 1151, 1152, 2306, 3455}) {
    const auto exact = [=](double x, double t) {
      return std::cos(x + t) + 4 * tolerance * std::cos(k * (x + k * t));
    };
    const ono::Solution u = ono::solve(
        ono::Circle{0, 2 * std::numbers::pi}, [&](double x) { return exact(x, 0); },
        {.until = until, .tolerance = tolerance}, ono::BenjaminOno{.nonlinearity = 0});
    for (double x = 0; x < 6; x += 0.377) {
      EXPECT_NEAR(u(x), exact(x, until), tolerance) << k;
    }
  }
}

}  // namespace solve_promise_test
