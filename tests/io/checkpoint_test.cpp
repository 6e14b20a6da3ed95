#include <ono/io/checkpoint.hpp>

#include "tests/support/files.hpp"
#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace checkpoint_test {
using namespace support;

class Checkpoint : public InScratchFolder {
 protected:
  auto loading() {
    return [this] { ono::load_checkpoint(path, scheme); };
  }

  std::filesystem::path path = folder / "run.checkpoint";
  Spectral scheme{wave_domain(8)};
  ono::State state = run(scheme, wave, {.until = 0.5});
};

template <class S, class Domain>
void expect_same_bits(const std::filesystem::path& path, const Domain& domain,
                      const ono::AdvanceOptions& options) {
  S scheme(domain);
  auto state = scheme.project(ono::Soliton{0.3}.at(0));
  ASSERT_TRUE(scheme.advance(state, options, [](const auto& now) { return now.time < 0.3; }).stopped);
  ASSERT_LT(state.time, options.until);
  ono::save_checkpoint(path, scheme, state, {{"note", "two\n\"lines\"\ncrc32 0"}});

  S fresh(domain);
  auto resumed = ono::load_checkpoint(path, fresh, {{"note", "two\n\"lines\"\ncrc32 0"}});
  fresh.advance(resumed, options);
  const auto whole = run(scheme, ono::Soliton{0.3}, options);
  EXPECT_TRUE(same_bits(resumed, whole));
  EXPECT_EQ(ono::diagnose(fresh, resumed).time_error, ono::diagnose(scheme, whole).time_error);
}

TEST_F(Checkpoint, ResumesBitForBitWithFixedAndAdaptiveSteps) {
  using Options = ono::AdvanceOptions;
  for (const Options& options : {Options{.until = 2}, Options{.until = 2, .tolerance = 1e-4}}) {
    expect_same_bits<Paper>(path, ono::TruncatedLine{-10, 10, 16}, options);
    expect_same_bits<Spectral>(path, ono::Periodic{-10, 10, 24}, options);
    expect_same_bits<Line>(path, ono::WholeLine{0, 4, 16}, options);
    expect_same_bits<Exponential>(path, ono::Periodic{-10, 10, 24}, options);
  }
}

TEST_F(Checkpoint, KeepsEveryBitOfTinyNumbers) {
  state.coefficients[0] = std::numeric_limits<double>::denorm_min();
  state.coefficients[1] = -0.0;
  ono::save_checkpoint(path, scheme, state);
  const auto loaded = ono::load_checkpoint(path, scheme);
  EXPECT_TRUE(same_bits(loaded, state));
  EXPECT_TRUE(std::signbit(loaded.coefficients[1]));
}

TEST_F(Checkpoint, ThatIsTruncatedOrAlteredIsRefused) {
  ono::save_checkpoint(path, scheme, state);
  const std::string whole = contents(path);
  for (std::size_t cut = 1; cut <= whole.size(); cut += cut < 20 ? 1 : 37) {
    put(path, whole.substr(0, whole.size() - cut));
    EXPECT_THAT(loading(), refuses<std::runtime_error>("truncated or damaged"));
  }
  std::string altered = whole;
  altered[altered.size() / 2] ^= 1;
  put(path, altered);
  EXPECT_THAT(loading(), refuses<std::runtime_error>("truncated or damaged"));
  put(path, "");
  EXPECT_THAT(loading(), refuses<std::runtime_error>("truncated or damaged"));
}

TEST_F(Checkpoint, ThatIsMissingForeignOrNewerIsRefused) {
  EXPECT_THAT(loading(), refuses<std::runtime_error>("No such file"));
  put(path, "x,u\n1,2\n");
  EXPECT_THAT(loading(), refuses<std::runtime_error>("is not a checkpoint"));
  const std::string newer = "ono checkpoint 3\n";
  put(path, newer + ono::detail::last_line_for(newer));
  EXPECT_THAT(loading(), refuses<std::runtime_error>("has the format 3"));
}

TEST_F(Checkpoint, FromAnotherSetUpIsRefusedWithTheDifference) {
  ono::save_checkpoint(path, scheme, state);
  EXPECT_THAT([&] { ono::load_checkpoint(path, Spectral(wave_domain(10))); },
              refuses<std::runtime_error>("its domain is Periodic{-15, 15, 8}, but this run's is Periodic{"));
  EXPECT_THAT([&] { ono::load_checkpoint(path, Spectral(wave_domain(8), ono::BenjaminOno{.speed = 0.1})); },
              refuses<std::runtime_error>("this run's is BenjaminOno{.speed = 0.1, .nonlinearity = 1"));
  const ono::SetUp settings{{"case", "A"}};
  EXPECT_THAT([&] { ono::load_checkpoint(path, scheme, settings); },
              refuses<std::runtime_error>("its case is not set"));
}

TEST_F(Checkpoint, IsMatchedByItsValuesAndNotTheirWording) {
  ono::save_checkpoint(path, scheme, state);
  const std::string whole = contents(path);
  const auto reword = [&](const std::string& from, const std::string& to) {
    std::string text = whole.substr(0, whole.rfind("crc32"));
    text.replace(text.find(from), from.size(), to);
    put(path, text + ono::detail::last_line_for(text));
  };
  reword("{.speed = 0, .nonlinearity = 1,", "{.nonlinearity=1.0, .speed=0e0,");
  EXPECT_TRUE(same_bits(ono::load_checkpoint(path, scheme), state));

  // A field that the file lacks has been added since. It must have its default value.
  reword(".speed = 0, ", "");
  EXPECT_TRUE(same_bits(ono::load_checkpoint(path, scheme), state));
  EXPECT_THAT([&] { ono::load_checkpoint(path, Spectral(wave_domain(8), ono::BenjaminOno{.speed = 0.1})); },
              refuses<std::runtime_error>("different set-up"));

  for (const char* other : {".speed = 1e-300", ".speed = 0, .rotation = 1"}) {
    reword(".speed = 0", other);
    EXPECT_THAT(loading(), refuses<std::runtime_error>("different set-up"));
  }
}

TEST_F(Checkpoint, OfAnEditedStateHasNoPast) {
  state.coefficients /= 100;
  ono::save_checkpoint(path, scheme, state);
  auto loaded = ono::load_checkpoint(path, scheme);
  EXPECT_EQ(ono::diagnose(scheme, loaded).time_error, 0);
  scheme.advance(loaded, {.until = 20});
  scheme.advance(state, {.until = 20});
  EXPECT_TRUE(same_bits(loaded, state));
}

TEST_F(Checkpoint, SurvivesAFullDisk) {
  ono::save_checkpoint(path, scheme, state);
  auto later = state;
  scheme.step(later, 0.1);
  const auto saving = [&] {
    const FullDisk full(100);
    ono::save_checkpoint(path, scheme, later);
  };
  EXPECT_THAT(saving, refuses<std::runtime_error>("run.checkpoint: cannot be written"));
  EXPECT_TRUE(same_bits(ono::load_checkpoint(path, scheme), state));
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder), {}), 1);
}

TEST(StoredCheckpoint, OfFormatOneOpensWholeAndCarriesOn) {
  const std::filesystem::path path = ONO_TEST_DATA "/format1/library.checkpoint";
  Spectral scheme(wave_domain(64));
  auto state = ono::load_checkpoint(path, scheme);
  EXPECT_EQ(state.time, 1);
  EXPECT_EQ(scheme.advance(state, {.until = 2, .max_step = 0.25}).steps, 4);
  EXPECT_LT(difference(state, run(scheme, wave, {.until = 2, .max_step = 0.25})), 1e-13);
}

TEST(StoredCheckpoint, OfFormatTwoOpensWholeAndCarriesOn) {
  Spectral scheme(wave_domain(32));
  auto state = ono::load_checkpoint(ONO_TEST_DATA "/format2/library.checkpoint", scheme);
  const auto midway = run(scheme, wave, {.until = 5, .max_step = 1.25});
  EXPECT_EQ(state.time, 5);
  EXPECT_LT(difference(state, midway), 1e-13);
  EXPECT_NEAR(ono::diagnose(scheme, state).time_error / ono::diagnose(scheme, midway).time_error, 1, 0.5);
  EXPECT_EQ(scheme.advance(state, {.until = 10, .max_step = 1.25}).steps, 4);
  EXPECT_LT(difference(state, run(scheme, wave, {.until = 10, .max_step = 1.25})), 1e-13);
}

}  // namespace checkpoint_test
