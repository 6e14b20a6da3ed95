// Structs that have gained fields are still taken apart and put together as they were released.

#include <ono/io/read_samples.hpp>
#include <ono/sea/predict.hpp>
#include <ono/sea/water/read_cast.hpp>
#include <ono/solve/options.hpp>
#include <ono/term/varying.hpp>

#include "tests/support/support.hpp"

namespace structs_test {

TEST(Released, StructsKeepTheirPositionalInitialisersAndBindings) {
  ono::SolveOptions options{2, 1e-3, {1}, {0.5}, {}, -1, 1e4};
  auto& [until, tolerance, times, breaks, observer, start, max_work] = options;
  max_work *= 2;
  EXPECT_EQ(options.max_work, 2e4);
  EXPECT_EQ(start, -1);

  const auto [columns, block, skip, markers, level, find_level, taper] =
      ono::ReadOptions{"x,u", 2, true, {9}, 1, false, 0.1};
  EXPECT_EQ(taper, 0.1);

  const auto [a, b] = ono::Varying{{}, [](double t) { return 2 * t; }};
  EXPECT_EQ(b(3), 6);

  const auto [samples, assumed, warnings, subtracted, origin] = ono::Reading{{}, "all", {}, 3, ""};
  EXPECT_EQ(subtracted, 3);

  const auto [names, kind] = ono::CastOptions{"1,2", ono::DensityKind::in_situ};
  EXPECT_EQ(names, "1,2");

  const auto [bottom, number] = ono::ModeOptions{120, 2};
  EXPECT_EQ(number, 2);

  const auto [from, to, places, aim, latitude, drag, extended, periodic, last, same_times, watcher, work] =
      ono::PredictOptions{0, 1, {2}, 1e-3, 45, 0.1, false, true, 9, true, {}, 7};
  EXPECT_EQ(work, 7);

  const auto [x, u] = ono::Samples{{0, 1}, {2, 3}};
  EXPECT_THAT(u, testing::ElementsAre(2, 3));
}

}  // namespace structs_test
