#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include <ono/detail/approx/composed.hpp>
#include <ono/detail/approx/function.hpp>
#include <ono/detail/approx/lagrange.hpp>
#include <ono/detail/sea/water_column.hpp>
#include <ono/sea/water/section.hpp>

namespace ono::detail::sea {

/// Samples of a bottom or a current, joined by straight lines. Beyond their ends the value stays.
inline Vectorised joined_up(const Samples& samples, const char* name) {
  const std::vector<double>& x = samples.x;
  require(x.size() == samples.u.size() && x.size() >= 2, name, " has ", x.size(), " places and ",
          samples.u.size(), " values, but needs as many of each, and at least 2");
  const std::vector<std::size_t> fills = sampled::fill_values_in(samples.u);
  for (std::size_t j = 0; j < x.size(); ++j) {
    require(is_finite(x[j]) && (j == 0 || x[j] > x[j - 1]), "the places of ", name,
            " must be finite and ascend");
    require(is_finite(samples.u[j]) && (fills.empty() || j != fills[0]), name, " is ", samples.u[j], " at ",
            x[j], " m, which stands for a missing value; leave that sample out");
  }
  return [samples](double place) { return along_lines(samples.x, samples.u, place); };
}

/// The background current U against the depth.
class Current {
 public:
  /// Still water has no pieces.
  explicit Current(Piecewise its_table = {}) : table(std::move(its_table)) {
    const Vector<double> nodes = table.nodes();
    for (Index j = 0; j < nodes.size(); ++j) {
      depths_.push_back(nodes[j]);
      variation_.push_back(
          j == 0 ? 0 : variation_.back() + std::abs(table.values(j, 0) - table.values(j - 1, 0)));
    }
  }

  static Current down_to(double bottom, const std::optional<FunctionOrSamples>& given) {
    constexpr Index first_pieces = 64;
    constexpr double accuracy = 1e-9;
    if (!given) {
      return Current();
    }
    const auto* const samples = std::get_if<Samples>(&*given);
    const Vectorised u =
        samples != nullptr ? joined_up(*samples, "the current") : std::get<Vectorised>(*given);
    require(
        samples == nullptr || (samples->x.back() > 0 && samples->x.front() < bottom),
        "no sample of the current lies between the surface and the bottom; depths are positive downwards");
    const auto checked = [](double depth, double value) {
      require(is_finite(value), "the current is ", value, " at the depth ", three_digits(depth),
              " m, but must be finite");
      return value;
    };
    const Function found(
        composed(u, checked),
        ends_of_pieces({0, bottom}, first_pieces, samples != nullptr ? samples->x : std::vector<double>()),
        accuracy, tuning::most_halvings);
    require(found.error <= std::sqrt(accuracy),
            "the current varies too roughly with the depth; smooth it, or give it as samples");
    return Current(found);
  }

  bool is_still() const { return depths_.empty(); }
  double operator()(double depth) const { return is_still() ? 0 : table(depth); }

  /// The largest U above a depth.
  double fastest(double bottom) const {
    double most = (*this)(bottom);
    for (std::size_t j = 0; j < depths_.size() && depths_[j] < bottom; ++j) {
      most = std::max(most, table.values(static_cast<Index>(j), 0));
    }
    return most;
  }

  /// About ∫|U'| from the surface to a depth.
  double variation(double depth) const { return is_still() ? 0 : along_lines(depths_, variation_, depth); }

  Piecewise table;

 private:
  std::vector<double> depths_;
  std::vector<double> variation_;
};

/// All that the modes depend on.
struct Water {
  Water above(double bottom) const { return {{column.points(), bottom}, current, density}; }

  /// A warning if the Richardson number N²/U'² falls below ¼. It is taken over parts of the depth, since a
  /// cast has small mixed patches everywhere.
  std::optional<std::string> doubt_of_stability(double speed) const {
    constexpr int parts = 50;
    constexpr double slight = 0.02;  // Of c, over the whole depth. Such a shear does nothing to the waves.
    const double thickness = column.bottom() / parts;
    for (int j = 0; j < parts; ++j) {
      const double shear = current.variation((j + 1) * thickness) - current.variation(j * thickness);
      const double rise = column.at((j + 1) * thickness).gravity - column.at(j * thickness).gravity;
      if (shear * parts > slight * speed && 4 * rise * thickness < shear * shear) {
        return joined("the Richardson number falls to ", three_digits(rise * thickness / shear / shear),
                      " at about ", three_digits((j + 0.5) * thickness),
                      " m. Below 1/4 the current may be unstable, which the model leaves out");
      }
    }
    return std::nullopt;
  }

  WaterColumn column;
  Current current{};
  double density = 1025;  // ρ₀, if nothing tells it.
};

}  // namespace ono::detail::sea
