#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <ono/detail/table/column.hpp>
#include <ono/io/read_samples.hpp>

namespace ono {

/// One column of a table, in the order of its rows.
struct TableColumn {
  std::string name;            ///< As the header has it, with its units. It is empty without a header.
  std::vector<double> values;  ///< NaN where a cell is no number.
};

/// All the columns of a text table, with the encodings, separators and decimal marks of `parse_table`. Their
/// names may also be in the `# name` lines of a Sea-Bird file, or have a line of units below them.
///
/// Throws `std::invalid_argument`, with `name`, the line and the cause, if there is no such table.
inline std::vector<TableColumn> parse_columns(std::string_view bytes, std::string_view name = "table") {
  namespace csv = detail::csv;
  csv::require_size(bytes.size(), name);
  const csv::AllColumns table(bytes, name);
  const csv::Header& header = table.header();
  std::vector<TableColumn> columns(header.cell_of.size(),
                                   {"", std::vector<double>(table.lines.size(), csv::missing)});
  for (std::size_t j = 0; j < table.all.size(); ++j) {
    columns[header.fields[j].column] = {table.all[j].heading.text, table.all[j].values};
  }
  return columns;
}

/// The same for a file. Throws `std::runtime_error` if it cannot be read.
inline std::vector<TableColumn> read_columns(const std::filesystem::path& path) {
  const std::string name = path.string();
  return parse_columns(detail::csv::read_bytes(path, name), name);
}

}  // namespace ono
