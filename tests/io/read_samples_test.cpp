#include <cstddef>
#include <filesystem>
#include <fstream>
#include <locale>
#include <random>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ono/io/read_samples.hpp>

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
                   {"x\tu\terror\n0\t1\t2\n1\t\t2\n", ", line 3: a cell is empty or missing"},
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

class ReadSamples : public testing::Test {
 protected:
  void TearDown() override { std::filesystem::remove(path); }

  const std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("ono-samples-" + std::to_string(std::random_device()()));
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
