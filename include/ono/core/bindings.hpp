#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

// A structured binding has to name every field of a plain struct, so a new field would break programs. These
// two macros keep the binding of a public struct to the fields with which it was first released.

/// @cond
/// In the struct, after its fields: those that a structured binding takes.
#define ONO_DETAIL_BINDS(...)                      \
  auto detail_bound() {                            \
    return std::tie(__VA_ARGS__);                  \
  }                                                \
  template <std::size_t field>                     \
  auto& get() {                                    \
    return std::get<field>(std::tie(__VA_ARGS__)); \
  }                                                \
  template <std::size_t field>                     \
  const auto& get() const {                        \
    return std::get<field>(std::tie(__VA_ARGS__)); \
  }

/// After the struct, outside any namespace.
// NOLINTBEGIN(bugprone-macro-parentheses): its argument is a type.
#define ONO_DETAIL_TUPLE(Struct)                                                                         \
  template <>                                                                                            \
  struct std::tuple_size<Struct> : std::tuple_size<decltype(std::declval<Struct&>().detail_bound())> {}; \
  template <std::size_t field>                                                                           \
  struct std::tuple_element<field, Struct>                                                               \
      : std::remove_reference<decltype(std::declval<Struct&>().get<field>())> {};
// NOLINTEND(bugprone-macro-parentheses)
/// @endcond
