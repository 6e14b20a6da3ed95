#pragma once

#include <ono/detail/base/tuning.hpp>

namespace ono::detail {

/// The one rule for "rough", on the coefficients of a series in any basis. Those of a smooth function fall
/// exponentially once they resolve it. Those of a jump, a kink, a singularity or an unresolved hump fall no
/// faster than a low power of their number. The arguments are their sizes at some number and at twice that.
inline bool falls_slowly(double coarser, double finer) {
  return tuning::slow_fall * finer > coarser;
}

}  // namespace ono::detail
