#include <ono/evolution.hpp>
#include <ono/io/netcdf.hpp>

#include "tests/solve/support.hpp"
#include "tests/support/files.hpp"

namespace evolution_test {
using namespace support;

const ono::KdVSoliton wave{1};

/// The frozen checkpoint is of this run, at t = 2.
ono::Evolution of_soliton(bool on_line, double dispersion = 1) {
  const ono::SolveOptions options{.tolerance = 1e-4, .times = {1, 2, 4}};
  const ono::KdV equation{.dispersion = dispersion};
  return on_line ? ono::Evolution(ono::Line{-20, 20}, wave.at(0), options, equation)
                 : ono::Evolution(ono::Circle{-20, 20}, wave.at(0), options, equation);
}

ono::Solution next(ono::Evolution& run) {
  for (;;) {
    if (const auto u = run.advance()) {
      return *u;
    }
  }
}

void expect_to_carry_on(const std::filesystem::path& path, bool on_line) {
  ono::Evolution run = of_soliton(on_line);
  run.skip_to(2);
  run.load(path, {{"data", "soliton"}});
  EXPECT_EQ(run.time(), 2);
  const ono::Solution u = next(run);
  EXPECT_TRUE(run.is_done());
  expect_kept(u, relative_distance(u, wave.at(4), -20, 20), 1e-6);
}

using Evolutions = InScratchFolder;

TEST_F(Evolutions, HandOnEachTimeAndAreCarriedOn) {
  for (const bool on_line : {false, true}) {
    ono::Evolution run = of_soliton(on_line);
    for (const double time : {0, 1, 2}) {
      const ono::Solution u = next(run);
      EXPECT_THAT(u.times(), testing::ElementsAre(time));
      expect_kept(u, relative_distance(u, wave.at(time), -20, 20), 1e-6);
    }
    run.save(folder / "saved", {{"data", "soliton"}});
    expect_to_carry_on(folder / "saved", on_line);

    ono::Evolution earlier = of_soliton(on_line);
    earlier.load(folder / "saved", {{"data", "soliton"}});
    EXPECT_EQ(next(earlier).time(), 0);
    EXPECT_THAT(
        [&] {
          of_soliton(on_line, 2).load(folder / "saved", {{"data", "soliton"}});
        },
        refuses<std::runtime_error>("different set-up"));
  }
}

TEST_F(Evolutions, LoadTheirFirstFormat) {
  expect_to_carry_on(ONO_TEST_DATA "/evolution1/circle.checkpoint", false);
}

TEST(SlowEvolution, RefusesAgainOnceItHasRefused) {
  ono::Evolution run(ono::Circle{-50, 50}, [](double x) { return 1.5 * gaussian(x / 6); },
                     {.until = 1000, .tolerance = 1e-13, .method = ono::SolveMethod::explicit_formula});
  for (int call = 0; call < 2; ++call) {
    EXPECT_THAT(
        [&] {
          next(run);
          next(run);
        },
        refuses<ono::AccuracyError>("rounding"));
    EXPECT_GE(run.progress(), 0);
  }
}

using Solutions = InScratchFolder;

TEST_F(Solutions, AreWrittenAsRuns) {
  const auto u =
      ono::solve(ono::Circle{-20, 20}, wave.at(0), {.tolerance = 1e-4, .times = {0.5, 1}}, ono::KdV{});
  ono::write_run(folder / "run.nc", u);
  EXPECT_THAT(ono::RunFile(folder / "run.nc").times(), testing::ElementsAre(0, 0.5, 1));
  const ono::Samples stored = ono::read_snapshot(folder / "run.nc", 0.5).samples;
  EXPECT_NEAR(stored.u[70], wave(stored.x[70], 0.5), 1e-3);
  EXPECT_THAT(ono::read_set_up(folder / "run.nc").at("equation"), testing::HasSubstr("KdV"));
  EXPECT_THAT([&] { ono::write_run(folder / "run.nc", u); }, refuses<std::runtime_error>("already exists"));
  ono::write_run(folder / "run.nc", u, ono::IfExists::replace);
}

}  // namespace evolution_test
