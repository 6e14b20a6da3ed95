#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include <ono/core/bindings.hpp>

namespace ono {

/// How to read times that could be read in two ways.
enum class TimeFormat {
  automatic,        ///< As the whole column shows, or else refuse.
  day_first,        ///< 01/02/2024 is in February.
  month_first,      ///< It is in January.
  hours_minutes,    ///< 13:05 is a time of day.
  minutes_seconds,  ///< It is 785 seconds.
  serial_days,      ///< 45444.5 is a spreadsheet's noon of the 1st of June 2024.
  numbers,          ///< Numbers are no dates, whatever they look like.
};

/// A column that was asked for is not in the table.
class NoColumnError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// What to take from a table, and what to do with it. Messages name these as `ono-solve` does, as
/// `--columns`. A structured binding takes its first seven fields.
struct ReadOptions {
  /// "X,U": the two columns, each by its name in any letter case or by its number from 1. With a `spacing`,
  /// only "U".
  std::string columns{};

  /// Which of several blocks between blank lines, from 1. Zero takes the whole table.
  int block = 0;

  /// Whether to leave out rows with an empty cell, `NA`, `NaN` or the like.
  bool skip_missing = false;

  /// Numbers that stand for a missing value, such as −999. Naming one implies `skip_missing`.
  std::vector<double> markers{};

  /// A still-water level to subtract from u.
  std::optional<double> level = std::nullopt;

  /// Whether to find that level as the median of the outer twentieth at both ends.
  bool find_level = false;

  /// The fraction of the range, at each end and up to ½, over which u is brought smoothly to the level.
  double taper = 0;

  /// See `TimeFormat`.
  TimeFormat time_format = TimeFormat::automatic;

  /// For a table without x: the distance from each row to the next. The first is at 0.
  std::optional<double> spacing = std::nullopt;

  ONO_DETAIL_BINDS(columns, block, skip_missing, markers, level, find_level, taper)
};

}  // namespace ono

ONO_DETAIL_TUPLE(ono::ReadOptions)
