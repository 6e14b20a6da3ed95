// Casts of temperature and salinity, in the layouts and with the blemishes of real files.

#include <array>
#include <cstdio>
#include <functional>

#include <gtest/gtest.h>

#include "tests/sea/support.hpp"
#include "tests/support/files.hpp"

namespace ctd_test {

using namespace ono;
using namespace support;
namespace seawater = ono::detail::seawater;

TEST(Seawater, HasThePublishedCheckValues) {
  constexpr double t68 = 1.00024;
  EXPECT_NEAR(1 / seawater::density(30, 10, 1000), 9.732819628e-4, 1e-13);
  EXPECT_NEAR(seawater::potential_temperature(40, 40 / t68, 10000) * t68, 36.89073, 2e-5);
  EXPECT_NEAR(seawater::practical_salinity(1.888091 * 42.914, 40 / t68, 10000), 40, 1e-4);
  EXPECT_NEAR(seawater::conservative_temperature(32, 10), 10.04745562, 1e-8);
}

struct Scan {
  double p;
  double t;
  double s;
};

Scan scan_at(double p) {
  return {p, 14 - 4 * std::tanh((p - 31) / 7) - p / 200, 35 + 0.3 * std::tanh((p - 35) / 12)};
}

std::vector<Scan> scans(int first = 1, int last = 119, int step = 2) {
  std::vector<Scan> all;
  for (int p = first; step > 0 ? p <= last : p >= last; p += step) {
    all.push_back(scan_at(p));
  }
  return all;
}

std::vector<Scan> joined(std::vector<Scan> first, const std::vector<Scan>& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

/// As Sea-Bird writes a number.
std::string cell(double value, int width = 0) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%*.5f", width, value);
  return text.data();
}

std::string rows(const std::function<std::string(Scan)>& row, const std::vector<Scan>& all = scans()) {
  std::string text;
  for (const Scan& scan : all) {
    text += row(scan) + "\n";
  }
  return text;
}

std::string plain(Scan x) {
  return cell(x.p) + "," + cell(x.t) + "," + cell(x.s);
}

double speed_of(const Stratification& water) {
  return vertical_mode(water, {.bottom = 120}).speed();
}

/// By gsw.Nsquared at 45° and finite differences, for `scans()`.
constexpr double true_speed = 0.63289;

class Ctd : public InScratchFolder {
 protected:
  std::filesystem::path file_with(const std::string& text) const {
    put(folder / "table", text);
    return folder / "table";
  }

  void expect_clean(const std::string& text, const std::string& warning = "") const {
    SCOPED_TRACE(text.substr(0, 400));
    const Stratification water = read_cast(file_with(text));
    EXPECT_NEAR(speed_of(water) / true_speed, 1, 2e-3);
    if (warning.empty()) {
      EXPECT_THAT(water.warnings(), testing::IsEmpty());
    } else {
      EXPECT_THAT(water.warnings(), has(warning));
    }
  }
};

TEST_F(Ctd, ConvertsEachColumnByItsHeading) {
  const auto in = [](double size, double zero) {
    return rows([=](Scan x) { return plain({zero + size * x.p, x.t, x.s}); });
  };
  expect_clean("P,T,S\n" + in(1, 0));
  expect_clean("PressureKPa,Temp,Sal\n" + in(10, 0));
  expect_clean(
      "Pressure (MPa),Temperature (\xB0"
      "C),Salinity\n" +
      in(0.01, 0));
  expect_clean("pres,temp,psal\npsia,degC,1e-3\n" + in(1 / 0.689476, 14.696));
  expect_clean("Absolute pressure [bar],theta,SP\n" + in(0.1, 1.01325));
  expect_clean("z (ft),T,S\n" + in(-0.991 / 0.3048, 0));
  expect_clean("Sea pressure;Temp (deg F);Salinity\n" +
               rows([](Scan x) { return cell(x.p) + ";" + cell(32 + 1.8 * x.t) + ";" + cell(x.s); }));
  expect_clean("Pressure  Water temperature  Practical salinity\n" +
               rows([](Scan x) { return cell(x.p) + " " + cell(273.15 + x.t) + " " + cell(x.s); }));
  expect_clean("Bottom depth,Air temp,pres,temp,sal,sigma\n" +
               rows([](Scan x) { return "120,9.5," + plain(x) + "," + cell(25 + x.p / 50); }));
}

TEST_F(Ctd, ReadsTheLayoutsOfInstrumentsAndArchives) {
  const std::string cnv =
      "* Sea-Bird SBE 9 Data File:\n* NMEA Latitude = 45 00.00 N\n# name 0 = prDM: Pressure, Digiquartz "
      "[db]\n"
      "# name 1 = t090C: Temperature [ITS-90, deg C]\n# name 2 = upoly0: Upoly 0\n# name 3 = sal00: "
      "Salinity, "
      "Practical [PSU]\n# name 4 = flag:  0.000e+00\n# bad_flag = -9.990e-29\n*END*\n";
  expect_clean(cnv + rows([](Scan x) {
                 return cell(x.p, 11) + (x.p == 9 ? " -9.990e-29" : cell(x.t, 11)) +
                        cell(x.p < 50 ? -1234.5 : 12345.5, 11) + cell(x.p == 81 ? 34.9 : x.s, 11) +
                        (x.p == 81 ? " -9.990e-29" : "  0.000e+00");
               }));
  expect_clean(
      "* Sea-Bird\n    Bottle        Date      Sal00Sbeox0Mm/Kg       PrDM      T090C\n  Position        "
      "Time\n" +
      rows(
          [](Scan x) {
            return "      1    Jul 03 2024" + cell(x.s, 11) + cell(250, 11) + cell(x.p, 11) + cell(x.t, 11) +
                   " (avg)\n              06:00:00                            0.040     0.0012 (sdev)";
          },
          scans(119, 1, -2)));
  expect_clean(
      "CTD,20240101\nLATITUDE = "
      "45\nCTDPRS,CTDTMP,CTDSAL,CTDTMP_FLAG_W,CTDSAL_FLAG_W\nDBAR,ITS-90,PSS-78,,\n" +
      rows([](Scan x) { return x.p == 5 ? "5,18,33,2,4" : plain(x) + ",2,2"; }) +
      "END_DATA\nThe end, 1, 2\n");
  expect_clean(
      "//<Version>ODV</Version>\nCruise\tStation\tLatitude [degrees_north]\tBot. Depth [m]\tPressure [dbar]\t"
      "Temperature [degC]\tQV:ODV\tOxygen\tSalinity [psu]\tQV:ODV\n" +
      rows([](Scan x) {
        return (x.p == 1 ? "North, 2024\t7\t45\t\t" : "\t\t\t\t") + cell(x.p) + "\t" +
               (x.p == 7 ? "17.1\t8" : cell(x.t) + "\t0") + "\t\t" + cell(x.s) + "\t1";
      }));
}

TEST_F(Ctd, KeepsAllGoodWater) {
  const auto changed = [](std::size_t row, Scan bad) {
    std::vector<Scan> all = scans();
    all[row] = bad;
    return all;
  };
  const Scan deep = scan_at(81);
  for (const std::vector<Scan>& all : {
           joined(scans(49, 119), scans(1, 47)),
           joined(scans(53, 119), scans(117, 1, -2)),
           joined(joined(scans(41, 79), scans(1, 39)), scans(81, 119)),
           changed(40, {0, deep.t, deep.s}),
           changed(3, {450, scan_at(7).t, scan_at(7).s}),
           changed(40, {-999, deep.t, deep.s}),
           changed(40, {-800, deep.t, deep.s}),
           changed(40, {81, 9.96921e36, deep.s}),
           changed(40, {81, deep.t, 0}),
           changed(40, {81, deep.t, 28}),
           joined(scans(), std::vector<Scan>(90, {0, 0, 0})),
           joined(scans(), {{130, 0, 0}, {150, 0, 0}, {200, 0, 0}}),
       }) {
    EXPECT_NEAR(speed_of(read_cast(file_with("p,t,s\n" + rows(plain, all)))) / true_speed, 1, 2e-3)
        << rows(plain, all);
  }
}

TEST_F(Ctd, WarnsOfAChoiceThatMovesTheSpeed) {
  expect_clean("p,t,s\n0.2,21,0.01\n2.2,20,0.3\n2.4,19,14\n" + rows(plain, scans(3)), "in the air");
  EXPECT_THAT(read_cast(file_with("p,t,s\n" + rows(plain, scans(29)))).warnings(),
              has("where the cast starts"));
  const std::string heaved = rows(
      [](Scan x) {
        return plain({x.p, scan_at(x.p + 8).t, x.s});
      },
      scans(117, 1, -2));
  expect_clean("p,t,s\n" + rows(plain) + heaved, "on the way up");

  const std::string river = rows([](Scan x) { return plain({x.p, x.t, std::min(x.s, 3 * (x.p - 1))}); });
  EXPECT_LT(read_cast(file_with("p,t,s\n" + river)).densities().front(), 1000);
}

TEST_F(Ctd, NamesWhatIsWrong) {
  const auto reading = [this](const std::string& text) { return [=, this] { read_cast(file_with(text)); }; };
  EXPECT_THAT(reading("depth,temp\n0,20\n10,15\n20,10\n"), is_refused("salinity of 0"));
  EXPECT_THAT(reading("p,t,s\n1 dbar,20.1,35\n2 dbar,15.2,35\n3 dbar,10.3,35\n"),
              is_refused("unit in the cell"));
  EXPECT_THAT(reading("p,t,s\n" + rows([](Scan x) {
                        return plain({x.p, 32 + 1.8 * x.t, x.s});
                      })),
              is_refused("name the units"));
  EXPECT_THAT(reading("α,β,γ₀\n1,2,3\n4,5,6\n"), is_refused("\"γ₀\""));
  EXPECT_THAT(read_cast(file_with("p,t,s\nO.5,18,34.7\n" + rows(plain))).assumed(), has("line 2"));
}

TEST_F(Ctd, GivesAnArrayWhatItGivesAFile) {
  std::array<std::vector<double>, 3> columns;
  for (const Scan& x : scans()) {
    columns[0].push_back(x.p);
    columns[1].push_back(x.p == 11 ? -9.99e-29 : x.t);
    columns[2].push_back(x.p == 91 ? -999 : x.s);
  }
  EXPECT_NEAR(speed_of(Stratification::from_temperature_salinity(columns[0], columns[1], columns[2], 45)) /
                  true_speed,
              1, 2e-3);
  EXPECT_THAT(Stratification::from_layers({0.05, 0.15}, {998, 1580}).warnings(), has("Boussinesq"));
  EXPECT_NEAR(Stratification::from_density({0, 0.04, 0.06, 0.2}, {0.98, 0.98, 1.02, 1.02}).densities()[0],
              980, 1e-9);
}

TEST_F(Ctd, TransectsMayBePositions) {
  const auto length = [this](const std::string& text) {
    return read_transect(file_with(text)).samples.x.back();
  };
  EXPECT_DOUBLE_EQ(length("x (km),y (km),z\n5,1,-120\n8,5,-90\n11,9,-60\n"), 10000);
  EXPECT_DOUBLE_EQ(length("Station,km,Depth (ft)\nA,0,12000\nB,2.5,9000\n"), 2500);
  // A degree of the equator, across the date line, and one of the meridian at 45°.
  EXPECT_NEAR(length("lat,lon,depth\n0,179.5,120\n0,-179.5,60\n"), 111319.5, 0.1);
  EXPECT_NEAR(length("longitude,latitude,elevation\n3,44.5,-120\n3,45.5,-60\n"), 111131.8, 1);
  EXPECT_THAT(read_transect(file_with("-8.0 45.0 -120\n-7.9 45.0 -90\n-7.8 45.0 -70\n")).warnings,
              has("longitude"));
  EXPECT_THAT(read_transect(file_with("x,depth\n0,120\n5,90\n20,60\n")).warnings, has("name the unit"));
  EXPECT_THAT([&] { length("x\tdepth\n0\t120\n1,000\t110\n2,000\t90\n"); }, is_refused("thousands"));
  EXPECT_THAT([&] { length("lon,depth\n3,120\n3.1,60\n"); }, is_refused("no distance"));
}

TEST_F(Ctd, SaysWhereItIsLeastSure) {
  const auto warnings = [this](const std::string& text) { return read_cast(file_with(text)).warnings(); };
  EXPECT_THAT(warnings("P,T,S\n" + rows(plain, joined(scans(1, 9), scans(71, 119)))),
              has("where the cast has no value"));
  EXPECT_THAT(warnings("P,T,S\n" + rows(
                                       [](Scan x) {
                                         return plain({x.p, x.t, std::min(x.s, 8 * x.p)});
                                       },
                                       scans(1, 119, 1))),
              has("start of the pump"));
  EXPECT_THAT(warnings("P,T,S\n" + rows([](Scan x) {
                         return plain({x.p, 32 + x.t / 2, x.s});
                       })),
              has("name the unit"));
}

TEST_F(Ctd, HeightsAboveTheBedAreNoDepths) {
  EXPECT_THAT([&] { read_cast(file_with("height above bed (m),T,S\n" + rows(plain))); },
              is_refused("from the bed"));
  EXPECT_THAT([&] { read_current(file_with("height (m),u (m/s)\n2,0.1\n30,0.2\n90,0.4\n")); },
              is_refused("from the bed"));
  EXPECT_EQ(read_current(file_with("height (m),u (m/s)\n-2,0.1\n-30,0.2\n-90,0.4\n")).samples.x.back(), 90);
}

TEST_F(Ctd, NoiseInThePositionsDoesNotLengthenAStraightTrack) {
  std::string text = "x (m),y (m),depth\n";
  for (int j = 0; j <= 2000; ++j) {
    text += cell(4 * j) + "," + cell(j % 2 * 3) + "," + cell(200 - j / 20.0) + "\n";
  }
  EXPECT_NEAR(read_transect(file_with(text)).samples.x.back(), 8000, 1e-6);
  EXPECT_THAT(
      [&] {
        read_transect(file_with("lat_deg,lat_min,lon_deg,lon_min,depth\n60,0,5,0,200\n60,1,5,2,150\n"));
      },
      is_refused("minutes"));
  EXPECT_THAT(read_transect(file_with("lon,lat,depth\nNaN,60,200\n5.1,60,180\n5.2,60,150\n")).warnings,
              has("before its row 2"));
}

TEST_F(Ctd, RecordsHeedTheirClocksAndTheirFlags) {
  const auto record = [this](std::string text, double first, double step, const char* flag = "") {
    for (int j = 0; j < 20; ++j) {
      std::array<char, 32> time{};
      std::snprintf(time.data(), time.size(), "\n%.17g", first + j * step);
      text += time.data() + ("," + cell(j)) + (*flag == 0 ? "" : j == 7 ? flag : ",1");
    }
    return read_record(file_with(text)).samples;
  };
  EXPECT_NEAR(record("timestamp,eta", 1.72e12, 6e4).x.back(), 19 * 60, 1e-6);
  EXPECT_NEAR(record("decimal year,eta", 2024.5, 60 / (366 * 86400.0)).x.back(), 19 * 60, 1e-3);
  EXPECT_EQ(record("t,depression (m)", 0, 60).u.back(), -19);
  EXPECT_EQ(record("t,eta,eta_qc", 0, 60, ",4").u[7], 8);
  EXPECT_EQ(read_record(file_with("eta_qc,t,eta\n1,0,5\n4,1,9\n1,2,6\n1,3,7\n1,4,5\n")).samples.u[1], 6);
}

TEST_F(Ctd, RecordsCountUpwardsAndInSeconds) {
  const auto record = [this](const std::string& header, const std::array<double, 2>& days) {
    std::string text = header + "\n";
    for (int j = 0; j < 40; ++j) {
      std::array<char, 32> day{};
      std::snprintf(day.data(), day.size(), "%.8f", days[0] + j / 960.0 - (j >= 20 ? days[1] : 0));
      text += std::string(day.data()) + (j == 25 ? ",40\n" : j == 30 ? ",1e20\n" : ",35\n");
    }
    return read_record(file_with(text), {.find_level = true});
  };
  for (const Reading& reading :
       {record("datenum,isotherm (m below surface)", {739251.95833333, 0}),
        record("time,Pressure (dbar)", {739251.95833333, 0}), record("MJD,depth", {60309.95833333, 0}),
        record("day of year,z (m; positive down)", {366 - 20 / 960.0, 365})}) {
    ASSERT_EQ(reading.samples.x.size(), 39);
    EXPECT_EQ(reading.samples.x[25] - reading.samples.x[0], 25 * 90);
    EXPECT_NEAR(reading.samples.u[25], -5, 0.04);
    EXPECT_THAT(reading.origin, testing::AnyOf("", "2023-12-31 23:00:00"));
    EXPECT_THAT(reading.warnings, has("1e+20"));
  }
  EXPECT_THAT([&] { record("time,Temperature (C)", {1, 0}); }, is_refused("must be a displacement"));
}

TEST(FillValues, AreRefusedInSamplesUnlessTheyFitIn) {
  Samples wave;
  for (int j = 0; j < 200; ++j) {
    wave.x.push_back(j);
    wave.u.push_back(std::round(1200 * std::exp(-std::pow((j - 100) / 25.0, 2))));
  }
  wave.u[89] = 999;
  EXPECT_LT(wave.uncertainty(), 0.01);
  for (const double fill : {-999.0, 9.96921e36, 1e20, static_cast<double>(-999.9F)}) {
    wave.u[40] = wave.u[41] = fill;
    EXPECT_THAT([&] { wave.uncertainty(); }, is_refused("sample 40 has"));
  }
}

}  // namespace ctd_test
