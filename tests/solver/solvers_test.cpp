#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace solvers_test {
using namespace support;

using WithPicard = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::GLQuad<7, 8>, ono::Picard>;
using WithNewton = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::Newton>;

constexpr ono::Soliton soliton{0.6, 0};

template <class Domain>
void expect_agreement(const Domain& domain) {
  Paper anderson(domain);
  WithPicard picard(domain);
  WithNewton newton(domain);
  const auto expected = run(picard, soliton, {.until = 0.8});
  EXPECT_LT(difference(run(anderson, soliton, {.until = 0.8}), expected), 1e-13);
  EXPECT_LT(difference(run(newton, soliton, {.until = 0.8}), expected), 1e-13);
}

TEST(Solvers, AgreeWhereTheyConverge) {
  expect_agreement(ono::TruncatedLine{-16, 16, 24});
  expect_agreement(ono::Periodic{-16, 16, 24});
}

TEST(SlowNewton, ConvergesAtAStepAtWhichPicardThrows) {
  const ono::Periodic circle{-16, 16, 128};
  const double dt = 6;
  WithPicard picard(circle);
  WithNewton newton(circle);
  const auto start = picard.project(soliton.at(0));
  auto state = start;
  EXPECT_THROW(picard.step(state, dt), ono::ConvergenceError);
  newton.step(state, dt);

  // Only a true solution of the step conserves Q₂.
  EXPECT_NEAR(newton.invariants(state).momentum / newton.invariants(start).momentum, 1, 1e-12);
  EXPECT_GT(difference(state, start), 0.5);
}

TEST(SlowAnderson, NeedsFewerIterationsThanPicard) {
  const ono::Periodic circle{-16, 16, 128};
  Paper anderson(circle);
  WithPicard picard(circle);
  auto first = anderson.project(soliton.at(0));
  auto second = first;
  EXPECT_LT(anderson.advance(first, {.until = 12, .max_step = 1.2}).iterations,
            0.75 * static_cast<double>(picard.advance(second, {.until = 12, .max_step = 1.2}).iterations));
}

TEST(Solvers, StopSoonerGivenATolerance) {
  Paper exact(wave_domain(32));
  Paper loose(wave_domain(32), ono::Anderson{.tolerance = 1e-6});
  auto first = exact.project(wave.at(0));
  auto second = first;
  EXPECT_LT(2 * loose.step(second, 0.2).iterations, exact.step(first, 0.2).iterations);
  EXPECT_LT(difference(second, first), 2e-6);
}

TEST(Solvers, RefuseBadOptions) {
  const ono::Periodic circle = wave_domain(8);
  EXPECT_THAT([&] { WithPicard(circle, ono::Picard{.tolerance = -1}); }, refuses("tolerance is -1"));
  EXPECT_THAT([&] { Paper(circle, ono::Anderson{.max_iterations = 0}); }, refuses("max_iterations is 0"));
  EXPECT_THAT([&] { Paper(circle, ono::Anderson{.depth = 17}); }, refuses("depth of Anderson is 17"));
  EXPECT_THAT([&] { WithNewton(circle, ono::Newton{.krylov_dimension = 0}); }, refuses("krylov_dimension"));
}

/// Claims success for a result that is no number.
struct Liar {
  ono::SolverResult solve(ono::FixedPointProblem<double>&, ono::Vector<double>& x) const {
    x[0] = support::nan;
    return {.converged = true, .iterations = 1};
  }
};

TEST(Solvers, CannotPassNanOffAsASuccess) {
  ono::Galerkin<ono::Fourier, Liar> scheme(wave_domain(8));
  auto state = scheme.project(wave.at(0));
  EXPECT_THROW(scheme.step(state, 0.1), ono::ConvergenceError);
  EXPECT_TRUE(state.coefficients.allFinite());
}

/// Iterates into a vector of its own that has no size yet, or else into x itself.
struct Careless {
  bool in_place = false;

  ono::SolverResult solve(ono::FixedPointProblem<double>& problem, ono::Vector<double>& x) const {
    for (int k = 0; k < 30; ++k) {
      ono::Vector<double> image;
      problem.sweep(x, in_place ? x : image);
      x = image;
    }
    return {.converged = true, .iterations = 30};
  }
};

TEST(Solvers, MayBringTheirOwnVectorsButNotSweepInPlace) {
  ono::Galerkin<ono::Fourier, Careless> own(wave_domain(8));
  ono::Galerkin<ono::Fourier, Careless> in_place(wave_domain(8), Careless{.in_place = true});
  ono::Galerkin<ono::Fourier> standard(wave_domain(8));
  EXPECT_LT(difference(run(own, wave, {.until = 1}), run(standard, wave, {.until = 1})), 1e-14);
  EXPECT_THAT([&] { run(in_place, wave, {.until = 1}); }, refuses("another vector for the image"));
}

}  // namespace solvers_test
