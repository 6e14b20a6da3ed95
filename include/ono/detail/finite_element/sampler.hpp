#pragma once

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/small_matrix.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/fft/real_fft.hpp>
#include <ono/detail/finite_element/tiles.hpp>
#include <ono/detail/space/bands.hpp>

namespace ono::detail {

/// u at as many equally spaced points as it has coefficients, and the spectrum of those values.
template <class Space>
class Sampler {
  using Real = typename Space::Real;
  using Local = typename Space::Local;

 public:
  template <FftPolicy Fft>
  Sampler(const Space& space, const Fft& fft)
      : n_(space.mesh.size),
        per_value_(sqrt(2 * (space.mesh.b - space.mesh.a)) / Real(space.size())),
        fft_(fft, space.size()),
        values_(space.size()),
        modes_(fft_.modes()) {
    for (Index d = 0; d < Local::per_node; ++d) {
      shapes_[d] = rounded<Real>(space.shapes.at(space.shapes.values, Extended<Real>(d) / Local::per_node));
    }
  }

  const Vector<Real>& values(const Real* u) {
    for_each_tile(n_, tile_size, [&](Index first, Index count) {
      const Window<Real, Local> window(u, n_, first, count);
      Real* const out = values_.data() + first * Local::per_node;
      for (Index e = 0; e < count; ++e) {
        const auto local = window.load(Cursor<Single<Real>>{e});
        for (Index d = 0; d < Local::per_node; ++d) {
          out[e * Local::per_node + d] = weighted_sum(shapes_[d], local).raw;
        }
      }
    });
    return values_;
  }

  Vector<Real> spectrum(const Real* u) {
    fft_.forward(values(u).data(), values_.size(), modes_[0]);
    return tabulate<Real>(fft_.modes(), [&](Index k) { return sqrt(squared_norm(k, per_value_)); });
  }

  void band_norms(const Real* u, const Real& factor, Bands& bands) {
    fft_.forward(values(u).data(), values_.size(), modes_[0]);
    collect_bands(
        fft_.modes(), [&](Index k) { return squared_norm(k, factor * per_value_); }, bands);
  }

 private:
  /// The first mode and the last have no conjugate to count for.
  Real squared_norm(Index k, const Real& factor) const {
    const Real squared = squared_modulus(modes_[0][k] * factor);
    return k == 0 || 2 * k == values_.size() ? Real(squared / 2) : squared;
  }

  Index n_;
  Real per_value_;
  Table<Real, Local::per_node, Local::size> shapes_;
  RealFft<Real> fft_;
  Vector<Real> values_;
  SplitArrays<Real> modes_;
};

}  // namespace ono::detail
