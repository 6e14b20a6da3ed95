#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <ono/detail/approx/function.hpp>
#include <ono/detail/base/roots.hpp>
#include <ono/sea/water/mode.hpp>
#include <ono/sea/water/station.hpp>

namespace ono::detail::sea {

/// The first mode from x = 0 to an end. For each cast it is interpolated in the depth, and between casts
/// along straight lines in x.
class Transect {
 public:
  static constexpr Index delay_column = 6;
  static constexpr double accuracy_of_modes = 2e-7;

  Transect(std::vector<Station> stations, const FunctionOrSamples& bottom, double end)
      : stations_(std::move(stations)),
        end_(end),

        bottom_(tabulate_bottom(bottom)),
        modes_(tabulate_modes()),
        start_(unscaled(0)),
        table_(tabulate_sections()),
        integrals_(table_.integrals()) {}

  double end() const { return end_; }

  Section at(double x) const {
    return {table_(x, 0), table_(x, 1), table_(x, 2), table_(x, 3), table_(x, 4), table_(x, 5)};
  }

  /// The fields of `Section` against x, and then τ.
  Piecewise sections() const {
    Piecewise all{table_.ends, table_.values.leftCols(delay_column + 1)};
    all.values.col(delay_column) = integrals_.values.col(delay_column);
    return all;
  }

  /// τ = ∫dx/c.
  double delay(double x) const { return x == 0 ? 0 : integrals_(x, delay_column); }

  /// ds/dτ, for the time s in which the dispersion β/c³ of a record keeps its first value.
  double pace(const Section& here) const {
    return here.dispersion / start_.dispersion * std::pow(start_.speed / here.speed, 3);
  }
  double time_at(double x) const { return x == 0 ? 0 : integrals_(x, time_column); }

  /// The search starts from the piece that holds it.
  double place_at(double time) const {
    const auto later =
        std::partition_point(table_.ends.begin() + 1, table_.ends.end() - 1, [&](const double& end) {
          return integrals_.values((&end - table_.ends.data()) * Piecewise::points - 1, time_column) < time;
        });
    return root_between([&](double x) { return time_at(x) - time; }, later[-1], *later, 0);
  }

  const Station& nearest_cast(double x) const {
    const auto nearer = [x](const Station& p, const Station& q) {
      return std::abs(p.place - x) < std::abs(q.place - x);
    };
    return *std::min_element(stations_.begin(), stations_.end(), nearer);
  }

  Mode mode_at(double x) const { return mode_of(nearest_cast(x), {x, at(x).bottom}); }

  std::vector<std::string> warnings;
  double error = 0;  // The largest of any coefficient, relative to its norm.

 private:
  static constexpr Index time_column = 7;
  static constexpr double accuracy_in_x = 1e-11;  // It costs little, and the steps see no noise.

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
    ends = ends_of_pieces({0, end_}, least_pieces, std::move(ends));
    require(ends.size() <= most_corners, "the bottom has over ", most_corners, " points; thin them");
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

  /// Notes what a table leaves unresolved.
  Function tabulated(const Function::Sampler& sample, const std::vector<double>& ends, double accuracy,
                     Index most_halvings) {
    Function table(sample, ends, accuracy, most_halvings);
    error = std::max(error, table.error);
    return table;
  }

  Function tabulate_bottom(const FunctionOrSamples& bottom) {
    const std::vector<double> ends = first_ends(bottom);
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
    sample(Eigen::Map<const Vector<double>>(ends.data(), std::ssize(ends)));  // Names the first bad place.
    return tabulated(sample, ends, accuracy_in_x, tuning::most_halvings);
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
  std::vector<Function> tabulate_modes() {
    std::vector<Function> tables;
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
      tables.push_back(tabulated(sample, {std::log(shallowest.depth), std::log(deepest.depth)},
                                 accuracy_of_modes, tuning::halvings_of_modes));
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

  /// The fields of `Section`, and then dτ/dx and ds/dx.
  Function tabulate_sections() {
    const auto sample = [&](const Vector<double>& x) {
      Matrix<double> rows(x.size(), time_column + 1);
      for (Index j = 0; j < x.size(); ++j) {
        const Section here = unscaled(x[j]);
        rows.row(j) << here.bottom, here.speed, here.nonlinearity, here.dispersion, here.cubic,
            std::sqrt(start_.gain / here.gain), 1 / here.speed, pace(here) / here.speed;
      }
      return rows;
    };
    return tabulated(sample, bottom_.ends, accuracy_in_x, tuning::most_halvings);
  }

  std::vector<Station> stations_;
  double end_;

  std::vector<Sounding> soundings_;
  Function bottom_;
  std::vector<Function> modes_;
  Section start_;
  Function table_;
  Piecewise integrals_;
};

}  // namespace ono::detail::sea
