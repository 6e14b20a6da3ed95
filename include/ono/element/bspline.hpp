#pragma once

#include <array>
#include <cstddef>
#include <string>

#include <ono/element/concept.hpp>

namespace ono {

/// Uniform B-splines of degree p, from 2 to 11: the smoothest element, with one unknown for each node.
template <int p>
struct BSpline {
  static_assert(p >= 2 && p <= 11, "ono: BSpline<p> needs a degree p from 2 to 11");

  static constexpr int degree = p;             ///< See `FiniteElement`.
  static constexpr int unknowns_per_node = 1;  ///< See `FiniteElement`.
  static constexpr int nodes = p + 1;          ///< See `FiniteElement`.

  /// The Cox–de Boor recurrence, raising the degree one at a time.
  template <class Real>
  static std::array<Real, std::size_t{p + 1}> shape(const Real& y) {
    std::array<Real, std::size_t{p + 1}> values{};
    values[0] = 1;
    for (std::size_t k = 1; k <= p; ++k) {
      Real carried = 0;
      for (std::size_t j = 0; j <= k; ++j) {
        const Real share = values[j] / Real(k);
        values[j] = carried + (Real(j + 1) - y) * share;
        carried = (y + Real(k) - Real(j + 1)) * share;
      }
    }
    return values;
  }

  /// See `Described`.
  static std::string description() { return "BSpline<" + std::to_string(p) + ">"; }
};

}  // namespace ono
