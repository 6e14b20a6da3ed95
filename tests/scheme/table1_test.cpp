#include <array>
#include <cstddef>

#include "examples/paper.hpp"
#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace table1_test {

// E for the first four meshes, from an independent NumPy implementation iterated to convergence.
constexpr std::array<std::array<double, 2>, 4> converged_errors{
    {{0.023504, 0.10723}, {0.0064528, 0.022155}, {0.0045796, 0.0072073}, {0.0044461, 0.0054807}}};

class SlowTable1 : public testing::TestWithParam<std::size_t> {};

TEST_P(SlowTable1, ThePapersRuleGivesThePublishedFigures) {
  const paper::Row& row = paper::table.at(GetParam());
  auto scheme = paper::literal_scheme(row.elements);
  const auto figures = paper::run(scheme);
  for (std::size_t k = 0; k < figures.size(); ++k) {
    EXPECT_NEAR(figures[k].error / row.published[k].error, 1, 0.015);
    EXPECT_NEAR(figures[k].norm / row.published[k].norm, 1, 0.02);
  }
}

TEST_P(SlowTable1, TheDefaultSolverGivesTheConvergedErrors) {
  support::Paper scheme(paper::domain(paper::table.at(GetParam()).elements));
  auto state = scheme.project(paper::two_solitons.at(0));
  for (std::size_t k = 0; k < paper::times.size(); ++k) {
    scheme.advance(state, {.until = paper::times[k], .max_step = paper::step(scheme.spacing())});
    EXPECT_NEAR(paper::error(scheme, state) / converged_errors.at(GetParam())[k], 1, 0.01);
  }
}

INSTANTIATE_TEST_SUITE_P(Meshes, SlowTable1, testing::Range<std::size_t>(0, converged_errors.size()));

}  // namespace table1_test
