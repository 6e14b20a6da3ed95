#pragma once

#include <ono/core/scalar.hpp>

namespace ono {

/// The arithmetic of a scheme. Model: `Precision`.
///
/// - `P::Real`: a `RealNumber`.
template <class P>
concept PrecisionPolicy = RealNumber<typename P::Real>;

}  // namespace ono
