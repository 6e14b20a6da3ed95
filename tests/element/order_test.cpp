#include <vector>

#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace order_test {
using namespace support;

template <class Element>
class SlowElement : public testing::Test {};

using Elements = testing::Types<ono::Hermite3, ono::Hermite5, ono::BSpline<2>, ono::BSpline<3>,
                                ono::BSpline<4>, ono::BSpline<5>, ono::BSpline<6>, ono::BSpline<7>>;
TYPED_TEST_SUITE(SlowElement, Elements, );

// Hermite elements lose one order to the dispersive term, and converge unevenly. Splines lose none, and
// on meshes this coarse gain a little.
TYPED_TEST(SlowElement, ConvergesAtItsOrderInSpace) {
  const int order = TypeParam::unknowns_per_node == 1 ? TypeParam::degree + 1 : TypeParam::degree;
  const ono::PeriodicWave gentle{.speed = 0.25, .period = 30};
  const std::vector<int> counts{48, 64, 80, 96, 128};
  std::vector<double> errors;
  for (const int count : counts) {
    ono::Galerkin<TypeParam, ono::GaussCollocation<3>> scheme(wave_domain(count));
    errors.push_back(error_of_run(scheme, gentle, {.until = 10, .max_step = 0.1}));
  }
  EXPECT_THAT(ono::fitted_order(counts, errors),
              testing::AllOf(testing::Gt(order - 0.2), testing::Lt(order + 1.2)));
}

TYPED_TEST(SlowElement, CarriesASolitonAlongTheWeightedLine) {
  const ono::Index elements = 480 / TypeParam::unknowns_per_node;
  ono::Galerkin<TypeParam, ono::GaussCollocation<3>> scheme(ono::TruncatedLine{-60, 60, elements});
  const ono::Soliton soliton{0.5, -2};
  const auto state = run(scheme, soliton, {.until = 8, .max_step = 0.25});
  EXPECT_LT(ono::trapezoid_error_norms(scheme, state, soliton.at(8), -20, 20, 200).relative_l2, 1e-3);
}

}  // namespace order_test
