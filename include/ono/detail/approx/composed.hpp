#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include <ono/core/vector_width.hpp>
#include <ono/core/vectorised.hpp>

namespace ono::detail {

/// The function x ↦ finish(x, f(place(x))), which still calls f with all its points at once. Without a
/// `place` it calls f at x.
inline Vectorised composed(Vectorised f, std::function<double(double, double)> finish,
                           std::function<double(double)> place = {}) {
  return Vectorised::on_arrays(
      [f = std::move(f), finish = std::move(finish), place = std::move(place)](std::span<double> x) {
        const std::vector<double> points(x.begin(), x.end());
        if (place) {
          std::transform(x.begin(), x.end(), x.begin(), std::cref(place));
        }
        f.replace(x);
        std::transform(points.begin(), points.end(), x.begin(), x.begin(), std::cref(finish));
      });
}

}  // namespace ono::detail
