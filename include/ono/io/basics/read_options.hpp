#pragma once

#include <optional>
#include <string>
#include <vector>

namespace ono {

/// What to take from a table, and what to do with it. Messages name these as `ono-solve` does, as
/// `--columns`.
struct ReadOptions {
  /// "X,U": the two columns, each by its name in any letter case or by its number from 1.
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

  /// The share of the range, at each end and up to ½, over which u is brought smoothly to the level.
  double taper = 0;
};

}  // namespace ono
