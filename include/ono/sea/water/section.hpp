#pragma once

#include <variant>

#include <ono/core/vectorised.hpp>
#include <ono/io/samples.hpp>

namespace ono {

/// A function of one number, or samples of it.
using FunctionOrSamples = std::variant<Samples, Vectorised>;

/// The mode at one place of a transect.
struct Section {
  double bottom;        ///< Its depth.
  double speed;         ///< c.
  double nonlinearity;  ///< α.
  double dispersion;    ///< β.
  double cubic;         ///< α₁.
  double gain;  ///< The height of a small long wave over that at x = 0. A higher mode may change its sign.
};

}  // namespace ono
