#include <functional>

#include <gtest/gtest.h>

#include "tests/sea/support.hpp"
#include "tests/support/files.hpp"

namespace cast_test {

using namespace ono;
using namespace support;

double sigma(double depth) {
  return 24 + std::tanh((depth - 25) / 8);
}

/// Each test may run in a process of its own, beside the others.
class WithAFile : public InScratchFolder {
 protected:
  std::filesystem::path file_with(const std::string& text) const {
    put(folder / "table", text);
    return folder / "table";
  }
};
using Casts = WithAFile;
using Records = WithAFile;
using Transects = WithAFile;

/// A row for each metre, in which Z, P, S and D stand for the depth, the pressure, σ and the density.
std::string rows(const std::string& form, int first = 0, int last = 100, double compression = 0) {
  std::string text;
  for (int depth = first; depth != last + (last > first ? 1 : -1); depth += last > first ? 1 : -1) {
    const double value = sigma(depth) + compression * depth;
    for (const char c : form) {
      text += c == 'Z'   ? to_text(depth)
              : c == 'P' ? to_text(depth * 1.00566)
              : c == 'S' ? to_text(value)
              : c == 'D' ? to_text(1000 + value)
                         : std::string(1, c);
    }
    text += "\n";
  }
  return text;
}

double speed_of(const Stratification& water) {
  return vertical_mode(water, {.bottom = 100}).speed();
}

/// From the formula, without any table.
double true_speed() {
  return speed_of(Stratification::from_buoyancy(
      [](double depth) { return 9.81 / 1024.5 / 8 / std::pow(std::cosh((depth - 25) / 8), 2); }));
}

TEST_F(Casts, GiveTheSameWaterInEveryLayout) {
  for (const std::string& text : {
           rows("Z,D"),
           rows("-Z,D", 100, 0),
           rows("D\tZ"),
           "Depth (m)  Temperature (deg C)  Sigma-theta (kg/m3)\n" + rows("Z 12.5 S"),
           "% Device,X1\n% Latitude,-36.2\nDate,Pressure (Decibar),Potential density\n" +
               rows("2024-01-05,P,D"),
           "* Sea-Bird SBE 9\n* Latitude = 39 16.23 N\n# name 0 = scan: Scan Count\n# name 1 = prDM: "
           "Pressure, Digiquartz [db]\n"
           "# name 2 = density00: Density [density, kg/m^3]\n# name 3 = sigma-\xE9"
           "00: Density [sigma-theta, kg/m^3]\n# name 4 = flag: flag\n# span 0 = 1, 9\n*END*\n"
           "  1  0.5  1020.0  -9.990e-29  0.000e+00\n  1  0.6  1020.0  27.0  -9.990e-29\n" +
               rows("  7  P  1030.0  S  0.000e+00", 1),
           "CTD,20240105\nNUMBER_HEADERS = 3\nLATITUDE = -14.5\nDEPTH = "
           "100\nCTDPRS,CTDPRS_FLAG_W,SIGMA0,SIGMA0_FLAG_W\nDBAR,,KG/M^3,\n"
           "0.1,2,-999,9\n0.2,2,31.0,4\n" +
               rows("P,2,S,2", 1) + "END_DATA\n",
           "pressure,sigma\n-0.4,-1.7\n-0.1,-1.7\n" + rows("P,20.0", 1, 8) + rows("P,S", 7, 0) +
               rows("P,S", 1, 100) + rows("P,26.0", 99, 1),
           "z,rho\n" + rows("-Z,D", 0, 50) + "-999,1025\n-50.5,999.9\n-50.7,NA\n" + rows("-Z,D", 51, 80),
       }) {
    const Stratification water = read_cast(file_with(text));
    EXPECT_NEAR(speed_of(water) / true_speed(), 1, 6e-4) << text.substr(0, 200);
    EXPECT_THAT(vertical_mode(water, {.bottom = 100}).warnings(), testing::IsEmpty()) << text.substr(0, 200);
  }
}

TEST_F(Casts, InSituAreNeverTakenSilentlyForPotential) {
  const std::string in_situ = rows("Z,11.0,D", 0, 100, 4.4e-3);
  const Stratification guessed = read_cast(file_with("Depth,Temperature,Density\n" + in_situ));
  EXPECT_NEAR(speed_of(guessed) / true_speed(), 1, 1e-3);
  EXPECT_THAT(guessed.warnings(), has("taken for density in situ"));
  EXPECT_THAT(read_cast(file_with(in_situ), {.columns = "1,3"}).warnings(),
              has("taken for potential density"));
  const Stratification told =
      read_cast(file_with(in_situ), {.columns = "1,3", .density = DensityKind::in_situ});
  EXPECT_NEAR(speed_of(told) / true_speed(), 1, 1e-3);
  EXPECT_THAT(read_cast(file_with(in_situ), {.columns = "1,3", .density = DensityKind::potential}).warnings(),
              has("as if by compression"));
  EXPECT_THAT(told.warnings(), testing::IsEmpty());
  EXPECT_THAT(Stratification::from_density({0, 500, 1000}, {1027.0, 1029.3, 1031.6}).warnings(),
              has("in situ"));
}

TEST_F(Casts, SayWhatTheyMend) {
  const Stratification water =
      Stratification::from_density({5, 10, 15, 20, 25}, {20.0, 22.1, 21.9, 23.0, 24.0});
  EXPECT_THAT(water.densities(),
              testing::Pointwise(testing::DoubleNear(1e-9), {1020, 1022, 1022, 1023, 1024}));
  EXPECT_THAT(water.assumed(),
              testing::AllOf(has("by up to 0.1 kg/m^3"), has("uniform above 5 m"), has("sigma")));
  EXPECT_THAT(vertical_mode(water, {.bottom = 90}).warnings(),
              has("the cast ends at 25 m in stratified water"));
}

TEST_F(Casts, WithoutDensityAreToldWhatToDo) {
  EXPECT_THAT([this] { read_cast(file_with(rows("Z,S,35.0"))); }, is_refused("--columns"));
  EXPECT_THAT([this] { read_cast(file_with("depth,density\n0,1025\n5,1024\n")); },
              is_refused("not stratified"));
  EXPECT_THAT([this] { read_cast(file_with("")); }, is_refused("empty"));
}

TEST_F(Casts, InOtherUnitsOrWithSeveralDescentsDrawAWarning) {
  const Stratification grams = Stratification::from_density({0, 10, 11, 30}, {1.024, 1.024, 1.026, 1.026});
  EXPECT_NEAR(grams.densities().back(), 1026, 1e-9);
  EXPECT_THAT(grams.warnings(), has("g/cm^3"));
  EXPECT_THAT(read_cast(file_with("depth,sigma\n" + rows("Z,S") + rows("Z,S", 0, 90))).warnings(),
              has("several descents"));
}

TEST_F(Records, AreReadInTheirUnits) {
  const Reading reading =
      read_record(file_with("time,isotherm depth\nmin,ft\n0,100\n1,110\n2,100\n3,100\n"), {.level = 100});
  EXPECT_EQ(reading.samples.x[1], 60);
  EXPECT_DOUBLE_EQ(reading.samples.u[1], -3.048);
}

TEST_F(Transects, AreReadInTheirUnits) {
  const Reading reading =
      read_transect(file_with("Distance (km);Elevation (m)\n2,5;-80\n0;-200\n1;-999\n2;NA\n"));
  EXPECT_THAT(reading.samples.x, testing::ElementsAre(0, 2500));
  EXPECT_THAT(reading.samples.u, testing::ElementsAre(-200, -80));
}

}  // namespace cast_test
