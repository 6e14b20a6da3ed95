#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/samples/rounding.hpp>
#include <ono/detail/table/heading.hpp>
#include <ono/io/basics/read_options.hpp>

// The times of a record. How to read them is settled by their whole column, not by one cell.
namespace ono::detail::csv {

struct Row {
  double x;
  double u;
  std::size_t line;
};

/// A table on its way to being samples.
struct Rows : Remarks {
  std::vector<Row> rows;
  bool is_record = false;                           // Whether x is known to be a time.
  std::optional<std::pair<long, double>> origin{};  // The day and the second at x = 0, if it has dates.
  Heading x_name;                                   // It is empty once x has become seconds.
  Heading u_name;
  double spread = 0;  // The L² norm of the scatter among rows that were averaged.

  /// For a message.
  std::string place(double x) const {
    return origin ? spelled_out(origin->first, origin->second + x) : joined("x = ", x);
  }
};

/// Turns one `Moment` for each row into its seconds since the first.
class TimeColumn {
 public:
  TimeColumn(Rows& table, const std::vector<Moment>& moments, TimeFormat format, std::string_view name)
      : table_(table), moments_(moments), format_(format), name_(name) {}

  void count_seconds() {
    require_one_kind();
    const bool swapped = is_month_first();
    const bool in_minutes = is_in_minutes();
    const Moment& first = moments_.front();
    const auto clock_of = [&](const Moment& moment) {
      const auto [hours, minutes, seconds] = moment.clock;
      return in_minutes && moment.may_be_minutes
                 ? 60 * hours + minutes
                 : 3600 * hours + 60 * (minutes - moment.zone.value_or(0)) + seconds;
    };
    // A clock without a date has gone round when it jumps by over half a turn.
    const double turn = in_minutes ? 3600 : seconds_per_day;
    const long first_day = first.days(swapped && first.may_swap).value_or(0);
    double turns = 0;
    for (std::size_t i = 0; i < moments_.size(); ++i) {
      const Moment& moment = moments_[i];
      const double jump = i > 0 && !moment.has_date ? clock_of(moment) - clock_of(moments_[i - 1]) : 0;
      const bool descends = i > 1 && table_.rows[i - 1].x < table_.rows[0].x;
      turns += jump < -turn / 2 ? 1 : jump > turn / 2 && descends ? -1 : 0;
      const auto days = static_cast<double>(moment.days(swapped && moment.may_swap).value_or(0) - first_day);
      constexpr double nanoseconds = 1e9;
      table_.rows[i].x =
          std::round((days * seconds_per_day + turns * turn + (clock_of(moment) - clock_of(first))) *
                     nanoseconds) /
          nanoseconds;
    }
    table_.is_record = true;
    table_.origin = first.has_date ? std::optional(std::pair(first_day, clock_of(first))) : std::nullopt;
    table_.assumed.emplace_back("dates count as seconds from the first row");
    if (first.zone.value_or(0) != 0 && !first.zone_name.empty()) {
      table_.assumed.push_back(
          joined(first.zone_name, " is UTC", *first.zone > 0 ? "+" : "", *first.zone / 60.0));
    }
  }

 private:
  template <class... Parts>
  [[noreturn]] void refuse(std::size_t row, const Parts&... parts) const {
    Line{name_, table_.rows[row].line, {}}.refuse(parts...);
  }

  /// The first row for which this holds.
  template <class Test>
  std::optional<std::size_t> find(const Test& test) const {
    const auto found = std::find_if(moments_.begin(), moments_.end(), test);
    return found == moments_.end() ? std::nullopt
                                   : std::optional(static_cast<std::size_t>(found - moments_.begin()));
  }

  void require_one_kind() const {
    if (const auto row = find([&](const Moment& m) { return m.has_date != moments_.front().has_date; })) {
      refuse(*row, "some times have a date and others have none; write it in every row");
    }
    for (std::size_t i = 1; i < moments_.size() && format_ == TimeFormat::automatic; ++i) {
      const Moment& now = moments_[i];
      const Moment& before = moments_[i - 1];
      if (now.has_short_year && now.year != before.year && now.day == before.day &&
          now.month == before.month) {
        refuse(i, "the date in ", excerpt(now.text), " may have its year first; write that with four digits");
      }
    }
    const auto with_zone = find([](const Moment& m) { return m.zone.has_value(); });
    const auto without = find([](const Moment& m) { return !m.zone; });
    if (with_zone && without) {
      refuse(std::max(*with_zone, *without),
             "some times have a zone and others have none; write it in every row, or in none");
    }
  }

  bool is_month_first() {
    const auto unsure = find([](const Moment& m) { return m.may_swap; });
    if (!unsure) {
      return false;
    }
    const auto fails = [&](bool swapped) {
      return find([=](const Moment& m) { return m.may_swap && !m.days(swapped); });
    };
    bool swapped = format_ == TimeFormat::month_first;
    if (format_ != TimeFormat::day_first && format_ != TimeFormat::month_first) {
      const std::optional<bool> settled =
          fails(false) || fails(true) ? std::optional(fails(false).has_value()) : order_without_leaps();
      if (!settled) {
        refuse(*unsure, "the date in ", excerpt(moments_[*unsure].text),
               " could have its day or its month first; give --time-format day-first or month-first");
      }
      swapped = *settled;
      table_.assumed.emplace_back(swapped ? "the month comes before the day"
                                          : "the day comes before the month");
    }
    if (const auto row = fails(swapped)) {
      refuse(*row, "there is no such date if the ", swapped ? "month" : "day",
             " comes first; write all dates in one order");
    }
    return swapped;
  }

  /// A record that passes midnight goes on to the next day, not to the next month.
  std::optional<bool> order_without_leaps() const {
    if (!find([](const Moment& m) { return m.day != m.month; })) {
      return false;
    }
    std::array<bool, 2> leaps{};
    bool shares_days = false;
    for (std::size_t i = 1; i < moments_.size(); ++i) {
      for (const bool swapped : {false, true}) {
        const long days =
            std::abs(moments_[i].days(swapped).value_or(0) - moments_[i - 1].days(swapped).value_or(0));
        leaps.at(swapped ? 1 : 0) = leaps.at(swapped ? 1 : 0) || days > 1;
        shares_days = shares_days || days == 0;
      }
    }
    return shares_days && leaps[0] != leaps[1] ? std::optional(leaps[0]) : std::nullopt;
  }

  bool is_in_minutes() {
    constexpr const char* remedy = "give --time-format minutes-seconds or hours-minutes";
    if (format_ == TimeFormat::minutes_seconds || format_ == TimeFormat::hours_minutes) {
      return format_ == TimeFormat::minutes_seconds;
    }
    const auto past_midnight = [](const Moment& m) { return m.clock[0] * 60 + m.clock[1] > 24 * 60; };
    if (const auto row =
            find([&](const Moment& m) { return m.may_be_minutes && (m.has_fraction || past_midnight(m)); })) {
      refuse(*row, "the time ", excerpt(moments_[*row].text),
             " could be minutes and seconds, or hours and minutes; ", remedy);
    }
    if (!find([](const Moment& m) { return !m.may_be_minutes; })) {
      table_.assumed.emplace_back("times are hours and minutes");
      if (moments_.front().clock[0] == 0) {
        table_.warnings.push_back(joined(
            name_, ": the times start like a stopwatch's, but are taken for hours and minutes; to be sure, ",
            remedy));
      }
    }
    return false;
  }

  Rows& table_;
  const std::vector<Moment>& moments_;
  TimeFormat format_;
  std::string_view name_;
};

/// Numbers such as 202406011300, if every row is a date of our times.
inline std::vector<Moment> compact_moments(const std::vector<Row>& rows) {
  constexpr int first_year = 1900;
  constexpr int last_year = 2100;
  constexpr double shortest = 1e7;
  constexpr double longest = 1e14;
  std::vector<Moment> moments;
  for (const Row& row : rows) {
    const bool is_whole = row.x > shortest && row.x < longest && row.x == std::floor(row.x);
    const std::string digits = is_whole ? std::to_string(std::llround(row.x)) : "";
    const std::optional<Moment> moment = digits.size() % 2 == 0 ? MomentReader(digits).read() : std::nullopt;
    if (!moment || moment->year < first_year || moment->year > last_year || moment->later_days != 0) {
      return {};
    }
    moments.push_back(*moment);
    moments.back().text = {};
  }
  return moments;
}

inline double median_spacing(const std::vector<Row>& rows) {
  std::vector<double> gaps;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (rows[i].x != rows[i - 1].x) {
      gaps.push_back(std::abs(rows[i].x - rows[i - 1].x));
    }
  }
  return median(std::move(gaps));
}

/// The seconds between rows, if x is a count of days. It gives itself away by being on a
/// clock's grid, with a spacing that is no short decimal.
inline std::optional<double> interval_of_days(const std::vector<Row>& rows) {
  sampled::Column x;
  std::transform(rows.begin(), rows.end(), std::back_inserter(x), [](const Row& row) { return row.x; });
  const double unit =
      std::pow(10.0, sampled::decade(std::max(range_of(x).reach(), 1.0)) + 1 -
                         std::min(sampled::rounding_of(x).digits, std::numeric_limits<double>::digits10 - 1));
  const double slack = 2 * unit * seconds_per_day;
  const double spacing = median_spacing(rows) * seconds_per_day;
  constexpr double longest = 7200;
  for (const double interval : {0.1, 0.125, 0.2, 0.25, 0.5, 60 * std::round(spacing / 60),
                                5 * std::round(spacing / 5), std::round(spacing)}) {
    const auto is_on_grid = [&](double day) {
      return std::abs(std::remainder((day - x.front()) * seconds_per_day, interval)) <= slack;
    };
    constexpr double telling = 4;  // With more slack than this part of it, any times would fit.
    if (std::abs(spacing - interval) <= slack && telling * slack < interval && interval <= longest &&
        std::all_of(x.begin(), x.end(), is_on_grid)) {
      return interval;
    }
  }
  return {};
}

/// A count of days that some program starts at its own date.
struct Epoch {
  std::string_view whose;
  std::string_view spellings;  // Of its heading.
  double in_1970;
  double first;  // The range in which it is suspected, from about 1950 to 2120.
  double last;
};

inline constexpr std::array<Epoch, 4> epochs{
    {{"a spreadsheet's", " excel| serial", 25569, 20'000, 80'000},
     {"the modified Julian", " mjd | modified julian", 40587, 33'000, 96'000},
     {"MATLAB's", " datenum| dnum| matlab| mtime", 719529, 712'000, 775'000},
     {"the Julian", " jd | julian", 2440587.5, 2'433'000, 2'496'000}}};

/// Days of the year start again at 1 or at 0.
inline void count_on_past_new_year(Rows& table) {
  constexpr double year = 365;
  double added = 0;
  for (std::size_t i = 2; i < table.rows.size(); ++i) {
    const double before = table.rows[i - 1].x;
    const double lost = 2 * before - table.rows[i - 2].x - table.rows[i].x - added;
    if (std::abs(lost - year) < 2 && std::abs(before - added - year) < 2) {
      added += std::clamp(std::round(lost), year, year + 1);
      table.assumed.push_back(joined("a new year starts on line ", table.rows[i].line));
    }
    table.rows[i].x += added;
  }
}

/// Makes seconds of a column of numbers that are dates.
inline void read_numbers_as_dates(Rows& table, TimeFormat format, std::string_view name) {
  constexpr double farthest_day = 3e6;
  constexpr double milliseconds = 1e-3;
  if (format == TimeFormat::numbers) {
    return;
  }
  if (const std::vector<Moment> moments = compact_moments(table.rows); !moments.empty()) {
    TimeColumn(table, moments, format, name).count_seconds();
    return;
  }
  if (table.is_record) {
    count_on_past_new_year(table);
  }
  const double first = table.rows.front().x;
  const auto fits = [=](const Epoch& epoch) { return first > epoch.first && first < epoch.last; };
  const auto* epoch = std::find_if(epochs.begin(), epochs.end(), [&](const Epoch& one) {
    return fits(one) && table.x_name.mentions(one.spellings);
  });
  const bool is_told = epoch != epochs.end() || format == TimeFormat::serial_days;
  epoch = epoch != epochs.end() ? epoch : std::find_if(epochs.begin(), epochs.end(), fits);
  const Unit* const unit = table.x_name.unit(Quantity::time);
  const bool may_be_days = epoch != epochs.end() && !table.x_name.mentions(" since ") &&
                           (unit == nullptr || unit->size == seconds_per_day);
  const std::optional<double> interval = is_told || may_be_days ? interval_of_days(table.rows) : std::nullopt;
  if (!interval && !is_told) {
    return;
  }
  epoch = epoch != epochs.end() ? epoch : epochs.begin();
  require(table.is_record || is_told, name, ", line ", table.rows.front().line, ": x = ", first,
          " and those after it look like ", epoch->whose, " dates, ", interval.value_or(0),
          " s apart; give --time-format serial-days or numbers");
  require(std::abs(first) < farthest_day, name, ": x = ", first, " is too large for a count of days");
  const auto to_grid = [](double days, double grid) {
    return std::round(days * seconds_per_day / grid) * grid;
  };
  for (Row& row : table.rows) {
    row.x = to_grid(row.x - first, interval.value_or(milliseconds));
  }
  const double day = std::floor(first - epoch->in_1970);
  table.is_record = true;
  table.origin = {std::lround(day),
                  to_grid(first - epoch->in_1970 - day, std::min(interval.value_or(milliseconds), 1.0))};
  table.assumed.push_back(
      joined("x is ", epoch->whose, " count of days, and becomes seconds from the first row"));
}

}  // namespace ono::detail::csv
