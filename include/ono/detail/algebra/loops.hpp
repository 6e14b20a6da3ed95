#pragma once

#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/algebra/pack.hpp>
#include <ono/detail/algebra/parallel.hpp>
#include <ono/detail/algebra/split_complex.hpp>

// Loops over long arrays, a pack at a time.
namespace ono::detail {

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
  ComplexPack<P> operator()(const SplitSpan<T>& array) const {
    return {P::load(array.re + index), P::load(array.im + index)};
  }
  template <class T>
  void store(const SplitSpan<T>& array, const ComplexPack<P>& pack) const {
    pack.re.store(array.re + index);
    pack.im.store(array.im + index);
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

/// The same for arrays that are padded to whole packs, so that the last one may run past `count`.
template <class T, class Body>
void for_each_whole_pack(Index count, const Body& body) {
  for_each_range(count, [body](Index begin, Index end, int) {
    for (Index i = begin; i < end; i += Pack<T>::width) {
      body(Cursor<Pack<T>>{i});
    }
  });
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
