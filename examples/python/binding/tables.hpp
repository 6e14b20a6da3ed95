#pragma once

#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include <ono/sea.hpp>

#include "calls.hpp"

// Python's arrays as the columns of a table, so that they are read by the same rules as a file.
namespace binding {

using ColumnState =
    std::tuple<std::string, Numbers, std::string>;  // A heading, values, and a name for messages.

inline std::vector<ono::detail::csv::Column> columns_of(const std::vector<ColumnState>& given) {
  std::vector<ono::detail::csv::Column> columns;
  columns.reserve(given.size());
  for (const auto& [heading, values, label] : given) {
    columns.push_back({ono::detail::csv::Heading(heading), list_of(values), label});
  }
  return columns;
}

/// Arrays come back with the warnings about them.
inline void add_conversions(nb::module_& module) {
  namespace sea = ono::detail::sea;
  using ono::detail::Remarks;
  module.def("convert", [](const std::string& role, const ColumnState& given) {
    ono::detail::csv::Column column = columns_of({given})[0];
    Remarks remarks;
    column.drop_fill_values();
    if (role == "time") {
      sea::convert_times(column, remarks);
    } else if (role == "displacement") {
      sea::convert_displacements(column, 0, remarks);
    } else if (role != "any") {
      if (role == "depth") {
        column.require_from_surface();
      }
      column.convert(role == "pressure"   ? sea::Quantity::pressure
                     : role == "velocity" ? sea::Quantity::velocity
                                          : sea::Quantity::distance,
                     remarks);
    }
    return std::tuple(vector_of(column.values), remarks.warnings);
  });
  module.def("convert_samples", [](bool of_current, const std::vector<ColumnState>& given) {
    const std::vector<ono::detail::csv::Column> columns = columns_of(given);
    Remarks remarks;
    const ono::Samples samples =
        of_current ? sea::current_from(columns[0], columns[1], remarks) : sea::bottom_from(columns, remarks);
    return std::tuple(vector_of(samples.x), vector_of(samples.u), remarks.warnings);
  });
  module.def(
      "water_in",
      [](const std::vector<ColumnState>& given, bool by_names, std::optional<double> latitude) {
        const ono::CastOptions options{.latitude = latitude};
        return by_names ? sea::water_in({columns_of(given), "the cast"}, options)
                        : ono::Stratification(sea::Cast(columns_of(given), options));
      },
      nb::arg(), nb::arg(), nb::arg().none());
}

}  // namespace binding
