#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include <ono/core/bindings.hpp>
#include <ono/core/errors.hpp>
#include <ono/detail/base/files.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/samples/level.hpp>
#include <ono/detail/table/series.hpp>
#include <ono/io/read_options.hpp>
#include <ono/io/samples.hpp>

namespace ono {

/// The size of the largest file of samples: 64 MiB, over a million rows at full precision.
inline constexpr std::size_t max_sample_bytes = std::size_t{64} << 20;

namespace detail::csv {

inline void require_size(std::uintmax_t size, std::string_view name) {
  require(size <= max_sample_bytes, name, ": larger than the limit of ", max_sample_bytes >> 20,
          " MiB; thin the rows, or fill an ono::Samples yourself");
}

inline std::string read_bytes(const std::filesystem::path& path, std::string_view name) {
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(path, error);
  if (error || std::filesystem::is_directory(status)) {
    fail_on_file(path, "cannot be read: ",
                 error ? error.message() + "; check the path" : "it is a directory; name a file in it");
  }
  if (const std::uintmax_t size = std::filesystem::file_size(path, error); !error) {
    require_size(size, name);
  }
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  std::string block(std::size_t{1} << 16, '\0');
  while (file) {
    file.read(block.data(), std::ssize(block));
    bytes.append(block, 0, static_cast<std::size_t>(file.gcount()));
    require_size(bytes.size(), name);  // A pipe has no size to ask for.
  }
  if (file.bad() || !file.eof()) {
    fail_on_file(path, "cannot be read: ", "opening or reading it failed; check its permissions");
  }
  return bytes;
}

}  // namespace detail::csv

/// Samples, with what reading them has shown. A structured binding takes its first five fields.
struct Reading {
  Samples samples;                    ///< By ascending x.
  std::string assumed;                ///< One line on what was taken for granted, or empty.
  std::vector<std::string> warnings;  ///< Such as of a likely marker of missing values.
  double level = 0;                   ///< What has been subtracted from u.
  /// If x was given as dates: the one at x = 0, as 2019-07-03 14:05:00. x is then in seconds.
  std::string origin;
  std::string x_name{};  ///< The heading of x, with its units. It is empty for dates and clocks.
  std::string u_name{};  ///< That of u.

  ONO_DETAIL_BINDS(samples, assumed, warnings, level, origin)
};

namespace detail::csv {

inline void add_remarks(Reading& reading, const Remarks& remarks) {
  for (const std::string& phrase : remarks.assumed) {
    reading.assumed += (reading.assumed.empty() ? "" : "; ") + phrase;
  }
  reading.warnings.insert(reading.warnings.end(), remarks.warnings.begin(), remarks.warnings.end());
}

}  // namespace detail::csv

/// Reads the bytes of a text table with the columns x and u. The encoding, the separator and the decimal mark
/// are those of the text, whatever the locale of the program. It may have as few as `least_rows`.
///
/// Throws `std::invalid_argument`, with `name`, the line and the cause, if the table is broken or ambiguous.
inline Reading parse_table(std::string_view bytes, const ReadOptions& options = {},
                           std::string_view name = "samples",
                           std::size_t least_rows = detail::sampled::min_samples) {
  namespace csv = detail::csv;
  csv::require_size(bytes.size(), name);
  detail::require(options.taper >= 0 && options.taper <= 0.5, "--taper is ", options.taper,
                  ", but must be between 0 and 0.5");
  detail::require(options.spacing.value_or(1) > 0 && detail::is_finite(options.spacing.value_or(1)),
                  "--spacing is ", options.spacing.value_or(1), ", but must be positive");
  detail::require_finite("--level", options.level.value_or(0));
  csv::Rows table = csv::read_series(bytes, name, options);
  detail::require(table.rows.size() >= least_rows, name, ", line ",
                  std::max(table.rows.front().line, table.rows.back().line), ": too few rows, with ",
                  table.rows.size(), " different x; a profile needs at least ", least_rows);
  Reading reading;
  Samples& samples = reading.samples;
  for (const csv::Row& row : table.rows) {
    samples.x.push_back(row.x);
    samples.u.push_back(row.u);
  }
  reading.level = options.level.value_or(options.find_level ? detail::sampled::level_at_ends(samples.u) : 0);
  if (options.find_level && !options.level) {
    table.assumed.push_back(detail::joined("the still level is ", reading.level));
  }
  std::for_each(samples.u.begin(), samples.u.end(), [&](double& u) { u -= reading.level; });
  if (options.taper > 0) {
    detail::sampled::taper(samples.x, samples.u, options.taper);
  }
  csv::add_remarks(reading, table);
  reading.x_name = table.x_name.text;
  reading.u_name = table.u_name.text;
  reading.origin = table.origin ? table.place(0) : "";
  const double size = detail::sampled::norm_on(samples.x, [&](std::size_t i) { return samples.u[i]; });
  samples.spread = size > 0 && detail::is_finite(table.spread / size) ? table.spread / size : 0;
  if (const detail::sampled::Bridged bridged(samples.x, samples.u);
      bridged.is_worth_naming && detail::is_finite(bridged.uncertainty)) {
    reading.warnings.push_back(
        detail::joined(name, ", line ", table.rows[bridged.worst_gap].line, ": ",
                       bridged.in_words([&](std::size_t i) { return table.place(samples.x[i]); })));
  }
  return reading;
}

/// The same for a file. Throws `std::runtime_error` if it cannot be read.
inline Reading read_table(const std::filesystem::path& path, const ReadOptions& options = {},
                          std::size_t least_rows = detail::sampled::min_samples) {
  const std::string name = path.string();
  return parse_table(detail::csv::read_bytes(path, name), options, name, least_rows);
}

/// The samples alone, of `parse_table`.
inline Samples parse_samples(std::string_view bytes, std::string_view name = "samples",
                             const ReadOptions& options = {}) {
  return parse_table(bytes, options, name).samples;
}

/// The samples alone, of `read_table`.
inline Samples read_samples(const std::filesystem::path& path, const ReadOptions& options = {}) {
  return read_table(path, options).samples;
}

}  // namespace ono

ONO_DETAIL_TUPLE(ono::Reading)
