#pragma once

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include <ono/detail/sea/column_names.hpp>

namespace ono {

/// A record as `predict` takes it: the upward displacement in metres, against seconds. It is `read_table`,
/// but converts the units that the header names. A column that is named as a depth counts downwards, if a
/// positive level has been subtracted from it.
inline Reading read_record(const std::filesystem::path& path, const ReadOptions& options = {}) {
  namespace sea = detail::sea;
  Reading reading = read_table(path, options);
  std::vector<std::string> assumed;
  const TableColumn u{reading.u_name, {}};
  const double of_time = sea::seconds_in({reading.x_name, {}}, assumed);
  double of_u = sea::metres_in(u, assumed);
  if (reading.level > 0 && sea::mentions(u, {"depth"})) {
    of_u = -of_u;
    assumed.emplace_back("a greater depth is a downward displacement");
  }
  std::for_each(reading.samples.x.begin(), reading.samples.x.end(), [=](double& t) { t *= of_time; });
  std::for_each(reading.samples.u.begin(), reading.samples.u.end(), [=](double& value) { value *= of_u; });
  sea::add_assumptions(reading, assumed);
  return reading;
}

}  // namespace ono
