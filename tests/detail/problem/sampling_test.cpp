// What is known of a problem before it is run.

#include <gmock/gmock.h>

#include <ono/detail/problem/from_policies.hpp>
#include <ono/detail/problem/pulses.hpp>
#include <ono/detail/problem/spectrum.hpp>
#include <ono/detail/solve/line/line_content.hpp>
#include <ono/ono.hpp>

namespace sampling_test {

using namespace ono::detail;
using ono::detail::Function;

Spectrum spectrum_of(const std::function<double(double)>& f, double half) {
  return {f, {-half, half}, Function(f, scan_of({-half, half}, 511, {}), 1e-10, 1000), {}, 1e-8};
}

TEST(Spectrum, OfABoxIsItsSincAndIsRough) {
  const Spectrum box = spectrum_of([](double x) { return std::abs(x) < 1 ? 1 : 0; }, std::numbers::pi);
  EXPECT_TRUE(box.is_rough(1e-3));
  EXPECT_NEAR(box.modes(50)[49].real(), -std::sin(49) / 49 / std::numbers::pi, 1e-14);
}

TEST(Spectrum, OfAHumpThatNoGridHoldsIsNotRough) {
  const auto hump = [](double x) { return std::exp(-std::pow(x * 1e7, 2)); };
  const Spectrum needle(hump, {-1, 1}, Function(hump, scan_of({-1, 1}, 511, {0}), 1e-10, 1000), {}, 1e-8);
  EXPECT_GT(needle.count_for(1e-3), most_unknowns);
  EXPECT_FALSE(needle.is_rough(1e-3));
}

TEST(Spectrum, SeesARippleThatItsFirstSamplesAlias) {
  const Spectrum ripple =
      spectrum_of([](double x) { return std::sin(x) + 1e-6 * std::sin(4320 * x); }, std::numbers::pi);
  EXPECT_EQ(ripple.count_for(1e-8), 4321);
}

TEST(Pulses, AreJumpsKinksAndPeaksOfTheCurvature) {
  const auto g = [](double t) {
    return (t > 2.5 ? 1 : 0) + std::abs(t - 4.2) + std::exp(-std::pow((t - 7) / 0.01, 2));
  };
  const std::vector<Pulse> pulses = pulses_of(Function(g, scan_of({0, 10}, 416, {}), 1e-8, 416), 1e-6);
  const auto has = [&](double time, double least, double most, bool is_jump) {
    return std::any_of(pulses.begin(), pulses.end(), [=](const Pulse& pulse) {
      return std::abs(pulse.time - time) <= most + 1e-6 && pulse.width >= least && pulse.width <= most &&
             pulse.is_jump == is_jump;
    });
  };
  EXPECT_TRUE(has(2.5, 0, 0, true));
  EXPECT_TRUE(has(4.2, 0, 0, false));
  EXPECT_TRUE(has(7, 1e-3, 2e-2, false));
  EXPECT_LE(pulses.size(), 6U);
}

TEST(LineContent, HoldsThePathOfASolitonWhateverTheWindow) {
  for (const ono::Line line : {ono::Line{30, 30}, ono::Line{-5, 5}}) {
    const Problem problem =
        problem_of(line, ono::KdVSoliton{1, -20}.at(0), checked_options({.until = 50}, 1e-6), ono::KdV{});
    const TimeDependence times(problem, places_on_line);
    const LineContent content(problem, times);
    EXPECT_THAT(content.extent.from, testing::AllOf(testing::Gt(-60), testing::Lt(-35)));
    EXPECT_THAT(content.extent.to, testing::AllOf(testing::Gt(45), testing::Lt(80)));
    EXPECT_NEAR(content.mass, 12, 0.1);
  }
}

TEST(LineContent, FindsTheLevelsAndTheFrontOfABore) {
  const Problem problem = problem_of(
      ono::Line{0, 1}, [](double x) { return 1 - std::tanh(x - 300); }, checked_options({.until = 1}, 1e-6));
  const TimeDependence times(problem, places_on_line);
  const LineContent content(problem, times);
  EXPECT_EQ(content.levels.of_data.left, 2);
  EXPECT_EQ(content.levels.of_data.right, 0);
  EXPECT_NEAR(content.levels.front.value_or(0), 300, 1e-9);
  EXPECT_THAT(content.data->corners, testing::IsEmpty());
}

}  // namespace sampling_test
