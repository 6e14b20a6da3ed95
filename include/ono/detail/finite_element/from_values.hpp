#pragma once

#include <complex>

#include <ono/detail/base/small_matrix.hpp>
#include <ono/detail/fft/convolver.hpp>
#include <ono/detail/finite_element/circulant.hpp>

namespace ono::detail {

/// The coefficients that interpolate values at the points of `Sampler`, mode by mode. Some modes of some
/// elements vanish at all those points. So with the samples S and the mass M it takes G = (SᴴS + λM)⁻¹Sᴴ,
/// which leaves those modes out, and one step of refinement, which removes the bias of λ from the others.
template <class Space, FftPolicy Fft, class Real = typename Space::Real>
Vector<Real> interpolating_coefficients(const Space& space, const Fft& fft, const Vector<Real>& values) {
  using W = Extended<Real>;
  using Local = typename Space::Local;
  constexpr Index size = Local::per_node;
  using Block = Table<std::complex<W>, size, size>;
  const Index n = space.mesh.size;
  const W lambda = W(sqrt(epsilon<Real>()) / space.mesh.spacing);
  Table<W, size, Local::size> shapes;
  for (Index d = 0; d < size; ++d) {
    shapes[d] = space.shapes.at(space.shapes.values, W(d) / size);
  }

  BlockSymbol<Real, size, size> symbol(n);
  for (Index mode = 0; mode < symbol.modes(); ++mode) {
    const Block samples = mode_series(space, shapes, mode);
    const auto mass = mass_block(space, mode);
    Block normal = adjoint_product(W(1), samples, samples);
    Block adjoint;
    for (Index k = 0; k < size * size; ++k) {
      normal[k / size][k % size] += std::complex<W>(mass[k / size][k % size]) * lambda;
      adjoint[k / size][k % size] = std::conj(samples[k % size][k / size]);
    }
    invert(normal);
    const Block first = product(normal, adjoint);
    const Block again = product(first, product(samples, first));
    typename BlockSymbol<Real, size, size>::Block block;
    for (Index k = 0; k < size * size; ++k) {
      block[k / size][k % size] =
          std::complex<Real>(first[k / size][k % size] * W(2) - again[k / size][k % size]);
    }
    symbol.set(mode, block);
  }
  Vector<Real> u = tabulate<Real>(space.size(), [&](Index j) { return values[j % n * size + j / n]; });
  Convolver<Real>(fft, n, n, size).apply(symbol, u.data(), u.data());
  return u;
}

}  // namespace ono::detail
