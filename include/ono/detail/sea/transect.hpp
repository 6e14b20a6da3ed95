#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <ono/detail/approx/function.hpp>
#include <ono/detail/base/roots.hpp>
#include <ono/detail/sea/waters.hpp>
#include <ono/sea/water/mode.hpp>
#include <ono/sea/water/station.hpp>

namespace ono::detail::sea {

/// A mode from x = 0 to an end. For each cast it is interpolated in the depth, and between casts
/// along straight lines in x.
class Transect {
 public:
  static constexpr Index delay_column = 6;
  static constexpr double accuracy_of_modes = 2e-7;

  Transect(std::vector<Station> stations, const FunctionOrSamples& bottom, double end,
           const ModeOptions& options)
      : stations_(std::move(stations)),
        end_(end),
        bottom_(tabulate_bottom(bottom)),
        modes_(tabulate_modes(options)),
        start_(unscaled(0)),
        table_(tabulate_sections()),
        integrals_(table_.integrals()) {}

  double end() const { return end_; }

  Section at(double x) const {
    return {table_(x, 0), table_(x, 1), table_(x, 2), table_(x, 3), table_(x, 4), table_(x, 5)};
  }

  /// See `LongWave`.
  double bed_friction(double x) const { return table_(x, friction_column); }
  double rotation(double x) const { return table_(x, rotation_column); }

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
    return here.dispersion / std::exp(start_[log_dispersion]) * std::pow(start_[speed] / here.speed, 3);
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

  const Stratification& nearest_cast(double x) const { return stations_[waters.nearest_cast(x)].water; }

  Waters waters;
  std::vector<std::string> warnings;
  double error = 0;  // The largest of any coefficient, relative to its norm.

 private:
  /// What is tabulated of a mode. α is that of the mode which is positive under the surface.
  enum Coefficient : Index {
    speed,
    nonlinearity,
    log_dispersion,
    cubic,
    log_flux,
    friction,
    turning,
    orientation,
    coefficients
  };
  using Coefficients = Array<double, coefficients>;

  static constexpr Index time_column = 7;
  static constexpr Index friction_column = 8;
  static constexpr Index rotation_column = 9;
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
    const Vectorised depth = joined_up(*samples, "the bottom");
    return [depth, sign = depth(0) < 0 ? -1 : 1](double x) { return sign * depth(x); };
  }

  /// Notes what a table leaves unresolved.
  Function tabulated(const Function::Sampler& sample, const std::vector<double>& ends, double accuracy,
                     Index most_halvings) {
    Function table(sample, ends, accuracy, most_halvings);
    error = std::max(error, table.error);
    return table;
  }

  Function tabulate_bottom(const FunctionOrSamples& bottom) {
    const Vectorised depth = depth_of(bottom);
    const std::vector<double> ends = first_ends(bottom);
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

  /// A refusal names the place.
  template <class Find>
  static auto at_sounding(const Sounding& sounding, const Find& find) {
    try {
      return find();
    } catch (const std::invalid_argument& error) {
      refuse("at x = ", three_digits(sounding.place), " m, ", cause_of(error));
    }
  }

  /// In the logarithm of the depth, over the range that a cast serves.
  std::vector<Function> tabulate_modes(ModeOptions options) {
    std::vector<Function> tables;
    waters.number = options.number;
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
      options.bottom = deepest.depth;
      const Mode whole = at_sounding(deepest, [&] { return vertical_mode(station->water, options); });
      warnings.insert(warnings.end(), whole.warnings().begin(), whole.warnings().end());
      waters.places.push_back(station->place);
      waters.all.push_back(whole.detail_water());
      const auto wave_at = [&](const Sounding& sounding) {
        return at_sounding(sounding, [&] {
          LongWave wave = waters.mode(tables.size(), sounding.depth).wave;
          require(wave.speed > 0, "the current holds the waves back: their speed is ",
                  three_digits(wave.speed), " m/s");
          return wave;
        });
      };
      wave_at(shallowest);
      const auto sample = [&](const Vector<double>& logarithms) {
        Matrix<double> rows(logarithms.size(), Index{coefficients});
        for (Index j = 0; j < logarithms.size(); ++j) {
          const LongWave wave =
              wave_at({from, std::clamp(std::exp(logarithms[j]), shallowest.depth, deepest.depth)});
          rows.row(j) << wave.speed, wave.orientation() * wave.nonlinearity, std::log(wave.dispersion),
              wave.cubic, std::log(wave.flux_factor()), wave.bed_friction(), wave.rotation,
              wave.orientation();
        }
        return rows;
      };
      tables.push_back(tabulated(sample, {std::log(shallowest.depth), std::log(deepest.depth)},
                                 accuracy_of_modes, tuning::halvings_of_modes));
    }
    soundings_ = {};
    return tables;
  }

  Coefficients unscaled(double x) const {
    const double logarithm = std::log(std::abs(bottom_(x)));
    const auto [next, weight] = waters.next_cast(x);
    Coefficients values{};
    for (Index j = 0; j < orientation; ++j) {
      values[j] = modes_[next](logarithm, j);
      values[j] = weight == 1 ? values[j] : std::lerp(modes_[next - 1](logarithm, j), values[j], weight);
    }
    values[orientation] = std::copysign(1.0, modes_[waters.nearest_cast(x)](logarithm, orientation));
    return values;
  }

  /// The fields of `Section`, dτ/dx, ds/dx, and the factors of the bed's friction and of rotation.
  Function tabulate_sections() {
    const auto sample = [&](const Vector<double>& x) {
      Matrix<double> rows(x.size(), rotation_column + 1);
      for (Index j = 0; j < x.size(); ++j) {
        const Coefficients mode = unscaled(x[j]);
        const Section here{
            bottom_(x[j]),
            mode[speed],
            mode[orientation] * mode[nonlinearity],
            std::exp(mode[log_dispersion]),
            mode[cubic],
            mode[orientation] * start_[orientation] * std::exp((start_[log_flux] - mode[log_flux]) / 2)};
        rows.row(j) << here.bottom, here.speed, here.nonlinearity, here.dispersion, here.cubic, here.gain,
            1 / here.speed, pace(here) / here.speed, mode[friction], mode[turning];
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
  Coefficients start_;
  Function table_;
  Piecewise integrals_;
};

}  // namespace ono::detail::sea
