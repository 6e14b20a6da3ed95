#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <ono/detail/sea/cast.hpp>
#include <ono/io/read_samples.hpp>

namespace ono {
namespace detail::sea {

/// Converts the clocks that a size or a name gives away: milliseconds or less since 1970, and decimal years.
inline void convert_clock_without_unit(Column& times, Remarks& remarks) {
  const std::vector<double> known = times.finite_values();
  const double first = known.empty() ? 0 : known.front();
  require(!times.heading.mentions("hhmm"), times.label, " holds times of day; write them with colons");
  double size = 1;
  if (constexpr double far_future = 1e11; first > far_future) {  // In seconds, that is after the year 5000.
    size = std::pow(1e-3, std::ceil(std::log10(first / far_future) / 3));
  } else if (times.heading.mentions("year| yr ") && first > 1800 && first < 2200) {
    size = csv::seconds_per_day * (std::chrono::year(static_cast<int>(first)).is_leap() ? 366 : 365);
  } else {
    return;
  }
  std::for_each(times.values.begin(), times.values.end(), [=](double& t) { t = size * (t - first); });
  remarks.warnings.push_back(joined(times.label, " is taken to count in units of ", size,
                                    " s, and becomes seconds from its first value"));
  times.heading = csv::Heading("s");
}

/// Converts to seconds. Days that are rounded to a few decimals are put back on their clock's grid.
inline void convert_times(Column& times, Remarks& remarks) {
  if (times.heading.unit(Quantity::time) == nullptr) {
    convert_clock_without_unit(times, remarks);
  }
  std::vector<csv::Row> rows;
  std::transform(times.values.begin(), times.values.end(), std::back_inserter(rows), [](double t) {
    return csv::Row{t, 0, 0};
  });
  const csv::Unit* const unit = times.heading.unit(Quantity::time);
  const bool may_be_days =
      unit == nullptr ? times.heading.quantity == Quantity::time : unit->size == csv::seconds_per_day;
  const std::optional<double> interval = may_be_days && rows.size() > 2 && times.count() == rows.size()
                                             ? csv::interval_of_days(rows)
                                             : std::nullopt;
  if (interval && unit == nullptr) {
    times.heading = csv::Heading("days");
    remarks.warnings.push_back(joined(
        times.label, " has no unit, and is taken for days, since its rows are then ", *interval, " s apart"));
  }
  times.convert(Quantity::time, remarks);
  for (std::size_t j = 0; interval && j < rows.size(); ++j) {
    times.values[j] = std::round(rows[0].x * csv::seconds_per_day) +
                      *interval * std::round((rows[j].x - rows[0].x) * csv::seconds_per_day / *interval);
  }
}

/// Converts to an upward displacement in metres. A depth below zero at the `level` is really a height.
inline void convert_displacements(Column& u, double level, Remarks& remarks) {
  constexpr double metres_per_decibar = 0.993;  // Within half a percent, in the upper kilometre of the sea.
  const csv::Heading& heading = u.heading;
  const Quantity quantity = heading.quantity;
  const bool has_other_unit =
      heading.unit(Quantity::velocity) != nullptr ||
      (heading.unit(Quantity::distance) == nullptr && !heading.is_pressure() && heading.name.size() > 1 &&
       (quantity == Quantity::temperature || quantity == Quantity::salinity ||
        quantity == Quantity::density));
  require(!has_other_unit, "the record is of ", u.label,
          ", but must be a displacement, a depth or a pressure; in Python, "
          "`Mode.fit` makes one from temperatures or densities");
  u.convert(heading.is_pressure() ? Quantity::pressure : Quantity::distance, remarks);
  const bool is_down = heading.counts_downwards() && (level >= 0 || heading.mentions(" down| depress"));
  const double factor = (is_down ? -1 : 1) * (heading.is_pressure() ? metres_per_decibar : 1);
  std::for_each(u.values.begin(), u.values.end(), [=](double& value) { value *= factor; });
  if (is_down) {
    remarks.assumed.push_back(joined("a greater ", u.label, " is a downward displacement"));
  }
}

}  // namespace detail::sea

/// A record as `predict` takes it: the upward displacement in metres, against seconds. It is `read_table`,
/// but converts the units that the header names. A depth, or the pressure on a float, counts downwards.
inline Reading read_record(const std::filesystem::path& path, const ReadOptions& options = {}) {
  namespace csv = detail::csv;
  Reading reading = read_table(path, options);
  detail::Remarks remarks;
  csv::Column times{csv::Heading(reading.x_name), reading.samples.x};
  csv::Column u{csv::Heading(reading.u_name), reading.samples.u};
  if (options.time_format != TimeFormat::numbers || times.heading.unit(csv::Quantity::time) != nullptr) {
    detail::sea::convert_times(times, remarks);
  }
  detail::sea::convert_displacements(u, reading.level, remarks);
  reading.samples.x = std::move(times.values);
  reading.samples.u = std::move(u.values);
  csv::add_remarks(reading, remarks);
  return reading;
}

}  // namespace ono
