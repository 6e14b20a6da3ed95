#pragma once

#include <concepts>
#include <type_traits>

// Picking types and values out of a list whose order does not matter.
#include <ono/core/scalar.hpp>

namespace ono::detail {

template <template <class> class Axis, class Default, class... Options>
struct Pick {
  using Type = Default;
};

template <template <class> class Axis, class Default, class First, class... Rest>
struct Pick<Axis, Default, First, Rest...> {
  using Type = std::conditional_t<Axis<First>::value, First, typename Pick<Axis, Default, Rest...>::Type>;
};

/// The option that belongs to the axis, or else the default.
template <template <class> class Axis, class Default, class... Options>
using Picked = typename Pick<Axis, Default, Options...>::Type;

/// How many of the options belong to the axis.
template <template <class> class Axis, class... Options>
inline constexpr int count_on = (0 + ... + (Axis<Options>::value ? 1 : 0));

/// How often T occurs in the list.
template <class T, class... List>
inline constexpr int count_of = (0 + ... + (std::same_as<T, List> ? 1 : 0));

/// The argument of type T, or else a default one.
template <class T>
T argument() {
  static_assert(std::default_initializable<T>,
                "ono: a policy has no default value; pass one to the constructor, after the domain");
  return T{};
}

template <class T, class First, class... Rest>
T argument(const First& first, const Rest&... rest) {
  if constexpr (std::same_as<T, First>) {
    return first;
  } else {
    return argument<T>(rest...);
  }
}

}  // namespace ono::detail
