#include <functional>
#include <vector>

#include <ono/io/netcdf.hpp>

#include "tests/support/files.hpp"
#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace netcdf_test {
std::function<void(int)> on_sync;
}

/// Stands in for the system's, in this whole program.
extern "C" int fsync(int descriptor) {  // NOLINT(readability-inconsistent-declaration-parameter-name)
  if (netcdf_test::on_sync) {
    netcdf_test::on_sync(descriptor);
  }
  return 0;
}

namespace netcdf_test {
using namespace support;
using testing::ElementsAre;

class Netcdf : public InScratchFolder {
 protected:
  /// All numbers of a variable.
  std::vector<double> read(const char* name, std::size_t per_snapshot = 1) const {
    const ono::detail::NetcdfFile file(path, ono::detail::NetcdfFile::Access::read, path);
    std::vector<double> values(file.length("time") * per_snapshot);
    file.call(nc_get_var_double, file.variable(name), values.data());
    return values;
  }

  auto opening(const ono::NetcdfOptions& options) {
    return [this, options] { const ono::NetcdfWriter writer(path, scheme, state, options); };
  }

  std::filesystem::path path = folder / "run.nc";
  Spectral scheme{wave_domain(8)};
  ono::State state = scheme.project(wave.at(0));
};

TEST_F(Netcdf, StreamsEachSnapshotToTheDisk) {
  ono::NetcdfWriter writer(path, scheme, state);
  scheme.advance(state, {.until = 1, .max_step = 0.5}, writer);
  EXPECT_THAT(read("time"), ElementsAre(0, 0.5, 1));
  EXPECT_EQ(read("u", 8).back(), scheme.sample(state)[7]);
  EXPECT_EQ(read("mass").back(), scheme.invariants(state).mass);
  EXPECT_EQ(read("momentum").back(), scheme.invariants(state).momentum);
  EXPECT_EQ(read("energy").back(), scheme.invariants(state).energy);
}

TEST_F(Netcdf, KeepsOneSnapshotAnInterval) {
  ono::NetcdfWriter writer(path, scheme, state, {.interval = 0.3});
  scheme.advance(state, {.until = -1, .max_step = 0.1}, writer);
  writer.write(state);
  writer.write(state);
  EXPECT_THAT(read("time"), ElementsAre(0, -0.3, -0.6, -0.9, -1));
}

TEST_F(Netcdf, RecordsTheSetUp) {
  const Paper paper(ono::TruncatedLine{-100, 100, 16});
  const ono::NetcdfWriter writer(path, paper, paper.project(gaussian), {.settings = {{"title", "%s \"é\""}}});
  const ono::SetUp set_up = ono::read_set_up(path);
  EXPECT_EQ(set_up.at("domain"), "TruncatedLine{-100, 100, 16}");
  EXPECT_EQ(set_up.at("element"), "Hermite3");
  EXPECT_EQ(set_up.at("quadrature"), "GLQuad<7, 8>");
  EXPECT_EQ(set_up.at("weight"), "AffineWeight");
  EXPECT_EQ(set_up.at("solver"), "Anderson{.tolerance = 0, .max_iterations = 100, .depth = 5}");
  EXPECT_EQ(set_up.at("title"), "%s \"é\"");
}

TEST_F(Netcdf, OverwritesNothingUnlessAsked) {
  put(path, "precious");
  EXPECT_THAT(opening({}), refuses<std::runtime_error>("already exists"));
  EXPECT_THAT(opening({.if_exists = ono::IfExists::resume}), refuses<std::runtime_error>("cannot be read"));
  EXPECT_THAT(opening({.if_exists = ono::IfExists::replace, .settings = {{"domain", ""}}}),
              refuses("choose another name"));
  EXPECT_THAT(opening({.if_exists = ono::IfExists::replace, .settings = {{"a/b", ""}}}),
              refuses<std::runtime_error>("illegal characters"));
  EXPECT_THAT(opening({.interval = -1}), refuses("the interval between snapshots is -1"));
  EXPECT_EQ(contents(path), "precious");
  opening({.if_exists = ono::IfExists::replace})();
  EXPECT_THAT(read("time"), ElementsAre(0));
}

TEST_F(Netcdf, ResumesAfterTheGivenState) {
  auto ahead = state;
  {
    ono::NetcdfWriter writer(path, scheme, state);
    scheme.advance(state, {.until = 0.5, .max_step = 0.5}, writer);
    ahead = state;
    scheme.advance(ahead, {.until = 1, .max_step = 0.5}, writer);
  }
  EXPECT_THAT(opening({.if_exists = ono::IfExists::resume, .settings = {{"case", "B"}}}),
              refuses<std::runtime_error>("different set-up"));
  ono::NetcdfWriter writer(path, scheme, state, {.if_exists = ono::IfExists::resume});
  EXPECT_THAT(read("time"), ElementsAre(0, 0.5));
  scheme.advance(state, {.until = 1.5, .max_step = 0.5}, writer);
  EXPECT_THAT(read("time"), ElementsAre(0, 0.5, 1, 1.5));

  state.time = -0.5;
  EXPECT_THAT(opening({.if_exists = ono::IfExists::resume}), refuses<std::runtime_error>("before its start"));
  std::filesystem::resize_file(path, std::filesystem::file_size(path) - 150);
  EXPECT_THAT(opening({.if_exists = ono::IfExists::resume}), refuses<std::runtime_error>("is truncated"));
}

TEST_F(Netcdf, KeepsARunThatHasTurnedRound) {
  {
    ono::NetcdfWriter writer(path, scheme, state);
    scheme.advance(state, {.until = 2, .max_step = 1}, writer);
    scheme.advance(state, {.until = 0, .max_step = 0.5}, writer);
  }
  opening({.if_exists = ono::IfExists::resume})();
  EXPECT_THAT(read("time"), ElementsAre(0, 1, 2, 1.5, 1, 0.5, 0));
  state.time = 0.5;
  opening({.if_exists = ono::IfExists::resume})();
  EXPECT_THAT(read("time"), ElementsAre(0, 1, 2, 1.5, 1, 0.5));
  state.time = 2.5;
  EXPECT_THAT(opening({.if_exists = ono::IfExists::resume}),
              refuses<std::runtime_error>("before its last turn"));
  EXPECT_EQ(ono::read_snapshot(path, 1.5).samples.u[7], read("u", 8)[31]);
}

TEST_F(Netcdf, FollowsALinkBeforeGoingUp) {
  std::filesystem::create_directories(folder / "far" / "inner");
  std::filesystem::create_directory_symlink(folder / "far" / "inner", folder / "link");
  put(path, "precious");
  const ono::NetcdfWriter writer(folder / "link" / ".." / "run.nc", scheme, state);
  EXPECT_EQ(contents(path), "precious");
  EXPECT_EQ(ono::read_snapshot(folder / "far" / "run.nc").time, 0);
}

TEST_F(Netcdf, ResumesWhateverTheSettingsAreCalledAndWhateverTheLabels) {
  const ono::SetUp settings{{"ono_format", "mine"}, {"history", "own"}, {"ono_remarks", "too"}};
  const ono::NetcdfWriter writer(path, scheme, state, {.settings = settings},
                                 {.x_units = "m", .history = "command"});
  opening({.if_exists = ono::IfExists::resume, .settings = settings})();
  EXPECT_EQ(ono::read_set_up(path).at("ono_format"), "mine");
  EXPECT_FALSE(ono::read_set_up(path).contains("source"));
}

// The file is looked at whenever it is synced, which is all that a power cut would leave for certain.
TEST_F(Netcdf, SyncsEachRecordBeforeItsCountAndTheFolderAfterARename) {
  std::vector<std::string> events;
  on_sync = [&](int descriptor) {
    const auto target = std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor));
    if (target.filename() != "run.nc") {
      events.push_back((std::filesystem::is_directory(target) ? "folder" : "draft") +
                       std::string(std::filesystem::exists(path) ? " after" : " before"));
      return;
    }
    const ono::detail::RecordLayout layout(path);
    const auto records =
        (static_cast<std::int64_t>(std::filesystem::file_size(path)) - layout.start) / layout.size;
    events.push_back(std::to_string(layout.count) + " of " + std::to_string(records));
  };
  ono::NetcdfWriter writer(path, scheme, state);
  scheme.advance(state, {.until = 1, .max_step = 1}, writer);
  on_sync = nullptr;
  EXPECT_THAT(events, ElementsAre("draft before", "folder after", "1 of 2", "2 of 2"));
}

TEST_F(Netcdf, KeepsItsFinishedSnapshotsOnAFullDisk) {
  const auto running = [&] {
    ono::NetcdfWriter writer(path, scheme, state);
    const FullDisk full(std::filesystem::file_size(path) + 150);  // Room for one and a half snapshots.
    scheme.advance(state, {.until = 2, .max_step = 0.5}, writer);
  };
  EXPECT_THAT(running, refuses<std::runtime_error>("run.nc: cannot be written"));
  EXPECT_THAT(read("time"), ElementsAre(0, 0.5));
}

}  // namespace netcdf_test
