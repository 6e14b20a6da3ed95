// Times as people write them, and what gaps and repeats leave open.

#include <ono/io/read_samples.hpp>

#include "tests/support/support.hpp"

namespace records_test {
using namespace support;
using testing::ElementsAre;
using testing::HasSubstr;

/// Four rows a minute apart, with the minute in place of each @, and u in place of each $.
std::string rows_like(const std::string& pattern, const std::string& header = "") {
  std::string text = header;
  for (const char digit : {'0', '1', '2', '3'}) {
    std::string row = pattern;
    std::replace(row.begin(), row.end(), '@', digit);
    std::replace(row.begin(), row.end(), '$', static_cast<char>(digit + 1));
    text += row + "\n";
  }
  return text;
}

void expect_clean(const std::string& file, const ono::ReadOptions& options = {},
                  const std::string& origin = "2024-06-13 13:00:00") {
  SCOPED_TRACE(file);
  ono::Reading reading;
  ASSERT_NO_THROW(reading = ono::parse_table(file, options));
  EXPECT_THAT(reading.samples.x, ElementsAre(0, 60, 120, 180));
  EXPECT_THAT(reading.samples.u, ElementsAre(1, 2, 3, 4));
  EXPECT_EQ(reading.origin, origin);
}

auto reading(const std::string& file, const ono::ReadOptions& options = {}) {
  return [=] { ono::parse_table(file, options); };
}

TEST(Records, HaveTheirTimesInAnyUsualWay) {
  for (const std::string time : {"20240613T130@00",
                                 "20240613T130@Z",
                                 "2024-165T13:0@",
                                 "2024-W24-4T13:0@",
                                 "2024W244T130@",
                                 "20240613130@00",
                                 "20240613130@",
                                 "2024-06-13 13:0@:00 UTC",
                                 "2024-06-13 15:0@:00 +0200",
                                 "2024-06-13T15:0@+02",
                                 "2024-06-13 09:0@ EDT",
                                 "2024-06-13 15:0@ GMT+2",
                                 "2024-06-13T15:0@:00+02:00[Europe/Oslo]",
                                 "6/13/2024 1:0@ PM",
                                 "13/06/2024 13:0@",
                                 "13.06.24 13:0@",
                                 "13 Jun 2024 13:0@",
                                 "13-JUN-24 13:0@",
                                 "June 13, 2024 1:0@:00 pm",
                                 "Thu, 13 Jun 2024 13:0@:00 GMT"}) {
    for (const char* rest : {",$", ";$", "\t$", " $", ",$,good"}) {
      expect_clean(rows_like(time + rest));
      expect_clean(rows_like(time + rest, std::string(rest) == ";$" ? "Station 7\ntime;level\n" : ""));
    }
  }
  expect_clean(rows_like("$,2024-06-13 13:0@", "eta,time\n"));
  expect_clean(rows_like("13:0@:00,2024-06-13,$", "time,date,u\n"), {.columns = "time,u"});
  expect_clean(rows_like("2024-06-13 09:0@,EDT,$", "time,zone,u\n"));
  expect_clean(rows_like("2024-06-13,130@,$", "date,time,u\n"));
  expect_clean(rows_like("7,06/13/24 01:0@:00 PM,$", "\"#\",\"Date Time\",\"Temp\"\n"),
               {.columns = "Date Time,Temp"});
  EXPECT_THAT(reading(rows_like("24/06/1@,$")), refuses("year first"));
  EXPECT_THAT(reading(rows_like("13.06.2024 13.0@.00;$")), refuses("nor a time in a known format"));
  expect_clean(rows_like("13.06.2024;13:0@:00,5;$,0"), {}, "2024-06-13 13:00:00.5");
  expect_clean(rows_like("13:0@:00,5\t$,0"), {}, "");
  expect_clean(rows_like("2024-06-13T13:0@.5,$"), {}, "2024-06-13 13:00:30");
}

TEST(Records, MayHaveTheDateInSeveralColumns) {
  const std::string buoy =
      rows_like("2024 06 13 13 0@ 00 2 $", "#YY  MM DD hh mm ss T HEIGHT\n#yr  mo dy hr mn  s -      m\n");
  expect_clean(buoy, {.columns = "YY,height"});
  expect_clean(buoy, {.columns = "1,8"});
  EXPECT_THAT(reading(buoy), refuses("8 \"HEIGHT\""));
  expect_clean(rows_like("13,6,2024,13,@,$", "day,month,year,hour,minute,eta\n"));
  expect_clean(rows_like("20240613 130@00 $", "date time eta\n"));
}

TEST(Records, CountTheColumnsOfTheFile) {
  for (const char* header : {"date,time,eta,temp\n", ""}) {
    expect_clean(rows_like("2024-06-13,13:0@,$,18.5", header), {.columns = "1,3"});
    expect_clean(rows_like("2024-06-13,13:0@,$,18.5", header), {.columns = "2,3"});
  }
  expect_clean(rows_like("2024-06-13,13:0@,$,18.5", "date,time,eta,temp\n"), {.columns = "time,eta"});
  expect_clean(rows_like("2024-06-13 13:0@,$,18.5", "time,eta,temp\n"), {.columns = "1,2"});
}

TEST(Records, ThatAreAmbiguousNameTheOptionThatSettlesThem) {
  const std::string slashes = rows_like("01/06/2024 13:0@,$");
  EXPECT_THAT(reading(slashes), refuses("--time-format day-first"));
  expect_clean(slashes, {.time_format = ono::TimeFormat::month_first}, "2024-01-06 13:00:00");
  expect_clean("01/06/2024 23:58,1\n01/06/2024 23:59,2\n02/06/2024 00:00,3\n02/06/2024 00:01,4\n", {},
               "2024-06-01 23:58:00");

  const std::string stopwatch = rows_like("0@:00.0,$");
  EXPECT_THAT(reading(stopwatch), refuses("minutes-seconds"));
  expect_clean(stopwatch, {.time_format = ono::TimeFormat::minutes_seconds}, "");
  EXPECT_THAT(reading(rows_like("24:3@,$")), refuses("minutes-seconds"));
  EXPECT_THAT(reading(rows_like("2024-06-13 13:0@,$") + "2024-06-13 13:04Z,5\n"),
              refuses("line 5: some times have a zone"));

  const std::string serial = "45456.54167,1\n45456.54236,2\n45456.54306,3\n45456.54375,4\n";
  EXPECT_THAT(reading(serial), refuses("serial-days"));
  expect_clean(serial, {.time_format = ono::TimeFormat::serial_days});
  expect_clean("Date,eta\n" + serial);
  EXPECT_EQ(ono::parse_table(serial, {.time_format = ono::TimeFormat::numbers}).samples.x[0], 45456.54167);
}

TEST(Records, MayBeOneColumnWithASpacing) {
  expect_clean("eta\n1\n2,0\n3\n4\n", {.spacing = 60}, "");
  expect_clean(rows_like("9,$", "temp,eta\n"), {.columns = "eta", .spacing = 60}, "");
  EXPECT_THAT(reading(rows_like("@,$", "x,u\n"), {.spacing = 1}), refuses("choose one"));
  EXPECT_THAT(reading("1\n2\n3\n4\n"), refuses("--spacing"));
  EXPECT_THAT(reading("1\n2\n\n4\n5\n", {.spacing = 1}), refuses("line 3: a blank line"));
  EXPECT_THAT(ono::parse_table("1\n2\nNaN\n4\n\n6\n", {.skip_missing = true, .spacing = 1}).samples.x,
              ElementsAre(0, 1, 3, 5));
}

TEST(Records, AreSpreadOverCoarseStamps) {
  for (const double rate : {4.0, 2.5, 1.28}) {
    std::string file;
    for (int j = 1; j < 200; ++j) {
      file += ono::to_text(std::floor(j / rate + 1e-9)) + "," + ono::to_text(std::sin(j / rate)) + "\n";
    }
    const ono::Reading spread = ono::parse_table(file);
    EXPECT_THAT(spread.assumed, HasSubstr("spread"));
    ASSERT_EQ(spread.samples.x.size(), 199);
    EXPECT_NEAR(spread.samples.x[99], 100 / rate, rate == 4 ? 1e-12 : 1 / rate);
  }
}

TEST(Records, MayRepeatAStretchAtAnotherRate) {
  const ono::Reading buoy = ono::parse_table(
      "13:00:00 1\n13:15:00 2\n13:30:00 3\n13:15:00 2.01\n13:15:15 2.1\n13:15:30 2.2\n13:45:00 4\n");
  EXPECT_THAT(buoy.samples.x, ElementsAre(0, 900, 915, 930, 1800, 2700));
}

TEST(Repeats, CountAsUncertainty) {
  std::string file;
  for (int j = 0; j < 200; ++j) {
    for (const double error : {-0.02, 0.02}) {
      file += ono::to_text(j) + "," + ono::to_text(std::sin(j / 2.0) + error) + "\n";
    }
  }
  EXPECT_NEAR(ono::parse_samples(file).uncertainty(), 0.04, 0.002);
}

TEST(Gaps, AreNamedAndCountWithoutOvershooting) {
  for (const double carrier : {0.0, 0.1, 0.5}) {
    for (const int missing : {1, 3, 6, 21}) {
      const auto exact = [=](double x) { return gaussian((x - 200) / 60) * std::cos(carrier * (x - 200)); };
      std::string file;
      for (int x = 0; x < 400; ++x) {
        file += x >= 197 && x < 197 + missing ? "" : ono::to_text(x) + "," + ono::to_text(exact(x)) + "\n";
      }
      SCOPED_TRACE(ono::to_text(carrier) + ", " + ono::to_text(missing));
      const ono::Reading read = ono::parse_table(file);
      EXPECT_THAT(read.warnings, ElementsAre(HasSubstr("line 197: the samples have a gap from x = 196")));
      const auto interpolating = [&] { return ono::interpolate(read.samples, ono::WholeLine{0, 1, 8}); };
      if (carrier * missing > 5) {
        EXPECT_THAT(interpolating, refuses("gap from x = 196"));
        continue;
      }
      const auto u = interpolating();
      double errors = 0;
      double squares = 0;
      for (int j = 0; j < 1596; ++j) {
        EXPECT_LT(std::abs(u(j / 4.0)), 1.01);
        errors += std::pow(u(j / 4.0) - exact(j / 4.0), 2);
        squares += std::pow(exact(j / 4.0), 2);
      }
      EXPECT_LT(std::sqrt(errors / squares), 2 * read.samples.uncertainty());
    }
  }
}

TEST(Flags, AllThatBelongToAColumnCountAndNoOthers) {
  const auto times_kept = [](const std::string& header) {
    return ono::parse_samples(header + "\n0,5,1,7,1\n1,6,4,7,1\n2,7,1,7,1\n3,6,1,7,4\n4,5,1,7,1\n5,4,1,7,1\n")
        .x;
  };
  EXPECT_THAT(times_kept("x,u,u_qc,v,v_qc"), testing::ElementsAre(0, 2, 3, 4, 5));
  EXPECT_THAT(times_kept("x,u,v_qc,v,u_qc"), testing::ElementsAre(0, 1, 2, 4, 5));
  EXPECT_THAT(times_kept("x,u,u_qc,v,u_flag"), testing::ElementsAre(0, 2, 4, 5));
  EXPECT_THAT(times_kept("x,u,v_qc,v,u_status_flag"), testing::ElementsAre(0, 1, 2, 4, 5));
  EXPECT_THAT(times_kept("x,u,u_qc,u_std,u_std_flag"), testing::ElementsAre(0, 2, 3, 4, 5));
  EXPECT_THAT(times_kept("x,u,flag,v,flag"), testing::ElementsAre(0, 2, 3, 4, 5));
}

}  // namespace records_test
