#pragma once

#include <algorithm>
#include <utility>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/fft/convolver.hpp>
#include <ono/detail/fft/real_fft.hpp>
#include <ono/detail/finite_element/mesh.hpp>

// An integral operator on a uniform mesh couples two elements by a block that depends on their offset alone.
// It is block circulant on a circle, and on a line block Toeplitz, which a circulant of twice the size holds.
namespace ono::detail {

template <class Real>
Index convolution_period(const Mesh<Real>& mesh) {
  return mesh.periodic ? mesh.size : fast_length(2 * mesh.size - 1);
}

/// The symbol of the operator whose block from an element to the one `offset` beyond it is `block(offset)`.
template <Index rows, Index columns, class Real, FftPolicy Fft, class Block>
BlockSymbol<Real, rows, columns> symbol_of_blocks(const Mesh<Real>& mesh, const Fft& policy,
                                                  const Block& block) {
  const Index period = convolution_period(mesh);
  Matrix<Real> entries = Matrix<Real>::Zero(period, rows * columns);
  for (Index place = mesh.periodic ? 0 : 1 - mesh.size; place < mesh.size; ++place) {
    const Table<Real, rows, columns> values = block(mesh.offset(0, place));
    for (Index k = 0; k < rows * columns; ++k) {
      entries(wrap(place, period), k) = values[k / columns][k % columns] / Real(period);
    }
  }
  BlockSymbol<Real, rows, columns> symbol(period);
  RealFft<Real> fft(policy, period);
  for (Index k = 0; k < rows * columns; ++k) {
    fft.forward(&entries(0, k), period, symbol.entry(k / columns, k % columns));
  }
  return symbol;
}

/// Such an operator, ready to take `columns` numbers on each element to `rows`.
template <class Real, Index rows, Index columns, template <class, Index, Index> class Symbol = BlockSymbol>
class ElementConvolution {
 public:
  template <FftPolicy Fft>
  ElementConvolution(const Mesh<Real>& mesh, const Fft& policy, BlockSymbol<Real, rows, columns> symbol)
      : symbol_(std::move(symbol)),
        convolver_(policy, symbol_.period(), mesh.size, columns),
        data_(std::max(rows, columns) * mesh.size) {}

  /// The operand, and after `apply` the result: one array over the elements for each of their numbers.
  Real* data() { return data_.data(); }

  void apply() { convolver_.apply(symbol_, data(), data()); }

 private:
  Symbol<Real, rows, columns> symbol_;
  Convolver<Real> convolver_;
  Vector<Real> data_;
};

}  // namespace ono::detail
