#include "tests/support/schemes.hpp"
#include "tests/support/terms.hpp"

namespace absorbing_test {
using namespace support;
using Open = ono::Galerkin<ono::Rational, ono::GaussCollocation<4>, ono::Absorbing>;

double trough(double x) {
  return -std::exp(-x * x / 2);
}

/// The solution at t = 20, on a circle so long that next to nothing comes back.
const Function& radiation() {
  static const Function solution = [] {
    const auto scheme = std::make_shared<Exponential>(ono::Periodic{-1024, 1024, 10240});
    auto state = scheme->project(trough);
    scheme->advance(state, {.until = 20, .tolerance = 1e-10});
    return [scheme, state](double x) { return scheme->evaluate(state, x); };
  }();
  return solution;
}

/// On [−20, 20], over ‖u₀‖.
double error_in_window(const Function& u) {
  double squares = 0;
  for (double x = -20; x <= 20; x += 0.25) {
    squares += 0.25 * std::pow(u(x) - radiation()(x), 2);
  }
  return std::sqrt(squares / std::sqrt(pi));
}

TEST(SlowAbsorbing, LetsRadiationLeave) {
  const auto error = [](auto scheme) {
    auto state = scheme.project(trough);
    scheme.advance(state, {.until = 20, .max_step = 0.02});
    return error_in_window([&](double x) { return scheme.evaluate(state, x); });
  };
  EXPECT_GT(error(Line(ono::WholeLine{0, 20, 512})), 0.03);
  EXPECT_LT(error(Open(ono::WholeLine{0, 20, 512})), 2e-5);
  EXPECT_LT(error(Open(ono::WholeLine{0, 30, 2048})), 3e-7);
  EXPECT_LT(error(Open(ono::WholeLine{0, 40, 4096})), 6e-9);
}

// If v solves the plain equation, so does (β/αL) v(x/L, βt/L²) this one. So does v(−x, −t).
TEST(SlowAbsorbing, ScalesWithTheEquationAndTheDomainAndRunsBackwards) {
  constexpr double length = 300;
  constexpr double beta = 70;
  constexpr double size = beta / (0.01 * length);
  Open scheme(ono::WholeLine{0, 20 * length, 512},
              ono::BenjaminOno{.nonlinearity = 0.01, .dispersion = beta});
  auto state = scheme.project([](double x) { return size * trough(x / length); });
  scheme.advance(state, {.until = -20 * length * length / beta, .tolerance = 1e-6});
  EXPECT_LT(error_in_window([&](double x) { return scheme.evaluate(state, -x * length) / size; }), 2e-5);
}

TEST(Absorbing, LeavesAResolvedSolitonAlone) {
  Open scheme(ono::WholeLine{0, 10, 1024});
  EXPECT_LT(error_of_run(scheme, ono::Soliton{0.5, -5}, {.until = 20, .max_step = 0.1}), 1e-12);
}

}  // namespace absorbing_test
