#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <ono/detail/approx/composed.hpp>
#include <ono/detail/approx/smooth_step.hpp>
#include <ono/detail/samples/level.hpp>
#include <ono/sea/water/station.hpp>

namespace ono::detail::sea {

/// A record of a finite time, as data for all X = −t: it repeats, or it goes over into level water at both
/// ends.
class ClosedRecord {
 public:
  /// `from` and `to` may be NaN for samples.
  ClosedRecord(const FunctionOrSamples& record, double its_from, double its_to, std::optional<bool> periodic,
               double tolerance)
      : from(its_from), to(its_to), seen_(look_at(record)) {
    const std::vector<double>& u = seen_.u;
    peak = range_of(u).reach();
    const bool is_level = (ends_[0].is_level && ends_[1].is_level) || comes_to_rest();
    repeats = periodic.value_or(!is_level && runs_on_smoothly());
    const bool is_sampled = std::holds_alternative<Samples>(record);
    if (repeats) {
      mismatch_ = is_sampled ? 0 : u.back() - u.front();
      const bool is_certain = !is_sampled || find_period(its_to - its_from);
      if (std::abs(mismatch_) > tolerance * peak || (is_sampled && !periodic) || !is_certain) {
        warnings.push_back(joined(
            "the record is taken to repeat every ", to - from, " s",
            is_sampled ? "" : joined(", though its ends differ by ", three_digits(std::abs(mismatch_)), " m"),
            "; the options `periodic`, `from` and `to` settle that"));
      }
    } else {
      find_levels(is_level, tolerance);
    }
    data = is_sampled ? FunctionOrSamples(closed_samples())
                      : FunctionOrSamples(closed_function(std::get<Vectorised>(record)));
  }

  /// The time that its main waves take to rise or fall, or a tenth of a record that is one pulse.
  double time_of_waves() const { return faded_ * (to - from); }

  double from;
  double to;  // If it repeats, this is a period later.
  bool repeats = false;
  double peak = 0;
  FunctionOrSamples data;
  std::vector<std::string> warnings;
  std::string gap_warning;  // The one among them.

 private:
  static constexpr double most_faded = 0.1;  // Of the record, at each end.
  static constexpr double slight = 0.01;     // Of its peak, as for the ends of any samples.

  static constexpr double kink = 0.03;  // Of its steepest slope.

  Samples look_at(const FunctionOrSamples& record) {
    constexpr Index count = 4097;
    const auto* const samples = std::get_if<Samples>(&record);
    Samples seen;
    if (samples != nullptr) {
      sampled::require_samples(samples->x, samples->u);
      seen.spread = samples->spread;
      for (std::size_t j = 0; j < samples->x.size(); ++j) {
        if (!(samples->x[j] < from) && !(samples->x[j] > to)) {
          seen.x.push_back(samples->x[j]);
          seen.u.push_back(samples->u[j]);
        }
      }
      require(seen.x.size() >= sampled::min_samples, "the record goes from t = ", samples->x.front(), " to ",
              samples->x.back(), ", and too little of it lies between `from` and `to`");
      refuse_spikes(seen);
      from = seen.x.front();
      to = seen.x.back();
      if (const std::string gaps = interpolate(seen, line_domain(seen, min_elements)).gaps(); !gaps.empty()) {
        gap_warning = "in the record, " + gaps;
        warnings.push_back(gap_warning);
      }
      return seen;
    }
    require(is_finite(from) && is_finite(to) && from < to,
            "a record that is a function needs its first and last times, but `from` is ", from,
            " and `to` is ", to);
    seen.x = sampled::equally_spaced(from, to, count);
    seen.u = seen.x;
    std::get<Vectorised>(record).replace(seen.u);
    for (std::size_t j = 0; j < seen.x.size(); ++j) {
      require(is_finite(seen.u[j]), "the record is ", seen.u[j], " at t = ", seen.x[j],
              ", but must be finite");
    }
    return seen;
  }

  /// A lone sample that is far higher than all the waves would pass for the one wave that matters.
  static void refuse_spikes(const Samples& record) {
    const std::vector<double>& u = record.u;
    double waves = 0;
    std::size_t highest = 0;
    for (std::size_t j = 1; j < u.size(); ++j) {
      waves = std::max(waves, std::min(std::abs(u[j - 1]), std::abs(u[j])));
      highest = std::abs(u[j]) > std::abs(u[highest]) ? j : highest;
    }
    constexpr double far_higher = 3;  // A soliton with a sample on its crest and two in its width has less.
    require(std::abs(u[highest]) <= far_higher * waves, "the record has a spike of ",
            three_digits(u[highest]), " m at t = ", record.x[highest],
            ", while no two samples in a row exceed ", three_digits(waves),
            " m; leave that sample out, or if it is a wave, sample it more finely");
  }

  double steepest() const {
    double most = 0;
    for (std::size_t j = 1; j < seen_.u.size(); ++j) {
      most = std::max(most, std::abs(seen_.u[j] - seen_.u[j - 1]));
    }
    return most;
  }

  /// Whether it has neither a height nor a slope at its very ends, as a pulse that just fits.
  bool comes_to_rest() const {
    const std::vector<double>& u = seen_.u;
    return std::max(std::abs(u.front()), std::abs(u.back())) <= slight * peak &&
           std::max(std::abs(u[1] - u[0]), std::abs(u.back() - u[u.size() - 2])) <= 2 * kink * steepest();
  }

  /// Samples may or may not repeat the first at their end. Returns whether anything tells which.
  bool find_period(double stated) {
    const double spacing = (to - from) / static_cast<double>(seen_.x.size() - 1);
    if (stated > to - from + spacing / 2 && stated < to - from + 1.5 * spacing) {
      to = from + stated;
      return true;
    }
    try {
      const Periodic circle = periodic_domain(seen_, min_elements);
      to = from + (circle.b - circle.a);
      return true;
    } catch (const std::invalid_argument&) {
      const bool is_stated = std::abs(stated - (to - from)) <= spacing / 2;
      to += is_stated ? 0 : spacing;
      return is_stated;
    }
  }

  /// Whether the start continues the end, with or without a repeated sample.
  bool runs_on_smoothly() const {
    const std::vector<double>& u = seen_.u;
    const double range = range_of(u).length();
    const std::size_t last = u.size() - 1;
    const double ending = u[last] - u[last - 1];
    const double bend = std::abs(u[2] - 2 * u[1] + u[0]) + std::abs(ending - u[last - 1] + u[last - 2]);
    return std::min(std::abs(u[0] - u[last]), std::abs(u[0] - u[last] - ending)) <=
               slight * range + std::min(bend, slight * range) &&
           std::abs(u[1] - u[0] - ending) <= kink * steepest() + 2 * bend;
  }

  /// A fade needs half a period of the main waves, lest it make shorter ones. Their correlation ends after a
  /// quarter.
  double part_to_fade() const {
    const std::vector<double>& u = seen_.u;
    const auto count = static_cast<double>(u.size());
    for (auto lag = static_cast<std::ptrdiff_t>(sampled::min_samples);
         2 * static_cast<double>(lag) < most_faded * count; lag += 1 + lag / 8) {
      if (std::inner_product(u.begin() + lag, u.end(), u.begin(), 0.0) < 0) {
        return 2 * static_cast<double>(lag) / count;
      }
    }
    return most_faded;
  }

  void find_levels(bool is_level, double tolerance) {
    faded_ = is_level ? most_faded : part_to_fade();
    constexpr double negligible = 1e-2;  // Of the tolerance.
    const std::vector<double>& u = seen_.u;
    for (const Index end : {0, 1}) {
      const double value = end == 0 ? u.front() : u.back();
      const sampled::End& seen = ends_[end];
      levels_[end] =
          is_level && seen.is_level && std::abs(seen.mean) > slight * peak + seen.doubt ? seen.mean : 0;
      fades_[end] = !is_level || levels_[end] != 0 || std::abs(value) > negligible * tolerance * peak;
    }
    require((levels_[0] == 0 && levels_[1] == 0) || sampled::is_bore(u),
            "the record starts and ends at the level ", three_digits(u.front()),
            " m, but must be the displacement from still water; subtract that level, or say that it is "
            "`periodic`");
    double change = 0;
    double size = 0;
    for (std::size_t j = 0; j < u.size(); ++j) {
      change += squared_modulus(closed(seen_.x[j], u[j]) - u[j]);
      size += u[j] * u[j];
    }
    // Noise is no wave, and the estimate counts it anyway.
    const double of_noise = 2 * faded_ * static_cast<double>(u.size()) * squared_modulus(ends_[0].noise);
    if (change > tolerance * tolerance * size + of_noise) {
      warnings.push_back(
          joined("the record neither repeats nor starts and ends in still water, so its first and last ",
                 three_digits(faded_ * (to - from)), " s are faded out, which changes it by ",
                 three_digits(100 * std::sqrt(change / size)),
                 " %. The estimated error leaves that out; do not trust the waves that come from there"));
    }
  }

  double closed(double t, double u) const {
    const double part = (t - from) / (to - from);
    if (repeats) {
      return u - mismatch_ * (part - 0.5);
    }
    const Index end = part < 0.5 ? 0 : 1;
    const double inside = std::min(part, 1 - part);
    return std::lerp(levels_[end], u, fades_[end] ? smooth_step(inside / faded_) : inside < 0 ? 0 : 1);
  }

  /// A bore gets more of its two levels, lest `solve` judge its faded ends otherwise than we did.
  Samples closed_samples() const {
    const std::vector<double>& t = seen_.x;
    const bool is_bore = levels_[0] != 0 || levels_[1] != 0;
    const auto more = is_bore ? static_cast<Index>(2 * most_faded * static_cast<double>(t.size())) : 0;
    Samples turned{{}, {}, seen_.spread};
    const auto add = [&](double time, double u) {
      turned.x.push_back(0 - time);
      turned.u.push_back(closed(time, u));
    };
    for (Index j = more; j > 0; --j) {
      add(to + static_cast<double>(j) * (to - t[t.size() - 2]), 0);
    }
    for (std::size_t j = t.size(); j-- > 0;) {
      add(t[j], seen_.u[j]);
    }
    for (Index j = 1; j <= more; ++j) {
      add(from - static_cast<double>(j) * (t[1] - from), 0);
    }
    return turned;
  }

  /// It refers to this object, and calls the record only between its bounds.
  Vectorised closed_function(const Vectorised& record) const {
    return composed(
        record, [this](double x, double u) { return closed(-x, u); },
        [this](double x) { return std::clamp(-x, from, to); });
  }

  Samples seen_;
  Array<sampled::End, 2> ends_{{{{seen_.u, true}, {seen_.u, false}}}};
  double mismatch_ = 0;
  double faded_ = most_faded;
  Array<double, 2> levels_{};
  Array<bool, 2> fades_{};
};

}  // namespace ono::detail::sea
