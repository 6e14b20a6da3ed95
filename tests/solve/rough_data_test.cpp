// Rough data and late times on a line. The values are from a prototype of the formula that shares no code
// with ours.

#include <ono/evolution.hpp>
#include <ono/sea/solitons_in.hpp>

#include "tests/solve/support.hpp"

namespace rough_data_test {
using namespace support;

constexpr ono::Line window{-10, 5};
constexpr auto by_formula = ono::SolveMethod::explicit_formula;
constexpr auto by_steps = ono::SolveMethod::time_stepping;
const Function tall_box = [](double x) { return std::abs(x) <= 1 ? 2 : 0; };

void expect_values(const Function& u, const std::vector<std::pair<double, double>>& values, double error) {
  for (const auto& [x, value] : values) {
    EXPECT_NEAR(u(x), value, error) << "at x = " << x;
  }
}

TEST(RoughData, ABoxHasItsKnownValuesAndIsItselfAtTheStart) {
  const auto u = ono::solve(window, tall_box, {.until = 1, .tolerance = 1e-7});
  EXPECT_EQ(u.method(), by_formula);
  expect_values(
      u,
      {{-10, -0.0945404}, {-5, -0.2581413}, {-1, 1.5346551}, {0, 1.9315629}, {1, 0.7808946}, {5, 0.0255391}},
      2e-7);
  for (const double x : {-3.0, -1 - 1e-15, -1.0, 0.3, 1.0, 1 + 1e-15}) {
    EXPECT_EQ(u(x, 0), tall_box(x));
  }
  EXPECT_NEAR(u.invariants(1).mass, 4, 1e-12);
  EXPECT_NEAR(u.invariants(1).momentum, 4, 1e-12);
  EXPECT_TRUE(std::isnan(u.invariants(1).energy));
  EXPECT_LE(u.grid().size(), 1025);
}

TEST(SlowRoughData, MayBeSingularBackwardsAndInPhysicalUnits) {
  // The plain problem in the mirror, in units of 200 m and in a current.
  const auto place = [](double y, double t) { return 3000 + 1.2 * t - 200 * y; };
  const double until = -0.25 * 200 * 200 / 30;
  const double height = 30 / (-0.036 * 200);
  const auto data = [&](double x) {
    return std::abs(x - 3000) < 200 ? height * std::pow(std::abs(x - 3000) / 200, -1.0 / 3) : 0;
  };
  const auto u = ono::solve(ono::Line{1500, 3500}, data, {.until = until, .tolerance = 1e-7},
                            ono::BenjaminOno{1.2, -0.036, 30});
  expect_values([&](double y) { return u(place(y, until)) / height; },
                {{-2, -0.4610619}, {0, 1.9731281}, {1, 0.4040695}}, 3e-7);
  EXPECT_GT(u.spacing(), 0.1);
}

TEST(RoughData, OutsideL2AreRefusedForThat) {
  const auto error = caught<ono::AccuracyError>([] {
    ono::solve(window, [](double x) { return tall_box(x) / std::sqrt(std::abs(x - 0.25)); }, {.until = 1});
  });
  EXPECT_THAT(
      error.what(),
      testing::HasSubstr(
          "not square-integrable, as far as rounding lets one see: they grow like |x - a|^-0.5 at a = 0.25"));
  EXPECT_EQ(error.reason(), ono::Refusal::rough_data);
}

TEST(SlowRoughData, GiveTheSameByTheFormulaAndByFilteredSteps) {
  const Function pieces = [](double x) {
    return std::max(1.5 - 2 * std::abs(x + 2), 0.0) - (x > 0 && x < 1.3 ? std::cos(x) : 0);
  };
  const auto exact = ono::solve(window, pieces, {.tolerance = 1e-8, .times = {0.7, 2}, .method = by_formula});
  const auto u = ono::solve(window, pieces, {.tolerance = 1e-4, .times = {0.7, 2}, .method = by_steps});
  for (const double t : u.times()) {
    expect_kept(u,
                distance([&](double x) { return u(x, t); }, [&](double x) { return exact(x, t); }, -10, 5) /
                    distance(pieces, zero, -10, 5));
    EXPECT_NEAR(u.invariants(t).momentum, exact.invariants(t).momentum, 1e-3);
  }
}

TEST(SlowRoughData, ABoxUnderKdVHasItsKnownValues) {
  const auto u = ono::solve(window, tall_box, {.until = 0.25, .tolerance = 1e-5}, ono::KdV{});
  expect_values(u, {{-5, 0.0116500}, {0, 1.8347636}, {1, 0.8028481}}, 1e-5);
}

// Rayleigh's damping only changes the height, if the nonlinearity grows as fast as that falls.
TEST(SlowRoughData, TakeAddedTerms) {
  const ono::Varying growing{[](double t) { return std::exp(0.3 * t); }};
  const auto u = ono::solve(window, tall_box, {.until = 1, .tolerance = 1e-4}, ono::Damping{0.3}, growing);
  const auto plain = ono::solve(window, tall_box, {.until = 1, .tolerance = 1e-7});
  expect_kept(u, distance(
                     u, [&](double x) { return std::exp(-0.3) * plain(x); }, -10, 5) /
                     std::sqrt(8));
  EXPECT_NEAR(u.invariants(1).momentum, 4 * std::exp(-0.6), 1e-3);
}

// Without nonlinearity, û = ĝ (exp(ik³t) − 1)/ik³.
TEST(SlowRoughData, ASourceMayJumpInX) {
  const auto u = ono::solve(ono::Line{-20, 20}, zero, {.until = 5, .tolerance = 1e-4}, ono::KdV{0, 0},
                            ono::Forcing{[](double x, double) { return tall_box(x) / 20; }});
  const Function exact = [](double x) {
    double sum = 0;
    for (double k = 2.5e-4; k < 40; k += 5e-4) {
      // The free waves of larger k have long left.
      const double free = std::exp(-std::pow(k / 4, 16)) * std::sin(k * x + 5 * k * k * k);
      sum += 1e-4 / pi * std::sin(k) / std::pow(k, 4) * (free - std::sin(k * x));
    }
    return sum;
  };
  const double norm = std::sqrt(2 * u.invariants(5).momentum);
  double squares = 0;
  for (double x = -19.75; x < 20; x += 0.5) {
    squares += 0.5 * std::pow(u(x) - exact(x), 2);
  }
  expect_kept(u, std::sqrt(squares) / norm);
}

TEST(SlowRoughData, AStepInSamplesStaysAStep) {
  ono::Samples samples;
  for (double x = -3.99; x < 4; x += 0.02) {
    samples.x.push_back(x);
    samples.u.push_back(tall_box(x));
  }
  const auto u = ono::solve(window, samples, {.until = 1});
  EXPECT_EQ(u.tolerance(), 1e-6);
  expect_values(u, {{-10, -0.0945404}, {0, 1.9315629}}, 2e-6);
  EXPECT_NEAR(u(0.999, 0), 2, 1e-12);
  EXPECT_THAT(u.warnings(), testing::ElementsAre(testing::HasSubstr("jump at x = -1 and at x = 1")));
}

TEST(SlowRoughData, AreHandedOnTimeAfterTimeByTheMethodsThatSuitEach) {
  const Function hump = [](double x) { return 3 * gaussian(x); };
  ono::Evolution run(ono::Line{-100, 400}, hump, {.times = {0.01, 0.1, 1000}});
  std::vector<ono::Solution> all;
  while (!run.is_done()) {
    if (const auto u = run.advance()) {
      all.push_back(*u);
    }
  }
  ASSERT_EQ(all.size(), 4U);
  EXPECT_NEAR(all[2](0.5), ono::solve(window, hump, {.until = 0.1, .tolerance = 1e-8})(0.5), 1e-5);
  EXPECT_EQ(all[3].method(), by_formula);
  expect_values(all[3], {{-100, -0.0511532239}, {0, -0.0187982575}, {300, 0.0079461356}, {320, 0.0358285774}},
                1e-7);
  EXPECT_NEAR(all[3].invariants(1000).energy, 9 * std::sqrt(pi / 3) - 9, 1e-5);
}

TEST(SlowLateTimes, ShowANarrowSolitonInAWideWindow) {
  const ono::SolitaryWave wave = ono::solitons_in(ono::Line{-2, 2}, tall_box).at(0);
  EXPECT_NEAR(wave.speed, 0.155166, 1e-4);
  for (const double tolerance : {1e-2, 1e-6}) {
    const auto u = ono::solve(ono::Line{-500, 2e5}, tall_box, {.until = 1e6, .tolerance = tolerance});
    const ono::Vector<double> x = u.grid();
    ono::Index crest = 0;
    EXPECT_NEAR(u.values(x, 1e6).maxCoeff(&crest), 4 * 0.155166, 0.01);
    EXPECT_NEAR(x[crest], 155166, 2);
  }
}

TEST(SlowRoughData, OnACircleAreSentToTheLine) {
  EXPECT_THAT(
      [] {
        ono::solve(ono::Circle{-5, 5}, tall_box, {.until = 0.01});
      },
      refuses<ono::AccuracyError>("on a Line they leave"));
}

TEST(RoughData, AreAsQuickFarFromTheOrigin) {
  const auto around = [](double centre) {
    return ono::solve(ono::Line{centre - 10, centre + 5},
                      [=](double x) { return std::abs(x - centre) <= 1 ? 2 : 0; },
                      {.until = 1, .max_work = 1e6})(centre);
  };
  EXPECT_NEAR(around(1e5), around(0), 1e-5);
}

TEST(SlowRoughData, KeepWhatAWavePacketDoesToTheLongWaves) {
  const auto data = [](double x) {
    return (std::abs(x) <= 1 ? 1 : 0) + 3 * std::exp(-4 * x * x) * std::cos(70 * x);
  };
  const auto by = [&](ono::SolveMethod method) {
    return ono::solve(ono::Line{-4, 4}, data, {.until = 1, .tolerance = 1e-3, .method = method});
  };
  EXPECT_NEAR(by(ono::SolveMethod::time_stepping)(0.5), by(ono::SolveMethod::explicit_formula)(0.5), 5e-4);
}

// Burgers's equation, by the transform of Cole and Hopf.
TEST(RoughData, AreSmoothedByViscosityAlone) {
  const auto u = ono::solve(
      ono::Line{-10, 5}, [](double x) { return std::abs(x) <= 1 ? 1 : 0; }, {.until = 1, .tolerance = 1e-4},
      ono::KdV{.dispersion = 1e-9}, ono::Damping{1, 2});
  double moment = 0;
  double sum = 0;
  for (int j = -20'000; j <= 20'000; ++j) {
    const double y = j / 1000.0;
    const double kernel = std::exp(-y * y / 4 - std::clamp(y, -1.0, 1.0) / 2);
    moment -= y * kernel;
    sum += kernel;
  }
  EXPECT_NEAR(u(0.0), moment / sum, 1e-4);
}

TEST(Sources, AreSeenBetweenTwoBreakTimes) {
  const ono::Forcing pulse{
      [](double x, double t) { return t > 9.5 && t < 9.501 ? 1000 * std::exp(-x * x) : 0; }};
  const auto u = ono::solve(
      ono::Line{-10, 5}, [](double x) { return std::exp(-x * x); },
      {.until = 10, .tolerance = 1e-2, .break_times = {9.5, 9.501}}, pulse);
  EXPECT_THAT(u.warnings(), testing::IsEmpty());
}

}  // namespace rough_data_test
