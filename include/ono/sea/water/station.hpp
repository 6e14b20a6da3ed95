#pragma once

#include <ono/sea/water/section.hpp>
#include <ono/sea/water/stratification.hpp>

namespace ono {

/// A cast and its place along a transect.
struct Station {
  double place;          ///< x.
  Stratification water;  ///< What the cast has found.
};

}  // namespace ono
