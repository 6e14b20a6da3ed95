#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>

#include <ono/detail/base/numbers.hpp>

/// Unrolls the short loop that follows at any optimisation level, so that its packs stay in registers.
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define ONO_DETAIL_UNROLL _Pragma("GCC unroll 16")
#define ONO_DETAIL_INLINE inline __attribute__((always_inline))
#else
#define ONO_DETAIL_UNROLL
#define ONO_DETAIL_INLINE inline
#endif

// Numbers side by side in the lanes of a vector register, by the vector types of GCC and clang.
namespace ono::detail {

inline constexpr Index register_bytes = ONO_DETAIL_REGISTER_BYTES;

/// No pack is wider than this, so an array that is padded to a multiple of it holds whole packs.
inline constexpr Index max_lanes = 8;

inline Index padded(Index count) {
  return (count + max_lanes - 1) / max_lanes * max_lanes;
}

/// Hides an index from the optimiser, which would else keep a pointer for each of many streams, and spill
/// them.
ONO_DETAIL_INLINE Index opaque(Index& index) {
#ifdef __GNUC__
  asm("" : "+r"(index));
#endif
  return index;
}

/// One number with the interface of `Packed`: for the ends of loops, and for types without registers.
template <class T>
struct Single {
  using Scalar = T;
  static constexpr Index width = 1;

  static Single load(const T* from) { return {*from}; }
  static Single all(const T& value) { return {value}; }
  static Single counting_from(const T& value) { return {value}; }
  void store(T* to) const { *to = raw; }
  T sum() const { return raw; }
  T largest() const { return raw; }

  Single operator-() const { return {-raw}; }
  Single operator+(const Single& b) const { return {raw + b.raw}; }
  Single operator-(const Single& b) const { return {raw - b.raw}; }
  Single operator*(const Single& b) const { return {raw * b.raw}; }
  Single operator/(const Single& b) const { return {raw / b.raw}; }
  void add_product(const Single& a, const Single& b) { raw += a.raw * b.raw; }
  void subtract_product(const Single& a, const Single& b) { raw -= a.raw * b.raw; }
  Single choose_if_less(const Single& b, const Single& yes, const Single& no) const {
    return raw < b.raw ? yes : no;
  }

  template <class Pattern>
  Single shuffled_with(const Single& b, Pattern) const {
    return Pattern{}(0) == 0 ? *this : b;
  }

  T raw;
};

#if defined(__clang__) || __GNUC__ >= 12

/// As many numbers as fill a vector register.
template <class T>
struct Packed {
  using Scalar = T;
  static constexpr Index width = std::min(register_bytes / Index{sizeof(T)}, max_lanes);

  // NOLINTBEGIN(modernize-use-using): GCC drops these attributes from an alias in a template.
  typedef T Raw __attribute__((vector_size(width * sizeof(T))));
  typedef T Unaligned __attribute__((vector_size(width * sizeof(T)), aligned(sizeof(T))));
  // NOLINTEND(modernize-use-using)

  // GCC would copy an aggregate of packs in halves on some processors, which stalls the next load.
  Packed() = default;
  Packed(Raw lanes) : raw(lanes) {}
  Packed(const Packed& other) : raw(other.raw) {}  // NOLINT(modernize-use-equals-default)
  Packed& operator=(const Packed& other) {         // NOLINT(modernize-use-equals-default)
    raw = other.raw;
    return *this;
  }

  static Packed load(const T* from) { return Raw(*reinterpret_cast<const Unaligned*>(from)); }
  static Packed all(const T& value) { return value - Raw{}; }
  static Packed counting_from(const T& value) { return value + counting(Lanes{}); }
  void store(T* to) const { *reinterpret_cast<Unaligned*>(to) = raw; }

  T sum() const {
    return folded([](const Packed& a, const Packed& b) { return a + b; });
  }
  T largest() const {
    return folded([](const Packed& a, const Packed& b) { return a.choose_if_less(b, b, a); });
  }

  Packed operator-() const { return -raw; }
  Packed operator+(const Packed& b) const { return raw + b.raw; }
  Packed operator-(const Packed& b) const { return raw - b.raw; }
  Packed operator*(const Packed& b) const { return raw * b.raw; }
  Packed operator/(const Packed& b) const { return raw / b.raw; }
  void add_product(const Packed& a, const Packed& b) { raw = a.raw * b.raw + raw; }
  void subtract_product(const Packed& a, const Packed& b) { raw = raw - a.raw * b.raw; }
  Packed choose_if_less(const Packed& b, const Packed& yes, const Packed& no) const {
    return raw < b.raw ? yes.raw : no.raw;
  }

  /// Lane i of the result is lane `pattern(i)` of this pack followed by b.
  template <class Pattern>
  Packed shuffled_with(const Packed& b, Pattern) const {
    return shuffled<Pattern>(b, Lanes{});
  }

  Raw raw;

 private:
  using Lanes = std::make_integer_sequence<Index, width>;

  /// Joins each lane with the one that is so far away, and so on down to its neighbour.
  template <Index distance = width / 2, class Join>
  ONO_DETAIL_INLINE T folded(const Join& join) const {
    if constexpr (distance == 0) {
      return raw[0];
    } else {
      return join(*this, shuffled_with(*this, [](Index lane) { return lane ^ distance; }))
          .template folded<distance / 2>(join);
    }
  }

  template <Index... lane>
  static Raw counting(std::integer_sequence<Index, lane...>) {
    return Raw{T(lane)...};
  }

  template <class Pattern, Index... lane>
  Packed shuffled(const Packed& b, std::integer_sequence<Index, lane...>) const {
    return __builtin_shufflevector(raw, b.raw, Pattern{}(lane)...);
  }
};

template <class T>
using Pack = std::conditional_t<std::same_as<T, float> || std::same_as<T, double>, Packed<T>, Single<T>>;

#else

template <class T>
using Pack = Single<T>;

#endif

/// Applies a function of one number to each lane. The compiler turns a polynomial back into one vector
/// expression, and a user's function need not know about packs.
template <class P, class Function>
ONO_DETAIL_INLINE P each_lane(const P& pack, const Function& function) {
  Array<typename P::Scalar, P::width> lanes;
  pack.store(lanes.data());
  for (auto& lane : lanes) {
    lane = function(lane);
  }
  return P::load(lanes.data());
}

template <class P>
ONO_DETAIL_INLINE P reversed(const P& pack) {
  return pack.shuffled_with(pack, [](Index lane) { return P::width - 1 - lane; });
}

/// Exchanges lane j of pack i with lane i of pack j, by swapping ever larger blocks.
template <Index block = 1, class P>
ONO_DETAIL_INLINE void transpose(Array<P, P::width>& packs) {
  if constexpr (block < P::width) {
    ONO_DETAIL_UNROLL
    for (Index pair = 0; pair < P::width / 2; ++pair) {
      const Index i = pair / block * 2 * block + pair % block;
      const P a = packs[i];
      const P b = packs[i + block];
      packs[i] = a.shuffled_with(b, [](Index j) { return (j & block) == 0 ? j : P::width + j - block; });
      packs[i + block] =
          a.shuffled_with(b, [](Index j) { return (j & block) == 0 ? j + block : P::width + j; });
    }
    transpose<2 * block>(packs);
  }
}

/// Σ_j weights_j packs_j.
template <class T, class P, Index count>
ONO_DETAIL_INLINE P weighted_sum(const Array<T, count>& weights, const Array<P, count>& packs) {
  P sum = P::all(weights[0]) * packs[0];
  ONO_DETAIL_UNROLL
  for (Index j = 1; j < count; ++j) {
    sum.add_product(P::all(weights[j]), packs[j]);
  }
  return sum;
}

/// packs_j += weights_j pack.
template <class T, class P, Index count>
ONO_DETAIL_INLINE void add_multiples(Array<P, count>& packs, const Array<T, count>& weights, const P& pack) {
  ONO_DETAIL_UNROLL
  for (Index j = 0; j < count; ++j) {
    packs[j].add_product(P::all(weights[j]), pack);
  }
}

}  // namespace ono::detail
