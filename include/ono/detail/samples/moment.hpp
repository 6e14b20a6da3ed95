#pragma once

#include <chrono>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <ono/detail/samples/number.hpp>

namespace ono::detail::csv {

/// A date, a time of day, or both.
struct Moment {
  bool has_date = false;
  bool has_time = false;
  bool ambiguous = false;  // As 01/02/2024 is.
  long days = 0;           // Since 1970.
  double seconds = 0;      // Into that day, in UTC if a zone is given.
};

/// Reads 2019-07-03, 2019/07/03 or 03.07.2019, then 14:05, 14:05:00 or 14:05:00.25, then Z or +02:00.
class MomentReader {
 public:
  explicit MomentReader(std::string_view text) : rest_(text) {}

  std::optional<Moment> read() {
    const std::size_t mark = rest_.find_first_not_of("0123456789");
    if (mark == 0 || mark > 4 || (rest_[mark] != ':' && !read_date(rest_[mark], mark == 4))) {
      return std::nullopt;
    }
    while (moment_.has_date && !rest_.empty() &&
           std::string_view("T \t,;").find(rest_.front()) != std::string_view::npos) {
      rest_.remove_prefix(1);
    }
    if (!rest_.empty()) {
      read_time();
    }
    return good_ && rest_.empty() ? std::optional(moment_) : std::nullopt;
  }

 private:
  bool skip(char c) {
    const bool found = rest_.starts_with(c);
    rest_.remove_prefix(found ? 1 : 0);
    return found;
  }

  int field(std::size_t least, std::size_t most, int limit) {
    int value = 0;
    std::size_t length = 0;
    for (; length < most && length < rest_.size() && is_digit(rest_[length]); ++length) {
      value = 10 * value + (rest_[length] - '0');
    }
    rest_.remove_prefix(length);
    good_ = good_ && length >= least && value <= limit;
    return value;
  }

  bool read_date(char separator, bool year_first) {
    constexpr int last_year = 9999;
    const int first = field(1, 4, last_year);
    good_ = good_ && std::string_view("-/.").find(separator) != std::string_view::npos && skip(separator);
    const int second = field(1, 2, 31);
    good_ = good_ && skip(separator);
    const int third = year_first ? field(1, 2, 31) : field(4, 4, last_year);
    const std::chrono::year_month_day date(
        std::chrono::year(year_first ? first : third), std::chrono::month(static_cast<unsigned>(second)),
        std::chrono::day(static_cast<unsigned>(year_first ? third : first)));
    moment_.has_date = true;
    moment_.ambiguous = !year_first && separator != '.';
    good_ = good_ && (moment_.ambiguous || date.ok());
    moment_.days = good_ && !moment_.ambiguous ? std::chrono::sys_days(date).time_since_epoch().count() : 0;
    return good_;
  }

  void read_time() {
    moment_.has_time = true;
    moment_.seconds = 3600 * field(1, 2, 24);
    good_ = good_ && skip(':');
    moment_.seconds += 60 * field(2, 2, 59);
    moment_.seconds += skip(':') ? field(2, 2, 60) : 0;
    if (skip('.')) {
      for (double unit = 0.1; !rest_.empty() && is_digit(rest_.front()); unit /= 10) {
        moment_.seconds += unit * field(1, 1, 9);
      }
    }
    if (const bool east = skip('+'); east || skip('-')) {
      int offset = 3600 * field(2, 2, 14);
      skip(':');
      offset += rest_.empty() ? 0 : 60 * field(2, 2, 59);
      moment_.seconds -= east ? offset : -offset;
    }
    skip('Z');
  }

  std::string_view rest_;
  Moment moment_;
  bool good_ = true;
};

inline std::optional<Moment> moment_in(std::string_view cell) {
  return MomentReader(cell).read();
}

/// As 2019-07-03 14:05:00.25.
inline std::string spelled_out(const Moment& moment) {
  using namespace std::chrono;
  const auto time = sys_days(days(moment.days)) + microseconds(std::llround(1e6 * moment.seconds));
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

/// Whether a cell could be a value of x or u.
inline bool is_value(std::string_view cell) {
  return is_number(cell) || moment_in(cell);
}

}  // namespace ono::detail::csv
