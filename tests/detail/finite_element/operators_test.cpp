#include "tests/support/operators.hpp"

#include "tests/support/schemes.hpp"

namespace operators_test {
using namespace support;

using Dense = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::QuadratureHilbert>;

TEST(SlowHilbertPolicies, AgreeWithoutAWeight) {
  expect_same_operators<ono::Hermite3>(ono::Unweighted{});
}

TEST(HilbertPolicies, AgreeWithThePapersWeight) {
  expect_same_operators<ono::Hermite3>(ono::AffineWeight{});
}

TEST(SlowHilbertPolicies, AgreeWithAnyWeight) {
  expect_same_operators<ono::Hermite3>(wavy);
}

TEST(SlowHilbertPolicies, AgreeAcrossSeveralTilesOfAPrimeMesh) {
  expect_same_operator<ono::Hermite3>(ono::TruncatedLine{-5, 5, 307}, ono::AffineWeight{});
  expect_same_operator<ono::Hermite3>(ono::Periodic{-5, 5, 307}, ono::Unweighted{});
}

TEST(SlowHilbertPolicies, GiveTheSameRun) {
  const ono::TruncatedLine line{-20, 20, 101};
  const ono::Soliton soliton{0.8, 12};  // It runs into the seam.
  Paper fast(line);
  Dense dense(line);
  EXPECT_LT(difference(run(fast, soliton, {.until = 10}), run(dense, soliton, {.until = 10})), 1e-10);
}

TEST(QuadratureHilbert, RefusesAMeshBeyondItsLimit) {
  EXPECT_THAT(
      [] {
        const Dense scheme(ono::Periodic{0, 1, 4097});
      },
      refuses("8194 unknowns, but its limit is 8192; use FftHilbert"));
}

TEST(QuadratureHilbert, RefusesItBeforeTabulatingAWeight) {
  using System = SystemFor<ono::Hermite3, ono::QuadratureHilbert, ono::FunctionWeight>;
  const auto unused = [](double) -> double { throw std::logic_error("the weight was evaluated"); };
  const auto making = [&] { const System system(ono::Periodic{0, 1, 4097}, {}, {}, {unused, unused}); };
  EXPECT_THAT(making, refuses("its limit is 8192"));
}

// A dense matrix of this size would take 128 GiB.
TEST(SlowFftHilbert, StepsOnAMeshFarBeyondTheDenseLimit) {
  Paper scheme(ono::TruncatedLine{-100, 100, 65521});
  const ono::Soliton soliton{0.5, 0};
  auto state = run(scheme, soliton, {.until = 0.002, .max_step = 0.001});
  EXPECT_NEAR(scheme.evaluate(state, 1.0), soliton(1.0, 0.002), 1e-8);
}

}  // namespace operators_test
