#pragma once

#include <complex>
#include <vector>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/pack.hpp>
#include <ono/detail/base/split_complex.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/fft/butterflies.hpp>

namespace ono::detail {

/// A complex transform in each lane of a register, in place, for a length without a prime factor above 5.
/// Every butterfly is plain vector arithmetic. The forward transform decimates in frequency and the backward
/// one in time, so neither reorders anything: mode k lies at `place_of(k)`.
template <class Real>
class LanePasses {
  using Z = ComplexPack<Pack<Real>>;
  using Complex = std::complex<Real>;

 public:
  static constexpr Index entry = 2 * Pack<Real>::width;  // The numbers in one `ComplexPack`.

  explicit LanePasses(Index length) {
    for (Index left = length; left > 1; left = passes_.back().stride) {
      const Index radix = radix_for(left);
      passes_.push_back({radix, left / radix, tabulate<Complex>(left / radix * (radix - 1), [&](Index i) {
                           return root_of_unity<Real>(-(i / (radix - 1)) * (i % (radix - 1) + 1), left);
                         })});
    }
  }

  Index place_of(Index mode) const {
    Index place = 0;
    for (const Pass& pass : passes_) {
      place += mode % pass.radix * pass.stride;
      mode /= pass.radix;
    }
    return place;
  }

  template <Direction direction>
  void transform(Real* data) const {
    if (!passes_.empty()) {
      transform_from<direction>(passes_.data(), data, passes_.front().length());
    }
  }

 private:
  struct Pass {
    Index length() const { return radix * stride; }

    Index radix;
    Index stride;
    Vector<Complex> twiddles;
  };

  /// A butterfly of eight needs 32 registers.
  static constexpr bool use_eight = register_bytes == 64;

  /// Powers of two come last, where the largest butterflies meet no twiddle factors.
  static Index radix_for(Index length) {
    for (const Index odd : {5, 3}) {
      if (length % odd == 0) {
        return odd;
      }
    }
    Index rest = length;
    for (const Index largest = use_eight ? 8 : 4; rest > largest;) {
      rest /= largest;
    }
    return rest == 2 && use_eight && length > 2 ? 4 : rest;
  }

  /// This pass and those after it, on `count` entries. Long parts go one by one, so that each is finished
  /// while it is in the cache.
  template <Direction direction>
  void transform_from(const Pass* pass, Real* data, Index count) const {
    constexpr Index cached = Index{16384} / Index{sizeof(Z)};
    if constexpr (direction == Direction::forward) {
      run<direction>(*pass, data, count);
    }
    const Index part = count <= cached ? count : pass->stride;
    for (Index first = 0; pass->stride > 1 && first < count; first += part) {
      transform_from<direction>(pass + 1, data + first * entry, part);
    }
    if constexpr (direction == Direction::backward) {
      run<direction>(*pass, data, count);
    }
  }

  template <Direction direction>
  void run(const Pass& pass, Real* data, Index count) const {
    switch (pass.radix) {
      case 2:
        return run<direction, 2>(pass, data, count);
      case 3:
        return run<direction, 3>(pass, data, count);
      case 5:
        return run<direction, 5>(pass, data, count);
      default:
        if constexpr (use_eight) {
          if (pass.radix == 8) {
            return run<direction, 8>(pass, data, count);
          }
        }
        return run<direction, 4>(pass, data, count);
    }
  }

  template <Direction direction, Index radix>
  void run(const Pass& pass, Real* data, Index count) const {
    const Butterflies<Real> butterflies = butterflies_;  // No store can alias a copy.
    const Index stride = pass.stride;
    const Complex* const table = pass.twiddles.data();
    for (Index first = 0; first < count; first += radix * stride) {
      for (Index j = 0; j < stride; ++j) {
        Real* const start = data + (first + j) * entry;
        Array<Z, radix> x;
        ONO_DETAIL_UNROLL
        for (Index r = 0; r < radix; ++r) {
          x[r] = Z::load(start + r * stride * entry);
        }
        if constexpr (direction == Direction::forward) {
          butterflies.template apply<direction>(x);
        }
        if (j > 0) {
          ONO_DETAIL_UNROLL
          for (Index r = 1; r < radix; ++r) {
            const Z twiddle = Z::all(table[j * (radix - 1) + r - 1]);
            x[r] = x[r] * (direction == Direction::forward ? twiddle : twiddle.conjugate());
          }
        }
        if constexpr (direction == Direction::backward) {
          butterflies.template apply<direction>(x);
        }
        ONO_DETAIL_UNROLL
        for (Index r = 0; r < radix; ++r) {
          x[r].store(start + r * stride * entry);
        }
      }
    }
  }

  std::vector<Pass> passes_;
  Butterflies<Real> butterflies_;
};

}  // namespace ono::detail
