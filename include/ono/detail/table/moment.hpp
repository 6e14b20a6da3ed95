#pragma once

#include <array>
#include <chrono>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <ono/core/vector_width.hpp>

namespace ono::detail::csv {

inline constexpr double seconds_per_day = 86400;

/// A date, a time of day, or both, as it is written.
struct Moment {
  /// Since 1970, if the date is one. `swapped` takes the month for the day.
  std::optional<long> days(bool swapped = false) const {
    using namespace std::chrono;
    const auto [m, d] = swapped ? std::pair(day, month) : std::pair(month, day);
    const year_month_day date(std::chrono::year{year}, std::chrono::month(static_cast<unsigned>(m)),
                              std::chrono::day(static_cast<unsigned>(d)));
    return date.ok()
               ? std::optional(static_cast<long>(sys_days(date).time_since_epoch().count()) + later_days)
               : std::nullopt;
  }

  std::string_view text{};
  bool has_date = false;
  bool has_time = false;
  bool may_swap = false;  // As 01/02/2024 may. It is held with the day first.
  bool has_short_year = false;
  int year = 1970;
  int month = 1;
  int day = 1;
  int later_days = 0;  // Of a date by its week, or by its day of the year.

  std::array<double, 3> clock{};  // Hours, minutes and seconds.
  bool may_be_minutes = false;    // As 13:05 may, without a date.
  bool has_fraction = false;
  std::optional<int> zone{};  // Minutes ahead of UTC.
  std::string_view zone_name{};
};

/// A year of two digits, as POSIX takes it.
inline int full_year(int year) {
  constexpr int first = 69;
  return year >= 100 ? year : year + (year < first ? 2000 : 1900);
}

/// So many seconds after the start of a day since 1970, as 2019-07-03 14:05:00.25.
inline std::string spelled_out(long day, double seconds_later) {
  using namespace std::chrono;
  const auto time = sys_days(days(day)) + microseconds(std::llround(1e6 * seconds_later));
  const year_month_day date(std::chrono::floor<days>(time));
  const hh_mm_ss clock(time - std::chrono::floor<days>(time));
  const auto digits = [](auto number, long long limit) {
    return std::to_string(limit + static_cast<long long>(number)).substr(1);
  };
  const std::string fraction = "." + digits(clock.subseconds().count(), 1'000'000);
  return digits(int{date.year()}, 10000) + "-" + digits(unsigned{date.month()}, 100) + "-" +
         digits(unsigned{date.day()}, 100) + " " + digits(clock.hours().count(), 100) + ":" +
         digits(clock.minutes().count(), 100) + ":" + digits(clock.seconds().count(), 100) +
         fraction.substr(0, fraction.find_last_not_of(".0") + 1);
}

}  // namespace ono::detail::csv
