#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <ono/detail/sea/long_wave.hpp>

namespace ono::detail::sea {

/// The waters of the casts along a transect, each as deep as it is needed. They hold no function of the
/// user's.
struct Waters {
  /// The cast at or after a place, and its weight against the one before it.
  std::pair<std::size_t, double> next_cast(double x) const {
    const auto next = std::lower_bound(places.begin(), places.end() - 1, x);
    return {static_cast<std::size_t>(next - places.begin()),
            next == places.begin() ? 1 : std::min((x - next[-1]) / (*next - next[-1]), 1.0)};
  }

  std::size_t nearest_cast(double x) const {
    const auto [next, weight] = next_cast(x);
    return weight > 0.5 ? next : next - 1;
  }

  SolvedMode mode(std::size_t cast, double bottom) const { return {all[cast].above(bottom), number}; }
  SolvedMode nearest_mode(double x, double bottom) const { return mode(nearest_cast(x), bottom); }

  /// Calls `use(mode, weight, sign)` for the one or two casts that serve a place. The sign turns an amplitude
  /// of the nearest one's mode into one of this.
  template <class Use>
  void blend(double x, double bottom, const Use& use) const {
    const auto [next, weight] = next_cast(x);
    const SolvedMode nearest = nearest_mode(x, bottom);
    use(nearest, std::max(weight, 1 - weight), 1.0);
    if (weight < 1) {
      const SolvedMode other = mode(weight > 0.5 ? next - 1 : next, bottom);
      use(other, std::min(weight, 1 - weight), other.wave.orientation() * nearest.wave.orientation());
    }
  }

  std::vector<double> places;  // Ascending.
  std::vector<Water> all;
  int number = 1;
};

}  // namespace ono::detail::sea
