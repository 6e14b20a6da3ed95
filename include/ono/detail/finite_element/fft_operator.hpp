#pragma once

#include <complex>
#include <memory>

#include <ono/core/scalar.hpp>
#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/detail/finite_element/circulant_operator.hpp>
#include <ono/detail/finite_element/element_convolution.hpp>
#include <ono/detail/finite_element/field_symbol.hpp>
#include <ono/detail/finite_element/seam_correction.hpp>
#include <ono/detail/finite_element/tiles.hpp>
#include <ono/detail/scheme/equation_terms.hpp>
#include <ono/equation/concept.hpp>

namespace ono::detail {

/// D and solves with M + τD, by FFTs. On a circle without a weight both are direct. Otherwise D goes through
/// the field g = m(D) u on the elements, and the solve is a preconditioner: Φ = diag φ(x_i) times the
/// periodic operator, corrected at the seam of a line.
template <class Forms>
class FftOperator {
  using Real = typename Forms::Real;
  using Local = typename Forms::Local;
  using Circulant = CirculantOperator<Forms>;
  using Field = ElementConvolution<Real, Forms::moments, Forms::Space::degree>;

 public:
  template <int width>
  struct Resolvent {
    typename Circulant::template Inverse<width> periodic;
    std::unique_ptr<typename SeamCorrection<Real>::Factors> seam;
  };

  /// It has no limit beyond the domain's.
  static void require_size(Index) {}

  template <FftPolicy Fft>
  FftOperator(const Forms& forms, const Fft& fft)
      : forms_(forms), n_(forms.space.mesh.size), circulant_(forms, fft), drift_(forms.space.values) {
    const Mesh<Real>& mesh = forms.space.mesh;
    if (!mesh.periodic || !forms.weight.constant()) {
      field_ = std::make_unique<Field>(mesh, fft, field_symbol(forms, mesh, fft, forms.weight.constant()));
    }
    if constexpr (HilbertEquation<typename Forms::Equation>) {
      seam_ = mesh.periodic ? nullptr : std::make_unique<SeamCorrection<Real>>(forms, fft);
    }
    for (auto& row : drift_) {
      scale(Local::size, symbol_of(forms.equation, Real(0)), row.data(), row.data());
    }
  }

  bool solves_exactly() const { return !field_; }

  void apply(const Real* u, Real* out) {
    field_ ? forms_.divergence(field_of(u), out) : circulant_.apply(u, out);
  }

  /// ∫ u m(D) u.
  Real energy(const Real* u) {
    if (!field_) {
      return circulant_.energy(u);
    }
    Vector<Real> series((Forms::Space::degree + 1) * n_);
    to_elements<Local, false>(forms_.space.values, u, n_, series.data());
    return dot(series.size(), series.data(), field_of(u)) * forms_.space.mesh.spacing;
  }

  template <int width>
  Resolvent<width> resolvent() const {
    return {typename Circulant::template Inverse<width>(n_),
            seam_ ? std::make_unique<typename SeamCorrection<Real>::Factors>() : nullptr};
  }

  template <int width>
  void factor(Resolvent<width>& resolvent, const std::complex<Real>& tau) {
    circulant_.template factor<width>(resolvent.periodic, tau);
    if (seam_) {
      seam_->template factor<width>(*resolvent.seam, tau, periodic_solver(resolvent));
    }
  }

  template <int width>
  void solve(const Resolvent<width>& resolvent, Real* x) {
    for (Index part = 0; part < width; ++part) {
      forms_.divide_by_weight(x + part * forms_.space.size());
    }
    if (seam_) {
      seam_->template correct<width>(*resolvent.seam, periodic_solver(resolvent), x);
    }
    circulant_.solve(resolvent.periodic, x, x);
  }

 private:
  template <int width>
  auto periodic_solver(const Resolvent<width>& resolvent) {
    return [this, &resolvent](const Real* in, Real* out) { circulant_.solve(resolvent.periodic, in, out); };
  }

  /// The Legendre moments of m(D) u on the elements.
  const Real* field_of(const Real* u) {
    to_elements<Local, false>(forms_.space.slopes, u, n_, field_->data());
    field_->apply();
    if (symbol_of(forms_.equation, Real(0)) != 0) {
      to_elements<Local, true>(drift_, u, n_, field_->data());
    }
    return field_->data();
  }

  const Forms& forms_;
  Index n_;
  Circulant circulant_;
  Table<Real, Forms::Space::degree + 1, Local::size> drift_;  // Gives the series of m(0) u.
  std::unique_ptr<Field> field_;
  std::unique_ptr<SeamCorrection<Real>> seam_;
};

}  // namespace ono::detail
