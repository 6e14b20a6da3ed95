#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <ono/detail/table/moment.hpp>
#include <ono/detail/table/number.hpp>

namespace ono::detail::csv {

// In a format, Y is the year and y its last two digits, m the month and N its name, d the day, j the day of
// the year, and w and u ISO's week and its day. With a, the day may be the month. H, M and S are of the
// clock. A capital Q or P stands for m or d, and I for H, in exactly two digits. A blank matches any
// separators.
inline constexpr std::array<std::string_view, 23> date_formats{
    "Y-m-d", "Y/m/d", "Y.m.d", "YQP",   "Y-Ww-u", "YWwu",  "Y-j",    "Yj",
    "d.m.Y", "a/m/Y", "a-m-Y", "d.m.y", "a/m/y",  "d N Y", "d. N Y", "d-N-Y",
    "d-N-y", "d/N/Y", "dNY",   "N d Y", "Y N d",  "Y-N-d", "Y-Q"};
inline constexpr std::array<std::string_view, 2> clock_formats{"H:M:S", "H:M"};
inline constexpr std::array<std::string_view, 3> compact_clock_formats{"IMS", "IM", "I"};

inline constexpr std::array<std::string_view, 12> month_names{
    "january", "february", "march",     "april",   "may",      "june",
    "july",    "august",   "september", "october", "november", "december"};
inline constexpr std::array<std::string_view, 7> weekday_names{"monday", "tuesday",  "wednesday", "thursday",
                                                               "friday", "saturday", "sunday"};

struct Zone {
  std::string_view name;
  int minutes;
};

/// Where a name has several meanings, this is the most usual. It moves only the origin, and the reader says
/// so.
inline constexpr std::array<Zone, 36> zones{
    {{"z", 0},      {"utc", 0},     {"ut", 0},      {"gmt", 0},    {"wet", 0},    {"west", 60},
     {"bst", 60},   {"cet", 60},    {"cest", 120},  {"mez", 60},   {"mesz", 120}, {"eet", 120},
     {"eest", 180}, {"msk", 180},   {"ist", 330},   {"hkt", 480},  {"sgt", 480},  {"awst", 480},
     {"jst", 540},  {"kst", 540},   {"aest", 600},  {"aedt", 660}, {"nzst", 720}, {"nzdt", 780},
     {"hst", -600}, {"akst", -540}, {"akdt", -480}, {"pst", -480}, {"pdt", -420}, {"mst", -420},
     {"mdt", -360}, {"cst", -360},  {"cdt", -300},  {"est", -300}, {"edt", -240}, {"ast", -240}}};

/// Reads a date in one of the formats, a time, AM or PM, and a zone. Each may be missing.
class MomentReader {
 public:
  explicit MomentReader(std::string_view text) : rest_(text), moment_{text} {}

  std::optional<Moment> read() {
    if (index_of_name(weekday_names)) {
      skip_separators();
    } else if (MomentReader time = *this; time.read_clock(clock_formats) && time.read_ending()) {
      return time.moment_;
    } else if (time = *this; time.read_clock(clock_formats) && time.skip_separators()) {
      return time.read_date_alone();
    }
    for (const std::string_view format : date_formats) {
      MomentReader date = *this;
      if (date.matches(format) && date.is_a_date() && date.read_after_date()) {
        return date.moment_;
      }
    }
    return std::nullopt;
  }

 private:
  /// After its time.
  std::optional<Moment> read_date_alone() {
    moment_.may_be_minutes = false;
    for (const std::string_view format : date_formats) {
      if (MomentReader date = *this; date.matches(format) && date.is_a_date() && date.rest_.empty()) {
        return date.moment_;
      }
    }
    return std::nullopt;
  }

  bool skip(char c) {
    const bool found = rest_.starts_with(c);
    rest_.remove_prefix(found ? 1 : 0);
    return found;
  }

  bool skip_separators() {
    const std::size_t count = std::min(rest_.find_first_not_of(" \t,;|\"_"), rest_.size());
    rest_.remove_prefix(count);
    return count > 0;
  }

  std::string next_word() const {
    return lower_case(rest_.substr(
        0,
        static_cast<std::size_t>(std::find_if_not(rest_.begin(), rest_.end(), is_letter) - rest_.begin())));
  }

  /// A name may be cut down to three letters.
  template <std::size_t count>
  std::optional<int> index_of_name(const std::array<std::string_view, count>& names) {
    const std::string word = next_word();
    const auto found = std::find_if(names.begin(), names.end(),
                                    [&](auto name) { return word.size() >= 3 && name.starts_with(word); });
    if (found == names.end()) {
      return std::nullopt;
    }
    rest_.remove_prefix(word.size());
    skip('.');
    return static_cast<int>(found - names.begin());
  }

  template <class Value>
  bool digits(std::size_t least, std::size_t most, Value& value) {
    std::size_t length = 0;
    for (value = 0; length < most && length < rest_.size() && is_digit(rest_[length]); ++length) {
      value = 10 * value + (rest_[length] - '0');
    }
    rest_.remove_prefix(length);
    return length >= least;
  }

  bool matches(std::string_view format) {
    return std::all_of(format.begin(), format.end(), [this](char field) { return matches(field); });
  }

  bool matches(char field) {
    constexpr std::size_t most_hour_digits = 3;  // Of a time that has elapsed.
    Moment& m = moment_;
    switch (field) {
      case 'Y':
        return digits(4, 4, m.year);
      case 'y':
        m.has_short_year = true;
        return digits(2, 2, m.year) && (m.year = full_year(m.year)) > 0;
      case 'm':
      case 'Q':
        return digits(field == 'Q' ? 2 : 1, 2, m.month);
      case 'N':
        return (m.month = index_of_name(month_names).value_or(-1) + 1) > 0;
      case 'a':
        m.may_swap = true;
        [[fallthrough]];
      case 'd':
      case 'P':
        return digits(field == 'P' ? 2 : 1, 2, m.day);
      case 'j':
        return digits(3, 3, m.later_days) && --m.later_days >= 0 &&
               m.later_days < (std::chrono::year(m.year).is_leap() ? 366 : 365);
      case 'w':
        return digits(2, 2, week_) && week_ >= 1 && week_ <= 53;
      case 'u':
        return read_day_of_week();
      case 'H':
      case 'I':
        return field == 'H' ? digits(1, most_hour_digits, m.clock[0]) : digits(2, 2, m.clock[0]);
      case 'M':
        return digits(2, 2, m.clock[1]) && m.clock[1] < 60;
      case 'S':
        return digits(2, 2, m.clock[2]) && m.clock[2] <= 60;
      case ' ':
        return skip_separators();
      default:
        return skip(field);
    }
  }

  /// The first week has the 4th of January in it.
  bool read_day_of_week() {
    using namespace std::chrono;
    int day_of_week = 0;
    const bool found = digits(1, 1, day_of_week) && day_of_week >= 1 && day_of_week <= 7;
    moment_.day = 4;
    moment_.later_days = 7 * (week_ - 1) + day_of_week -
                         static_cast<int>(weekday(sys_days(year(moment_.year) / 1 / 4)).iso_encoding());
    return found;
  }

  bool is_a_date() {
    moment_.has_date = true;
    return moment_.days() || (moment_.may_swap && moment_.days(true));
  }

  bool read_after_date() {
    if (rest_.empty()) {
      return true;
    }
    const bool marked = skip('T') || skip('t');
    const bool apart = skip_separators();
    const bool has_clock =
        ((marked || apart) && read_clock(clock_formats)) || read_clock(compact_clock_formats);
    return has_clock && read_ending() &&
           moment_.clock[0] * 3600 + moment_.clock[1] * 60 + moment_.clock[2] <=
               seconds_per_day + (moment_.clock[0] < 24 ? 1 : 0);
  }

  /// A fraction is of the last field.
  template <std::size_t count>
  bool read_clock(const std::array<std::string_view, count>& formats) {
    for (const std::string_view format : formats) {
      MomentReader time = *this;
      if (!time.matches(format)) {
        continue;
      }
      *this = time;
      const std::size_t last = format.ends_with('S') ? 2 : format.ends_with('M') ? 1 : 0;
      moment_.has_time = true;
      moment_.may_be_minutes = !moment_.has_date && last == 1;
      moment_.has_fraction = rest_.size() > 1 && is_digit(rest_[1]) && (skip('.') || skip(','));
      double unit = 1;
      for (int digit = 0; moment_.has_fraction && digits(1, 1, digit);) {
        moment_.clock.at(last) += digit * (unit /= 10);
      }
      return true;
    }
    return false;
  }

  bool read_ending() {
    const bool is_plain = rest_.empty();
    skip_separators();
    for (const std::string_view half : {"am", "pm", "a.m.", "p.m."}) {
      if (lower_case(rest_.substr(0, half.size())) == half && moment_.clock[0] <= 12) {
        moment_.clock[0] = std::fmod(moment_.clock[0], 12) + (half.starts_with('p') ? 12 : 0);
        rest_.remove_prefix(half.size());
        skip_separators();
      }
    }
    const std::string word = next_word();
    if (const auto* zone =
            std::find_if(zones.begin(), zones.end(), [&](const Zone& z) { return z.name == word; });
        zone != zones.end()) {
      moment_.zone = zone->minutes;
      moment_.zone_name = rest_.substr(0, word.size());
      rest_.remove_prefix(word.size());
    }
    moment_.may_be_minutes = moment_.may_be_minutes && is_plain;
    if (moment_.zone.value_or(0) == 0 && !rest_.empty() && !read_offset()) {
      return false;
    }
    return rest_.empty() || (moment_.zone && rest_.starts_with('[') && rest_.ends_with(']'));
  }

  bool read_offset() {
    constexpr int farthest = 14;
    const bool east = skip('+');
    int hours = 0;
    int minutes = 0;
    if (!(east || skip('-')) || !digits(moment_.zone ? 1 : 2, 2, hours)) {
      return rest_.starts_with('[');
    }
    const bool has_minutes = skip(':') || (!rest_.empty() && is_digit(rest_.front()));
    const bool good = (!has_minutes || digits(2, 2, minutes)) && hours <= farthest && minutes < 60;
    moment_.zone = (east ? 1 : -1) * (60 * hours + minutes);
    moment_.zone_name = {};
    return good;
  }

  std::string_view rest_;
  Moment moment_;
  int week_ = 0;
};

/// A cell that is a number is none, though it may be a compact date. Only its whole column can tell.
inline std::optional<Moment> moment_in(std::string_view cell) {
  constexpr std::size_t shortest = 4;
  constexpr std::size_t longest = 100;
  const bool may_be = cell.size() >= shortest && cell.size() <= longest &&
                      (is_digit(cell.front()) || is_letter(cell.front()));
  return may_be && !is_number(cell) ? MomentReader(cell).read() : std::nullopt;
}

/// Whether a cell could be a value of x or u.
inline bool is_value(std::string_view cell) {
  return is_number(cell) || moment_in(cell);
}

}  // namespace ono::detail::csv
