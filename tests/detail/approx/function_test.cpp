// The one approximation of users' functions.

#include <gmock/gmock.h>

#include <ono/detail/approx/composed.hpp>
#include <ono/detail/approx/function.hpp>
#include <ono/detail/base/roots.hpp>

namespace function_test {

using ono::detail::Function;
using ono::detail::scan_of;

Function look_at(const std::function<double(double)>& f, const std::vector<double>& named = {}) {
  return {f, scan_of({-3.1, 4.3}, 32, named), 1e-10, 1000};
}

TEST(Function, HoldsASmoothFunctionAndItsIntegral) {
  const Function f = look_at([](double x) { return std::cos(40 * x); });
  const ono::detail::Piecewise integral = f.integrals();
  for (double x = -3.1; x < 4.3; x += 0.0137) {
    EXPECT_NEAR(f(x), std::cos(40 * x), 1e-9);
    EXPECT_NEAR(integral(x), (std::sin(40 * x) + std::sin(124)) / 40, 1e-11);
  }
  EXPECT_NEAR(f.norm * f.norm, 3.7 + (std::sin(344) + std::sin(248)) / 160, 1e-10);
  EXPECT_LE(f.error, 1e-10);
  EXPECT_THAT(f.corners, testing::IsEmpty());
}

TEST(Function, FindsJumpsToTheLastBitWithOrWithoutTheirNames) {
  const auto box = [](double x) { return x >= -1 && x <= 0.7 ? 2 + x : 0; };
  for (const Function& f : {look_at(box), look_at(box, {-1, 0.7})}) {
    ASSERT_EQ(f.corners.size(), 2U);
    EXPECT_EQ(f.corners[0].place, std::nextafter(-1.0, -2.0));
    EXPECT_EQ(f.corners[1].place, 0.7);
    EXPECT_NEAR(f.corners[1].jump, 2.7, 1e-14);
    for (const double x : {std::nextafter(-1.0, -2.0), -1.0, 0.7, std::nextafter(0.7, 1.0)}) {
      EXPECT_NEAR(f(x), box(x), 1e-14);
    }
  }
}

TEST(Function, FindsKinksAndSingularitiesWhereverTheyAre) {
  for (double place = -2; place < 3; place += 0.25) {
    const Function kink = look_at([=](double x) { return std::abs(x - place) + std::sin(x); });
    ASSERT_EQ(kink.corners.size(), 1U) << place;
    EXPECT_NEAR(kink.corners[0].place, place, 1e-5);
    EXPECT_FALSE(kink.has_jumps());
    const Function spike = look_at([=](double x) { return std::pow(std::abs(x - place), -0.3); });
    ASSERT_EQ(spike.corners.size(), 1U) << place;
    EXPECT_NEAR(spike.corners[0].place, place, 1e-13);
    EXPECT_NEAR(spike.corners[0].growth, 0.3, 1e-3);
  }
}

TEST(Function, ClimbsAHumpOfWhichItSeesOnlyTheFoot) {
  for (double place = -2; place < 3; place += 0.1713) {
    const Function f = look_at([=](double x) { return std::exp(-std::pow((x - place) / 1e-3, 2)); });
    EXPECT_NEAR(f(place), 1, 1e-8);
    EXPECT_THAT(f.corners, testing::IsEmpty());
    EXPECT_LT(f.spacing(1e-6 * f.norm, f.whole()), 1e-3);
  }
}

TEST(Function, ResolvesANamedHumpOfAnyWidth) {
  const auto needle = [](double x) { return 1 + (x - 0.4) * 1e8 * std::exp(-std::pow((x - 0.4) * 1e8, 2)); };
  EXPECT_NEAR(look_at(needle, {0.4})(0.4 + 1e-8), 1 + std::exp(-1), 1e-4);
}

TEST(Function, SaysHowFarItIsOffWhenItGivesUp) {
  const auto buzz = [](double x) { return 1 + 1e-3 * std::sin(1e6 * x); };
  const Function f = look_at(buzz);
  double squares = 0;
  for (double x = -3.1; x < 4.3; x += 1e-3) {
    squares += 1e-3 * std::pow(f(x) - buzz(x), 2);
  }
  EXPECT_THAT(f.error / (std::sqrt(squares) / f.norm), testing::AllOf(testing::Gt(0.2), testing::Lt(3)));
}

TEST(Function, TakesNoRoundingOfXForRoughness) {
  const Function f([](double x) { return std::exp(-std::pow(x - 1e9, 2)); },
                   scan_of({1e9 - 9, 1e9 + 9}, 32, {}), 1e-13, 1000);
  EXPECT_THAT(f.corners, testing::IsEmpty());
  EXPECT_LT(f.pieces(), 64);
}

TEST(Roots, AreFoundOrLieAtAnEnd) {
  const auto f = [](double x) { return x * x - 2; };
  EXPECT_NEAR(ono::detail::root_between(f, 0, 5, 0), std::sqrt(2), 1e-15);
  EXPECT_EQ(ono::detail::root_between(f, 2, 5, 0), 2);
  EXPECT_EQ(ono::detail::root_between(f, 0, 1, 0), 1);
  EXPECT_NEAR(ono::detail::scale_between(f, 1e-20, 1e20), std::sqrt(2), 0.02);
}

TEST(Composed, CallsItsFunctionOnceForAllPoints) {
  int calls = 0;
  const auto square = ono::Vectorised::on_arrays([&](std::span<double> x) {
    ++calls;
    std::for_each(x.begin(), x.end(), [](double& point) { point *= point; });
  });
  std::vector<double> x{1, 2, 3};
  ono::detail::composed(
      square, [](double point, double u) { return u - point; }, [](double point) { return point + 10; })
      .replace(x);
  EXPECT_THAT(x, testing::ElementsAre(120, 142, 166));
  EXPECT_EQ(calls, 1);
}

}  // namespace function_test
