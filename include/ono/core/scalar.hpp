#pragma once

#include <concepts>
#include <limits>
#include <type_traits>

#include <Eigen/Core>

#include <ono/core/vector_width.hpp>
#include <ono/core/version.hpp>

namespace ono {

/// The signed type of all counts and indices.
using Index = Eigen::Index;

/// A column of numbers.
template <class Real>
using Vector = Eigen::Matrix<Real, Eigen::Dynamic, 1>;

/// A floating-point type: `float`, `double`, `long double`, or one from Boost.Multiprecision.
template <class T>
concept RealNumber = std::numeric_limits<T>::is_specialized && !std::numeric_limits<T>::is_integer;

/// The type of times and steps: `Real`, but `double` for `float`, which cannot count many steps.
template <RealNumber Real>
using TimeOf = std::conditional_t<std::same_as<Real, float>, double, Real>;

/// Something to call with a point x, which gives a number.
template <class F, class Real>
concept FunctionOf = requires(F& f, Real x) {
  static_cast<Real>(f(x));
};

}  // namespace ono
