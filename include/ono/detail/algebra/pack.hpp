#pragma once

#include <complex>
#include <type_traits>

#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/algebra/parallel.hpp>

/// Unrolls the short loop that follows at any optimisation level, so that its packs stay in registers.
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define ONO_DETAIL_UNROLL _Pragma("GCC unroll 16")
#else
#define ONO_DETAIL_UNROLL
#endif

namespace ono::detail {

/// As many numbers as fill a vector register: Eigen's packet, with operators.
template <class T>
struct Packed {
  using Raw = typename Eigen::internal::packet_traits<T>::type;
  static constexpr Index width = Eigen::internal::packet_traits<T>::size;

  static Packed load(const T* from) { return {Eigen::internal::ploadu<Raw>(from)}; }
  static Packed all(const T& value) { return {Eigen::internal::pset1<Raw>(value)}; }
  static Packed counting_from(const T& value) { return {Eigen::internal::plset<Raw>(value)}; }
  void store(T* to) const { Eigen::internal::pstoreu(to, raw); }
  T sum() const { return Eigen::internal::predux(raw); }

  Packed operator+(const Packed& b) const { return {Eigen::internal::padd(raw, b.raw)}; }
  Packed operator-(const Packed& b) const { return {Eigen::internal::psub(raw, b.raw)}; }
  Packed operator*(const Packed& b) const { return {Eigen::internal::pmul(raw, b.raw)}; }
  void add_product(const Packed& a, const Packed& b) { raw = Eigen::internal::pmadd(a.raw, b.raw, raw); }

  Raw raw;
};

/// One number with the interface of `Packed`: for the ends of loops, and for types without registers.
template <class T>
struct Single {
  static constexpr Index width = 1;

  static Single load(const T* from) { return {*from}; }
  static Single all(const T& value) { return {value}; }
  static Single counting_from(const T& value) { return {value}; }
  void store(T* to) const { *to = raw; }
  T sum() const { return raw; }

  Single operator+(const Single& b) const { return {raw + b.raw}; }
  Single operator-(const Single& b) const { return {raw - b.raw}; }
  Single operator*(const Single& b) const { return {fast_product(raw, b.raw)}; }
  void add_product(const Single& a, const Single& b) { raw += (a * b).raw; }

  T raw;
};

template <class T>
using Pack = std::conditional_t<Eigen::internal::packet_traits<T>::Vectorizable != 0, Packed<T>, Single<T>>;

/// Applies a function of one number to each lane. The compiler turns a polynomial back into one vector
/// expression, and a user's function need not know about packs.
template <class T, template <class> class P, class Function>
P<T> each_lane(const P<T>& pack, const Function& function) {
  Array<T, P<T>::width> lanes;
  pack.store(lanes.data());
  for (T& lane : lanes) {
    lane = function(lane);
  }
  return P<T>::load(lanes.data());
}

/// Σ_j weights_j packs_j.
template <class T, class P, Index count>
EIGEN_ALWAYS_INLINE P weighted_sum(const Array<T, count>& weights, const Array<P, count>& packs) {
  P sum = P::all(weights[0]) * packs[0];
  ONO_DETAIL_UNROLL
  for (Index j = 1; j < count; ++j) {
    sum.add_product(P::all(weights[j]), packs[j]);
  }
  return sum;
}

/// packs_j += weights_j pack.
template <class T, class P, Index count>
EIGEN_ALWAYS_INLINE void add_multiples(Array<P, count>& packs, const Array<T, count>& weights,
                                       const P& pack) {
  ONO_DETAIL_UNROLL
  for (Index j = 0; j < count; ++j) {
    packs[j].add_product(P::all(weights[j]), pack);
  }
}

/// The position of a pack in a loop: `at(p)` loads from the array p there, and `at.store(p, v)` stores.
template <class P>
struct Cursor {
  Index index;

  template <class T>
  P operator()(const T* array) const {
    return P::load(array + index);
  }
  template <class T>
  void store(T* array, const P& pack) const {
    pack.store(array + index);
  }
  template <class T>
  P all(const T& value) const {
    return P::all(value);
  }
};

/// Calls `body(at)` for packs that cover [begin, end), on the calling thread.
template <class T, class Body>
void for_each_pack_in(Index begin, Index end, const Body& body) {
  const Index last = end - (end - begin) % Pack<T>::width;
  for (Index i = begin; i < last; i += Pack<T>::width) {
    body(Cursor<Pack<T>>{i});
  }
  for (Index i = last; i < end; ++i) {
    body(Cursor<Single<T>>{i});
  }
}

/// Calls `body(at)` for packs that cover [0, count), shared among the current threads.
template <class T, class Body>
void for_each_pack(Index count, const Body& body) {
  for_each_range(count, [body](Index begin, Index end, int) { for_each_pack_in<T>(begin, end, body); });
}

/// The sum of `term(at)` over [0, count).
template <class T, class Term>
T sum_of_packs(Index count, const Term& term) {
  Array<T, max_threads> partial;
  for_each_range(count, [term, sums = partial.data()](Index begin, Index end, int part) {
    using P = Pack<T>;
    P even = P::all(0);
    P odd = P::all(0);
    Index i = begin;
    for (; i + 2 * P::width <= end; i += 2 * P::width) {
      even = even + term(Cursor<P>{i});
      odd = odd + term(Cursor<P>{i + P::width});
    }
    T sum = (even + odd).sum();
    for (; i < end; ++i) {
      sum += term(Cursor<Single<T>>{i}).raw;
    }
    sums[part] = sum;
  });
  T sum = 0;
  for (int part = 0; part < threads_for(count); ++part) {
    sum += partial[part];
  }
  return sum;
}

}  // namespace ono::detail
