#pragma once

#include <variant>

#include <ono/core/vectorised.hpp>
#include <ono/io/samples.hpp>
#include <ono/sea/water/stratification.hpp>

namespace ono {

/// A function of one number, or samples of it.
using FunctionOrSamples = std::variant<Samples, Vectorised>;

/// A cast and its place along a transect.
struct Station {
  double place;          ///< x.
  Stratification water;  ///< What the cast has found.
};

/// The first mode at one place of a transect.
struct Section {
  double bottom;        ///< Its depth.
  double speed;         ///< c.
  double nonlinearity;  ///< α.
  double dispersion;    ///< β.
  double cubic;         ///< α₁.
  double gain;          ///< The height of a small long wave over that at x = 0.
};

}  // namespace ono
