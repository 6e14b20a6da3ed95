#include <array>
#include <utility>

#include <ono/detail/finite_element/circulant.hpp>
#include <ono/detail/finite_element/space.hpp>
#include <ono/element/bspline.hpp>
#include <ono/element/hermite3.hpp>

#include "tests/support/support.hpp"

namespace shape_test {
using namespace support;

template <class Element>
void check(ono::Index elements = 8) {
  const ono::detail::Mesh<double> mesh(ono::Periodic{0, 1, elements});
  ono::detail::mass_condition(ono::detail::Space<double, Element>(mesh));
}

struct Swapped : ono::Hermite3 {
  template <class Real>
  static std::array<Real, 4> shape(const Real& y) {
    auto values = ono::Hermite3::shape(y);
    std::swap(values[1], values[2]);
    return values;
  }
};

struct Kinked : ono::BSpline<2> {
  template <class Real>
  static std::array<Real, 3> shape(const Real& y) {
    return {0, 1 - y, y};
  }
};

struct Understated : ono::Hermite3 {
  static constexpr int degree = 2;
};

struct Redundant : ono::Hermite3 {
  template <class Real>
  static std::array<Real, 4> shape(const Real& y) {
    const auto values = ono::Hermite3::shape(y);
    return {values[0], values[0], values[2], values[2]};
  }
};

TEST(UsersElement, IsRefusedWithItsFault) {
  EXPECT_THAT([] { check<Swapped>(); }, refuses("makes the basis jump"));
  EXPECT_THAT([] { check<Kinked>(); }, refuses("makes the basis have a kink"));
  EXPECT_THAT([] { check<Understated>(); }, refuses("not a polynomial of degree 2"));
  EXPECT_THAT([] { check<Redundant>(); }, refuses("linearly dependent"));
}

TEST(BSpline, HasTheKnownValuesAtItsKnots) {
  using testing::DoubleEq;
  EXPECT_THAT(ono::BSpline<3>::shape(0.0),
              testing::ElementsAre(DoubleEq(1.0 / 6), DoubleEq(4.0 / 6), DoubleEq(1.0 / 6), 0));
  EXPECT_DOUBLE_EQ(ono::BSpline<7>::shape(0.0)[3], 2416.0 / 5040);  // An Eulerian number over 7!.
}

TEST(BSpline, NeedsAMeshAsLongAsItsSupport) {
  EXPECT_NO_THROW(check<ono::BSpline<11>>(12));
  EXPECT_THAT([] { check<ono::BSpline<11>>(11); }, refuses("needs at least 12"));
}

}  // namespace shape_test
