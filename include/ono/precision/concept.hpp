#pragma once

#include <concepts>

#include <ono/core/scalar.hpp>

namespace ono {

template <RealNumber T>
struct Precision;

/// The arithmetic of a scheme. The only model is `Precision`.
///
/// - `P::Real`: a `RealNumber`.
template <class P>
concept PrecisionPolicy = std::same_as<P, Precision<typename P::Real>>;

}  // namespace ono
