#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <ono/detail/approx/chebyshev_table.hpp>
#include <ono/sea/water/mode.hpp>
#include <ono/sea/water/station.hpp>

namespace ono::detail::sea {

/// The first mode from x = 0 to an end. For each cast it is interpolated in the depth, and between casts
/// along straight lines in x.
class Transect {
 public:
  Transect(std::vector<Station> stations, const FunctionOrSamples& bottom, double end)
      : stations_(std::move(stations)),
        end_(end),
        ends_(first_ends(bottom)),
        bottom_(tabulate_bottom(bottom)),
        modes_(tabulate_modes()),
        start_(unscaled(0)),
        rates_(tabulate_rates()),
        integrals_(rates_.integrals()) {}

  double end() const { return end_; }

  /// Of pieces on which all is smooth.
  std::vector<double> ends() const { return rates_.ends(); }

  Section at(double x) const {
    Section section = unscaled(x);
    section.gain = std::sqrt(start_.gain / section.gain);
    return section;
  }

  /// τ = ∫dx/c.
  double delay(double x) const { return x == 0 ? 0 : integrals_(x, 0); }

  /// ds/dτ, for the time s in which the dispersion β/c³ of a record keeps its first value.
  double pace(const Section& here) const {
    return here.dispersion / start_.dispersion * std::pow(start_.speed / here.speed, 3);
  }
  double time_at(double x) const { return x == 0 ? 0 : integrals_(x, 1); }

  /// By Newton's method, within a bracket.
  double place_at(double time, double guess) const {
    constexpr int most_iterations = 100;
    constexpr double converged = 1e-9;  // The next step would be rounding.
    double low = 0;
    double high = end_;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      const double step = (time - integrals_(guess, 1)) / rates_(guess, 1);
      if (std::abs(step) <= converged * end_) {
        return std::clamp(guess + step, 0.0, end_);
      }
      (step > 0 ? low : high) = guess;
      guess = guess + step > low && guess + step < high ? guess + step : (low + high) / 2;
    }
    return guess;
  }

  const Station& nearest_cast(double x) const {
    const auto nearer = [x](const Station& p, const Station& q) {
      return std::abs(p.place - x) < std::abs(q.place - x);
    };
    return *std::min_element(stations_.begin(), stations_.end(), nearer);
  }

  Mode mode_at(double x) const { return mode_of(nearest_cast(x), {x, at(x).bottom}); }

  std::vector<std::string> warnings;

 private:
  struct Sounding {
    double place;
    double depth;
  };

  /// Of the pieces of the tables in x: the corners of the bottom, the casts, and enough others to find a
  /// sill.
  std::vector<double> first_ends(const FunctionOrSamples& bottom) {
    constexpr int least_pieces = 256;
    constexpr std::size_t most_corners = 200'000;
    require(!stations_.empty(), "there is no cast");
    std::vector<double> ends;
    for (int j = 0; j <= least_pieces; ++j) {
      ends.push_back(end_ * j / least_pieces);
    }
    for (const Station& station : stations_) {
      require_finite("the place of a cast", station.place);
      require(std::count_if(stations_.begin(), stations_.end(),
                            [&](const Station& other) { return other.place == station.place; }) == 1,
              "two casts are at x = ", station.place);
      ends.push_back(station.place);
    }
    std::sort(stations_.begin(), stations_.end(),
              [](const Station& p, const Station& q) { return p.place < q.place; });
    if (const auto* const samples = std::get_if<Samples>(&bottom)) {
      const std::vector<double>& x = samples->x;
      require(x.size() == samples->u.size() && x.size() >= 2, "the bottom has ", x.size(), " places and ",
              samples->u.size(), " depths, but needs as many of each, and at least 2");
      require(std::adjacent_find(x.begin(), x.end(), [](double p, double q) { return !(p < q); }) == x.end(),
              "the places of the bottom must be finite and ascend");
      require(x.front() <= 0 && x.back() >= end_, "the bottom is known from x = ", x.front(), " to ",
              x.back(), " m, but is needed from 0 to ", end_);
      ends.insert(ends.end(), x.begin(), x.end());
    }
    std::erase_if(ends, [&](double x) { return x < 0 || x > end_; });
    require(ends.size() <= most_corners, "the bottom has over ", most_corners, " points; thin them");
    std::sort(ends.begin(), ends.end());
    ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
    ends.resize(std::max<std::size_t>(ends.size(), 2));
    return ends;
  }

  /// Samples are joined by straight lines, and may be heights.
  static Vectorised depth_of(const FunctionOrSamples& bottom) {
    const auto* const samples = std::get_if<Samples>(&bottom);
    if (samples == nullptr) {
      return std::get<Vectorised>(bottom);
    }
    const auto joined_up = [samples](double x) {
      const auto after = std::upper_bound(samples->x.begin() + 1, samples->x.end() - 1, x);
      const auto value = samples->u.begin() + (after - samples->x.begin());
      return std::lerp(value[-1], *value, (x - after[-1]) / (*after - after[-1]));
    };
    return [joined_up, sign = joined_up(0) < 0 ? -1 : 1](double x) { return sign * joined_up(x); };
  }

  ChebyshevTable tabulate_bottom(const FunctionOrSamples& bottom) {
    const Vectorised depth = depth_of(bottom);
    const auto sample = [&](const Vector<double>& x) {
      Vector<double> depths = depth.values(x);
      for (Index j = 0; j < x.size(); ++j) {
        require(is_finite(depths[j]) && depths[j] > 0, "the bottom is at the depth ", depths[j],
                " m at x = ", three_digits(x[j]), " m, but must be under the surface");
        soundings_.push_back({x[j], depths[j]});
      }
      return depths;
    };
    sample(Eigen::Map<const Vector<double>>(ends_.data(), std::ssize(ends_)));  // Names the first bad place.
    return {sample, ends_, accuracy_in_x, most_halvings_in_x};
  }

  static Mode mode_of(const Station& station, const Sounding& sounding) {
    try {
      return vertical_mode(station.water, {.bottom = sounding.depth});
    } catch (const std::invalid_argument& error) {
      refuse("at x = ", three_digits(sounding.place), " m, ",
             std::string_view(error.what()).substr(message().size()));
    }
  }

  /// In the logarithm of the depth, over the range that a cast serves.
  std::vector<ChebyshevTable> tabulate_modes() {
    constexpr double accuracy = 2e-7;         // That of the modes.
    constexpr std::size_t most_halvings = 8;  // Each takes 34 modes. A rough cast would use up any number.
    std::vector<ChebyshevTable> tables;
    for (auto station = stations_.begin(); station != stations_.end(); ++station) {
      const double from = station == stations_.begin() ? 0 : std::clamp(station[-1].place, 0.0, end_);
      const double to = station + 1 == stations_.end() ? end_ : std::clamp(station[1].place, 0.0, end_);
      Sounding shallowest{from, bottom_(from)};
      Sounding deepest = shallowest;
      for (const Sounding& sounding : soundings_) {
        const bool serves = sounding.place >= from && sounding.place <= to;
        shallowest = serves && sounding.depth < shallowest.depth ? sounding : shallowest;
        deepest = serves && sounding.depth > deepest.depth ? sounding : deepest;
      }
      mode_of(*station, shallowest);
      const std::vector<std::string> doubts = mode_of(*station, deepest).warnings();
      warnings.insert(warnings.end(), doubts.begin(), doubts.end());
      const auto sample = [&](const Vector<double>& logarithms) {
        Matrix<double> rows(logarithms.size(), 5);
        for (Index j = 0; j < logarithms.size(); ++j) {
          const Mode mode =
              mode_of(*station, {from, std::clamp(std::exp(logarithms[j]), shallowest.depth, deepest.depth)});
          rows.row(j) << mode.speed(), mode.nonlinearity(), std::log(mode.dispersion()), mode.cubic(),
              std::log(mode.energy_flux_factor());
        }
        return rows;
      };
      tables.emplace_back(sample, std::vector{std::log(shallowest.depth), std::log(deepest.depth)}, accuracy,
                          most_halvings);
    }
    soundings_ = {};
    return tables;
  }

  /// With the flux of energy in the place of the gain.
  Section unscaled(double x) const {
    const double depth = bottom_(x);
    const auto next = std::partition_point(stations_.begin(), stations_.end() - 1,
                                           [x](const Station& station) { return station.place < x; });
    const double weight =
        next == stations_.begin() ? 1 : std::min((x - next[-1].place) / (next->place - next[-1].place), 1.0);
    const auto value = [&, table = modes_.begin() + (next - stations_.begin()),
                        logarithm = std::log(std::abs(depth))](Index which) {
      return weight == 1 ? (*table)(logarithm, which)
                         : std::lerp(table[-1](logarithm, which), (*table)(logarithm, which), weight);
    };
    return {depth, value(0), value(1), std::exp(value(2)), value(3), std::exp(value(4))};
  }

  ChebyshevTable tabulate_rates() const {
    const auto sample = [&](const Vector<double>& x) {
      Matrix<double> rows(x.size(), 2);
      for (Index j = 0; j < x.size(); ++j) {
        const Section here = unscaled(x[j]);
        rows.row(j) << 1 / here.speed, pace(here) / here.speed;
      }
      return rows;
    };
    return {sample, ends_, accuracy_in_x, most_halvings_in_x};
  }

  static constexpr double accuracy_in_x = 1e-11;
  static constexpr std::size_t most_halvings_in_x = 4000;

  std::vector<Station> stations_;
  double end_;
  std::vector<double> ends_;
  std::vector<Sounding> soundings_;
  ChebyshevTable bottom_;
  std::vector<ChebyshevTable> modes_;
  Section start_;
  ChebyshevTable rates_;  // dτ/dx and ds/dx.
  ChebyshevTable integrals_;
};

}  // namespace ono::detail::sea
