// Symbols that are not smooth are neither interpolated nor taken for a known one.

#include <ono/equation/tabulated_equation.hpp>

#include "tests/solve/support.hpp"

namespace own_symbols_test {
using namespace support;

/// Linear waves from exp(−x²/4), as a sum over k in these steps. The midpoint rule stands for the line.
Function linear_waves(const Function& symbol, double time, double step, bool on_line) {
  return [=](double x) {
    double sum = on_line ? 0 : 0.5;
    for (double k = on_line ? step / 2 : step; k < 6.5; k += step) {
      sum += std::exp(-k * k) * std::cos(k * x + k * symbol(k) * time);
    }
    return 2 / std::sqrt(pi) * step * sum;
  };
}

const Function hump = [](double x) { return gaussian(x / 2); };

TEST(OwnSymbols, ABumpBetweenTheOctavesIsNoBenjaminOno) {
  const ono::TabulatedEquation equation([](double k) { return k + 0.5 * std::exp(-50 * (k - 3) * (k - 3)); },
                                        {0, 0, 0.5});
  const auto u = ono::solve(
      ono::Circle{0, 2 * pi}, [](double x) { return 0.1 * std::cos(3 * x); }, {.until = 1}, equation);
  EXPECT_EQ(u.method(), ono::SolveMethod::time_stepping);
  EXPECT_NEAR(u(0.3), 0.037507, 1e-6);
}

TEST(SlowOwnSymbols, MayHaveANarrowBumpOrBeATable) {
  const Function bump = [](double k) { return k * k + 0.5 * std::exp(-std::pow((k - pi / 4) / 0.002, 2)); };
  const Function table = [](double k) {
    const double below = std::floor(20 * k) / 20;
    return below * below + (k - below) * (2 * below + 0.05);
  };
  for (const Function& symbol : {bump, table}) {
    const auto u =
        ono::solve(ono::Circle{-100, 100}, hump, {.until = 50}, ono::TabulatedEquation(symbol, {}));
    expect_kept(u, relative_distance(u, linear_waves(symbol, 50, pi / 100, false), -100, 100), 1e-11);
  }
}

TEST(SlowOwnSymbols, MayJumpOnALine) {
  for (const double place : {0.7, 1.0, 1.3}) {
    const Function symbol = [=](double k) { return k * k + (k > place ? 1 : 0); };
    const auto u = ono::solve(ono::Line{-20, 20}, hump, {.until = 5, .tolerance = 1e-3},
                              ono::TabulatedEquation(symbol, {}));
    expect_kept(u, distance(u, linear_waves(symbol, 5, 1e-3, true), -20, 20) / distance(hump, zero, -20, 20),
                1e-5);
  }
}

TEST(OwnSymbols, GetTheFormulaIfTheyAskForItAndAreBenjaminOnosAtEveryMode) {
  const auto solving = [](double bump) {
    const ono::TabulatedEquation equation([=](double k) { return k == 1001 ? k + bump : k; }, {0, 0, 0.5});
    return ono::solve(
        ono::Circle{0, 2 * pi}, [](double x) { return std::cos(x); },
        {.until = 1, .method = ono::SolveMethod::explicit_formula}, equation);
  };
  EXPECT_NEAR(solving(0)(1),
              ono::solve(ono::Circle{0, 2 * pi}, [](double x) { return std::cos(x); }, {.until = 1})(1),
              1e-5);
  EXPECT_THAT([&] { solving(1e-3); }, refuses("only for Benjamin-Ono"));
}

TEST(AnyEquation, IsTheEquationThatItHolds) {
  const ono::AnyEquation any(ono::GeneralisedBenjaminOno<4>{1, 2, 3});
  EXPECT_EQ(any.flux(2), 8);
  EXPECT_EQ(any.symbol(2), 5);
  EXPECT_EQ(any.degree(), 4);
  EXPECT_THAT(any.description(), testing::StartsWith("GeneralisedBenjaminOno<4>"));
  EXPECT_THAT([] { ono::AnyEquation(ono::FractionalKdV{3}); }, refuses("the order"));
  const auto u = ono::solve(ono::Circle{-15, 15}, ono::PeriodicWave{0.25, 30}.at(0), {.until = 400},
                            ono::AnyEquation(ono::BenjaminOno{}));
  EXPECT_EQ(u.method(), ono::SolveMethod::explicit_formula);
}

}  // namespace own_symbols_test
