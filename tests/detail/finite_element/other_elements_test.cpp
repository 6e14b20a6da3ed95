#include "tests/support/operators.hpp"

namespace other_elements_test {
using namespace support;

TEST(SlowHilbertPolicies, AgreeForQuinticElements) {
  expect_same_operators<ono::Hermite5>(ono::AffineWeight{});
}

TEST(SlowHilbertPolicies, AgreeForSplinesOfEvenDegree) {
  expect_same_operators<ono::BSpline<2>>(wavy);
}

TEST(SlowHilbertPolicies, AgreeForSplinesOfOddDegree) {
  expect_same_operators<ono::BSpline<7>>(ono::AffineWeight{});
}

}  // namespace other_elements_test
