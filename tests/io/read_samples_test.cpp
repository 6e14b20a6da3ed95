#include <cstddef>
#include <filesystem>
#include <fstream>
#include <locale>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ono/io/read_samples.hpp>

#include "tests/support/files.hpp"

namespace read_samples_test {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

const std::string rows = "-1.5,0.001\n0,-2.25\n0.5,3\n2,1250.5\n";

void expect_clean(const ono::Samples& samples) {
  EXPECT_THAT(samples.x, ElementsAre(-1.5, 0, 0.5, 2));
  EXPECT_THAT(samples.u, ElementsAre(0.001, -2.25, 3, 1250.5));
}

void expect_all_clean(const std::vector<std::string>& files) {
  for (const std::string& file : files) {
    SCOPED_TRACE(file);
    EXPECT_NO_THROW(expect_clean(ono::parse_samples(file)));
  }
}

/// Takes pairs of a file and a part of its message.
void expect_refusals(const std::vector<std::pair<std::string, std::string>>& cases) {
  for (const auto& refusal : cases) {
    EXPECT_THAT([&] { ono::parse_samples(refusal.first, "wave.csv"); },
                ThrowsMessage<std::invalid_argument>(HasSubstr("wave.csv" + refusal.second)));
  }
}

std::string replaced(std::string_view text, char from, std::string_view to) {
  std::string result;
  for (const char& c : text) {
    result += c == from ? to : std::string_view(&c, 1);
  }
  return result;
}

/// ASCII text in code units of several bytes.
std::string widened(std::string_view text, std::size_t zeros_before, std::size_t zeros_after) {
  std::string result;
  for (const char c : text) {
    result.append(zeros_before, '\0').append(1, c).append(zeros_after, '\0');
  }
  return result;
}

TEST(ParseSamples, ReadsEveryEncoding) {
  expect_all_clean({rows, "\xEF\xBB\xBF" + rows, "\xFF\xFE" + widened(rows, 0, 1),
                    "\xFE\xFF" + widened(rows, 1, 0), widened(rows, 0, 1), widened(rows, 1, 0),
                    "\xFF\xFE\0\0"s + widened(rows, 0, 3), "\0\0\xFE\xFF"s + widened(rows, 3, 0),
                    "H\xF6he in \xB5m\n" + rows, "\xFF\xFE\x12\x22" + widened(rows.substr(1), 0, 1),
                    replaced(rows, '-', "\xE2\x88\x92")});
}

TEST(ParseSamples, ReadsEveryLineEnding) {
  expect_all_clean({replaced(rows, '\n', "\r\n"), replaced(rows, '\n', "\r"), replaced(rows, '\n', "\r\r\n"),
                    replaced(rows, '\n', "\n\n \n,\n"), rows.substr(0, rows.size() - 1), rows + "\x1A"});
}

TEST(ParseSamples, ReadsEverySeparatorWithEitherDecimalMark) {
  for (const char* separator : {";", " ; ", "\t", "\t\t", " ", "    ", "|", ", "}) {
    const std::string points = replaced(rows, ',', separator);
    expect_all_clean({points, "x"s + separator + "u\n" + points});
    if (*separator != ',') {
      expect_all_clean({replaced(points, '.', ",")});
    }
  }
  expect_all_clean({"\"-1,5\",\"0,001\"\n0,\"-2,25\"\n\"0,5\",3\n2,\"1250,5\"\n",
                    replaced(rows, '\n', ",,\n"), "," + replaced(rows, '\n', "\n,")});
}

TEST(ParseSamples, PassesOverTitlesAndComments) {
  for (const char* above :
       {"x,u\n", "Wave tank, run 12\n\nposition,height\nm,m/s\n", "# 1,2\n% b\n! c\n// d\n", "2024-05-01\n",
        "12 gauges at 3.5 m\n", "time,12.5\nx,u\n", "sep=,\n\"x\",\"u\"\n", "Profile of u against x\n",
        "\"# a comment, quoted\",\n"}) {
    expect_all_clean({above + rows});
  }
  expect_all_clean({replaced(rows, '\n', " # checked, twice\n# 7,7\n"), "```csv\n" + rows + "```\n"});
}

TEST(ParseSamples, ReadsEverySpellingOfANumber) {
  expect_all_clean({"-1.5D0 1.0D-3\n0.d0 -.225d+01\n+.5 3.\n2E0 0.12505Q4\n",
                    "-0.15+001 1.*^-3\n1e-999 -2.25\n0.5 3\n2 1,250.5\n",
                    "-1,5;1,0D-3\n0;-2,25\n,5;3\n2;1.250,5\n",
                    "-1,5;0,001\n0;-2,25\n0,5;3\n2;1\xC2\xA0"
                    "250,5\n"});
  EXPECT_THAT(ono::parse_samples("1;1,125\n2;2,375\n3;1\n4;2\n").u, ElementsAre(1.125, 2.375, 1, 2));
}

TEST(ParseSamples, FindsColumnsByName) {
  expect_all_clean({"U [m/s],X (m)\n0.001,-1.5\n-2.25,0\n3,0.5\n1250.5,2\n",
                    "# u (m s) x (m)\n0.001 -1.5\n-2.25 0\n3 0.5\n1250.5 2\n",
                    "wave height,x\n0.001,-1.5\n-2.25,0\n3,0.5\n1250.5,2\n",
                    ",x,u,note\n0,-1.5,0.001,\"calm, dry\"\n1,0,-2.25,\n2,0.5,3\n3,2,1250.5,NaN\n"});
}

TEST(ParseSamples, SortsRowsAndMergesEqualOnes) {
  expect_all_clean({"2,1250.5\n0.5,3\n0,-2.25\n-1.5,0.001\n", "x,u\n0.5,3\n-1.5,0.001\n2,1250.5\n0,-2.25\n",
                    rows + "2.0,1250.50\n"});
}

std::string assumed(const std::string& file, const ono::ReadOptions& options = {}) {
  const ono::Reading reading = ono::parse_table(file, options);
  expect_clean(reading.samples);
  return reading.assumed;
}

TEST(ParseSamples, PassesOverRowNumbersAndUnitsAndSaysSo) {
  const std::string numbered = "1,-1.5,0.001\n2,0,-2.25\n3,0.5,3\n4,2,1250.5\n";
  const std::string quoted = "\"1\" -1.5 0.001\n\"2\" 0 -2.25\n\"3\" 0.5 3\n\"4\" 2 1250.5\n";
  for (const std::string& file :
       {",dist,eta\n" + numbered, "\"\",\"s\",\"h\"\n" + numbered, "Unnamed: 0,s,u\n" + numbered,
        "s,h\n" + numbered, "\"s\" \"h\"\n" + quoted, "x u\n" + quoted, quoted}) {
    EXPECT_THAT(assumed(file), HasSubstr("row numbers")) << file;
  }
  EXPECT_EQ(assumed("x,u\n[m],[m/s]\n" + rows), "line 2 holds units");
  EXPECT_THAT(assumed("dist,eta\nm,cm\n" + rows), HasSubstr("x is \"dist\" and u is \"eta\""));
  EXPECT_THAT(assumed("dist,η\xC2\x9B\x1B\nm,cm\n" + rows), HasSubstr("u is \"η???\""));
  EXPECT_EQ(assumed("x,u\n" + rows), "");
  expect_refusals({{numbered, ", line 1: 3 columns"}});
}

TEST(ParseSamples, ReadsFullWidthDigitsAndAccountantsSigns) {
  expect_all_clean({"(1.5),0.001\n0,2.25-\n０．５，３\n2,1250.5\n"});
}

TEST(ParseSamples, TakesChosenColumnsOrListsThem) {
  const std::string gauges =
      "Time (s),G1,site,Gauge 2\ns,m,,m\n-1.5,7,a,0.001\n0,7,a,-2.25\n0.5,7,a,3\n2,7,a,1250.5\n";
  for (const char* columns : {"time,GAUGE 2", "1,4", "Time (s), 4"}) {
    assumed(gauges, {.columns = columns});
  }
  expect_refusals(
      {{"t,a,b\n0,1,2\n",
        R"(, line 2: 3 columns, and no header names one x and one u; they are 1 "t", 2 "a", 3 "b". Choose two with --columns)"}});
  EXPECT_THAT([&] { assumed(gauges, {.columns = "time,G3"}); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("2 \"G1\", 3 \"site\"")));
}

TEST(ParseSamples, CountsSecondsFromTheFirstDateOrTime) {
  for (const char* file :
       {"time,level\n2019-12-31 23:59:00,1\n2019-12-31 23:59:30,2\n2020-01-01 00:00:00.5,3\n2020-01-01 "
        "00:01,4\n",
        "2019-12-31T23:59:00Z 1\n2020-01-01T01:59:30+02:00 2\n2020-01-01T00:00:00.5Z 3\n2020-01-01T00:01:00Z "
        "4\n",
        "date;time;u\n31.12.2019;23:59;1\n31.12.2019;23:59:30;2\n01.01.2020;00:00:00.5;3\n01.01.2020;00:01;"
        "4\n",
        "2019/12/31 23:59 1\n2019/12/31 23:59:30 2\n2020/1/1 0:00:00.5 3\n2020/1/1 0:01 4\n"}) {
    const ono::Reading reading = ono::parse_table(file);
    EXPECT_THAT(reading.samples.x, ElementsAre(0, 30, 60.5, 120)) << file;
    EXPECT_EQ(reading.origin, "2019-12-31 23:59:00");
  }
  EXPECT_THAT(ono::parse_samples("23:59,1\n00:00,2\n00:01,3\n00:02,4\n").x, ElementsAre(0, 60, 120, 180));
  const std::string time_last =
      "u,time\n1.5,2024-06-01 13:36\n2.5,2024-06-01 13:37\n3.5,2024-06-01 13:38\n4.5,2024-06-01 13:39\n";
  const ono::Samples swapped = ono::parse_table(time_last, {.columns = "time,u"}).samples;
  EXPECT_THAT(swapped.x, ElementsAre(0, 60, 120, 180));
  EXPECT_THAT(swapped.u, ElementsAre(1.5, 2.5, 3.5, 4.5));
  expect_refusals({{"01/02/2024 10:00,1\n",
                    ", line 1: the date in \"01/02/2024 10:00\" could have its day or its month first"}});
}

TEST(ParseSamples, AveragesATracedCurve) {
  const ono::Reading reading = ono::parse_table("0,0\n10,1\n10,1.1\n20,4\n30.2,2\n29.8,1.8\n40,0\n");
  EXPECT_THAT(reading.samples.x, ElementsAre(0, 10, 20, testing::DoubleEq(30), 40));
  EXPECT_DOUBLE_EQ(reading.samples.u[1], 1.05);
  EXPECT_THAT(reading.assumed, HasSubstr("traced"));
}

TEST(ParseSamples, TakesAChosenBlockOrListsThem) {
  const std::string blocks = "# t = 0\nx,u\n-1,0\n0,0\n1,0\n2,0\n\n\n# t = 5\nx,u\n" + rows;
  assumed(blocks, {.block = 2});
  expect_refusals(
      {{blocks,
        R"(: 2 blocks cover the same x: 1 from line 3 "t = 0", 2 from line 11 "t = 5". Choose one with --block)"}});
  EXPECT_THAT([&] { assumed(blocks, {.block = 3}); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("there are 2")));
}

TEST(ParseSamples, LeavesOutMissingValuesOnlyIfAsked) {
  EXPECT_THAT(assumed("-3,NA\n-2,\n" + rows + "3,NaN\n", {.skip_missing = true}), HasSubstr("3 rows"));
  assumed(rows + "3,-9999.0\n", {.markers = {-9999}});
  EXPECT_THAT(ono::parse_table(rows + "3,-9999\n").warnings, ElementsAre(HasSubstr("--skip-missing -9999")));
  expect_clean(ono::parse_samples(rows + "3,-9999\n"));
  EXPECT_TRUE(ono::parse_table(rows + "3,999\n").warnings.empty());
  expect_refusals({{rows + "3,NA\n",
                    ", line 5: u is \"NA\", which is not a number; correct the line, or leave such rows out "
                    "with --skip-missing"}});
}

TEST(ParseSamples, RemovesALevelAndTapersTheEnds) {
  std::string file;
  for (int x = -50; x <= 50; ++x) {
    file += std::to_string(x) + "," + ono::to_text(0.8 + 1 / (1 + x * x / 36.0)) + "\n";
  }
  const ono::WholeLine line{0, 1, 8};
  EXPECT_THAT([&] { ono::interpolate(ono::parse_table(file, {.level = 0.8}).samples, line); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("--taper")));
  const ono::Samples tapered = ono::parse_table(file, {.level = 0.8, .taper = 0.2}).samples;
  EXPECT_EQ(tapered.u.front(), 0);
  EXPECT_NEAR(ono::interpolate(tapered, line)(6), 0.5, 1e-12);
  EXPECT_NEAR(ono::parse_table(file, {.find_level = true}).level, 0.8157, 1e-3);
}

struct GermanNumbers : std::numpunct<char> {
  char do_decimal_point() const override { return ','; }
  char do_thousands_sep() const override { return '.'; }
  std::string do_grouping() const override { return "\3"; }
};

TEST(ParseSamples, IgnoresTheProgramsLocale) {
  const std::locale before = std::locale::global(std::locale(std::locale::classic(), new GermanNumbers));
  expect_all_clean({rows});
  expect_refusals(
      {{rows + "2,0.5\n", ", line 5: x = 2 has two values, u = 0.5 here and u = 1250.5 on line 4"}});
  std::locale::global(before);
}

TEST(ParseSamples, NamesTheLineOfABrokenRow) {
  expect_refusals({{rows + "3,NaN\n", ", line 5: u is \"NaN\", which is not a finite number"},
                   {rows + "1e999,1\n", ", line 5: x is \"1e999\", which is not a finite number"},
                   {rows + "\r\n\r\n3,\r\n", ", line 7: the cell for u is empty"},
                   {rows + "#N/A,1\n", ", line 5: x is \"#N/A\""},
                   {rows + "3,--1\n", ", line 5: u is \"--1\""},
                   {rows + "3,1.2.3\n", ", line 5: u is \"1.2.3\""},
                   {rows + "3,1,5\n", ", line 5: \"3,1,5\" has 3 cells"},
                   {rows + "End\n", ", line 5: x is \"End\""},
                   {"x\tu\terror\n0\t1\t2\n1\t\t2\n", ", line 3: the cell for u is empty"},
                   {"x u error\n0 1 2\n1  2\n", ", line 3: a cell is empty or missing"},
                   {"0;1\n1,5\n", ", line 2: the cell for u is empty"}});
}

TEST(ParseSamples, DoesNotTakeABrokenFirstRowForATitle) {
  expect_refusals({{"-2,\n" + rows, ", line 1: the cell for u is empty"},
                   {"n/a,1\n" + rows, ", line 1: x is \"n/a\""},
                   {"-2,1,oops\n" + rows, ", line 1: \"-2,1,oops\" has 3 cells"},
                   {"x,u\n-3,?\n?,?\n" + rows, ", line 2: u is \"?\""}});
}

TEST(ParseSamples, RefusesWhatIsAmbiguous) {
  expect_refusals(
      {{"0,5,1,5\n1,5,2,5\n", ", line 1: 4 columns, and no header"},
       {"x,u,u\n0,1,2\n", ", line 2: 3 columns, and no header"},
       {"0,5;1\n1.5;2\n", R"(, line 2: "1.5" has a '.', but "0,5" on line 1 has a ',')"},
       {"1,000\t1\n2,000\t2\n", ", line 1: the ',' in \"1,000\" could mark decimals or thousands"},
       {"500\t0.5\n1.000\t0.25\n", ", line 2: the '.' in \"1.000\" could mark decimals or thousands"},
       {rows + "1,1\n", ", line 5: x turns back, from 2 to 1"}});
}

TEST(ParseSamples, RefusesWhatIsNoTable) {
  expect_refusals({{"", ": the file is empty"},
                   {"x,u\n", ", line 1: no numbers"},
                   {"x,u\n1,\n2,\n", ", line 2: \"1,\" has only one number"},
                   {"x,u\n0,1\n1,1\n2,1\n", ", line 4: too few rows"},
                   {"PK\3\4" + rows, ": this is a workbook"},
                   {rows + '\0', ", line 5: a zero byte"},
                   {"\xFF\xFE" + widened(rows, 0, 1) + "3", ", line 5: the text ends within a character"},
                   {std::string(20'000, '1'), ", line 1: longer than"}});
}

class ReadSamples : public support::InScratchFolder {
 protected:
  const std::filesystem::path path = folder / "samples";
};

TEST_F(ReadSamples, ReadsAFileOfSeveralBlocks) {
  std::ofstream(path, std::ios::binary) << replaced(rows, '\n', std::string(50'000, '\n'));
  expect_clean(ono::read_samples(path));
}

TEST_F(ReadSamples, NamesAFileThatCannotBeRead) {
  const auto read = [this] { ono::read_samples(path); };
  EXPECT_THAT(read, ThrowsMessage<std::runtime_error>(HasSubstr(path.string() + ": cannot be read")));
  std::filesystem::create_directory(path);
  EXPECT_THAT(read, ThrowsMessage<std::runtime_error>(HasSubstr("directory")));
}

TEST_F(ReadSamples, RefusesMoreThanTheSizeLimit) {
  const auto too_large = ThrowsMessage<std::invalid_argument>(HasSubstr("limit of 64 MiB"));
  std::ofstream(path) << rows;
  std::filesystem::resize_file(path, ono::max_sample_bytes + 1);
  EXPECT_THAT([this] { ono::read_samples(path); }, too_large);
  EXPECT_THAT([] { ono::parse_samples(std::string(ono::max_sample_bytes + 1, '\n')); }, too_large);
}

}  // namespace read_samples_test
