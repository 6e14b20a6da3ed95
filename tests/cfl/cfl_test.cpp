#include <vector>

#include "examples/paper.hpp"
#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace cfl_test {
using namespace support;

TEST(NoCflCheck, AllowsAnyStep) {
  const Paper scheme(wave_domain(8));
  EXPECT_EQ(scheme.longest_step(scheme.project(wave.at(0))), infinity);
}

TEST(AdvectiveCfl, LimitsTheCourantNumber) {
  ono::Galerkin<ono::Fourier, ono::AdvectiveCfl> scheme(ono::Periodic{0, 2 * pi, 16},
                                                        ono::AdvectiveCfl{.courant = 0.25});
  auto state = scheme.project([](double x) { return -2 * std::cos(x); });
  const auto start = state;
  const double longest = 0.25 * (2 * pi / 16) / 2;
  EXPECT_NEAR(scheme.longest_step(state), longest, 1e-14);

  const auto error = caught<ono::CflError>([&] { scheme.step(state, 1.01 * longest); });
  EXPECT_NEAR(error.suggested_step(), longest, 1e-14);
  EXPECT_TRUE(same_bits(state, start));
  scheme.step(state, error.suggested_step());

  auto previous = state;
  scheme.advance(state, {.until = 1, .tolerance = 0.5}, [&](const ono::State& now) {
    EXPECT_LE(now.time - previous.time, scheme.longest_step(previous) * (1 + 1e-12));
    previous = now;
  });
}

TEST(AdvectiveCfl, ChecksTheDefaultStepToo) {
  ono::Galerkin<ono::Fourier, ono::AdvectiveCfl> scheme(wave_domain(48), ono::AdvectiveCfl{.courant = 0.1});
  EXPECT_THROW(run(scheme, wave, {.until = 1}), ono::CflError);
}

/// The paper's iteration, which hands out each iterate w^ℓ − uⁿ.
struct Recording {
  std::vector<ono::Vector<double>>* iterates;

  ono::SolverResult solve(ono::FixedPointProblem<double>& problem, ono::Vector<double>& x) const {
    for (int l = 0; l < 4; ++l) {
      iterates->emplace_back(2 * x);  // x leads to the mean of uⁿ and w.
      problem.map(iterates->back() / 2, x);
    }
    return {.converged = true, .iterations = 4};
  }
};

using Theorem = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::TheoremCfl, Recording>;

TEST(TheoremCfl, IsTheConditionOfTheLemma) {
  const Theorem scheme(paper::domain(128));
  const auto state = scheme.project(paper::two_solitons.at(0));
  const double l = 7 - std::sqrt(42);
  const double expected = std::pow(scheme.spacing(), 1.5) * l * (1 - l) /
                          ((7 - l) * 2 * std::sqrt(2 * 1200) * scheme.weighted_norm(state));
  EXPECT_NEAR(scheme.longest_step(state) / expected, 1, 1e-13);
  EXPECT_GT(paper::step(scheme.spacing()) / expected, 1e4);
  EXPECT_THAT([] { Theorem(paper::domain(8), ono::TheoremCfl{1}); }, refuses("must be in (0, 1)"));
}

TEST(TheoremCfl, MakesTheIterationContractAndBoundsTheNewSolution) {
  for (const double contraction : {0.1, ono::TheoremCfl{}.contraction, 0.9}) {
    const ono::TheoremCfl cfl{contraction};
    std::vector<ono::Vector<double>> iterates;
    Theorem scheme(ono::TruncatedLine{-4, 4, 16}, Recording{&iterates}, cfl);
    auto state = scheme.project(box, {-1, 1});
    const auto start = state;
    const double longest = scheme.longest_step(state);
    EXPECT_THROW(scheme.step(state, 1.01 * longest), ono::CflError);
    scheme.step(state, longest);

    const auto change = [&](std::size_t l) {
      auto update = start;
      update.coefficients = iterates.at(l + 1) - iterates.at(l);
      return scheme.weighted_norm(update);
    };
    EXPECT_GT(change(2), 0);
    EXPECT_LE(change(1), contraction * change(0));
    EXPECT_LE(change(2), contraction * change(1));
    EXPECT_LE(scheme.weighted_norm(state), cfl.growth() * scheme.weighted_norm(start));
  }
}

}  // namespace cfl_test
