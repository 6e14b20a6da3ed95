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

#include <ono/core/errors.hpp>
#include <ono/detail/samples/decode.hpp>
#include <ono/detail/samples/rows.hpp>
#include <ono/detail/storage/files.hpp>
#include <ono/detail/text/require.hpp>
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

/// The samples in the bytes of a text table with the columns x and u, by ascending x. The encoding, the
/// separator and the decimal mark are those of the text, whatever the locale of the program.
///
/// Throws `std::invalid_argument`, with `name`, the line and the cause, if the table is broken or ambiguous.
inline Samples parse_samples(std::string_view bytes, std::string_view name = "samples") {
  namespace csv = detail::csv;
  csv::require_size(bytes.size(), name);
  const std::vector<csv::Row> rows = csv::read_rows(csv::decode(bytes, name), name);
  detail::require(rows.size() >= detail::sampled::min_samples, name, ", line ",
                  std::max(rows.front().line, rows.back().line), ": too few rows, with ", rows.size(),
                  " different x; a profile needs at least ", detail::sampled::min_samples);
  Samples samples;
  samples.x.reserve(rows.size());
  samples.u.reserve(rows.size());
  for (const csv::Row& row : rows) {
    samples.x.push_back(row.x);
    samples.u.push_back(row.u);
  }
  return samples;
}

/// The samples in a file, as `parse_samples` reads them. Throws `std::runtime_error` if it cannot be read.
inline Samples read_samples(const std::filesystem::path& path) {
  const std::string name = path.string();
  return parse_samples(detail::csv::read_bytes(path, name), name);
}

}  // namespace ono
