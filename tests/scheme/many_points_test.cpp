#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace many_points_test {
using namespace support;

// The data are rough, so that the finest modes count.
TEST(ManyPoints, AgreeToRoundingWithOneAtATime) {
  const auto expect_same = [](const auto& scheme) {
    const auto state = scheme.project(box, {-1, 1});
    const ono::Vector<double> x = ono::Vector<double>::LinSpaced(301, -45, 45);
    const auto values = scheme.evaluate(state, x);
    const auto slopes = scheme.derivative(state, x);
    const auto transforms = scheme.hilbert(state, x);
    for (ono::Index j = 0; j < x.size(); ++j) {
      EXPECT_NEAR(values[j], scheme.evaluate(state, x[j]), 2e-13);
      EXPECT_NEAR(slopes[j], scheme.derivative(state, x[j]), 1e-11);
      EXPECT_NEAR(transforms[j], scheme.hilbert(state, x[j]), 2e-13);
    }
    const ono::Vector<double> spoilt = ono::Vector<double>::Constant(200, support::nan);
    EXPECT_THAT([&] { scheme.evaluate(state, spoilt); }, refuses("must be finite"));
  };
  expect_same(Spectral(wave_domain(255)));
  expect_same(Line(ono::WholeLine{0.5, 4, 256}));
}

}  // namespace many_points_test
