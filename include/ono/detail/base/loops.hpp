#pragma once

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/pack.hpp>
#include <ono/detail/base/parallel.hpp>
#include <ono/detail/base/split_complex.hpp>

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

/// The sums over [0, count) of several terms, which `terms(at)` gives as an `Array`.
template <class T, Index sums, class Terms>
Array<T, sums> sums_of_packs(Index count, const Terms& terms) {
  Array<Array<T, sums>, max_threads> partial;
  for_each_range(count, [terms, results = partial.data()](Index begin, Index end, int part) {
    using P = Pack<T>;
    constexpr Index chains = sums == 1 ? 4 : 1;  // They hide the latency of a sum.
    Array<P, chains * sums> totals;
    totals.fill(P::all(0));
    const auto add = [&](Index chain, Index i) {
      const auto values = terms(Cursor<P>{i});
      ONO_DETAIL_UNROLL
      for (Index j = 0; j < sums; ++j) {
        totals[chain * sums + j] = totals[chain * sums + j] + values[j];
      }
    };
    Index i = begin;
    for (; chains > 1 && i + chains * P::width <= end; i += chains * P::width) {
      ONO_DETAIL_UNROLL
      for (Index chain = 0; chain < chains; ++chain) {
        add(chain, i + chain * P::width);
      }
    }
    for (; i + P::width <= end; i += P::width) {
      add(0, i);
    }
    ONO_DETAIL_UNROLL
    for (Index chain = 1; chain < chains; ++chain) {
      totals[0] = totals[0] + totals[chain];
    }
    ONO_DETAIL_UNROLL
    for (Index j = 0; j < sums; ++j) {
      results[part][j] = totals[j].sum();
    }
    for (; i < end; ++i) {
      const auto values = terms(Cursor<Single<T>>{i});
      for (Index j = 0; j < sums; ++j) {
        results[part][j] += values[j].raw;
      }
    }
  });
  for (int part = 1; part < threads_for(count); ++part) {
    for (Index j = 0; j < sums; ++j) {
      partial[0][j] += partial[part][j];
    }
  }
  return partial[0];
}

template <class T, class Term>
T sum_of_packs(Index count, const Term& term) {
  return sums_of_packs<T, 1>(count, [term](auto at) { return Array<decltype(term(at)), 1>{{term(at)}}; })[0];
}

}  // namespace ono::detail
