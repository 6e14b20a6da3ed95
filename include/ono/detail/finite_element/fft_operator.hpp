#pragma once

#include <complex>
#include <memory>

#include <ono/core/scalar.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/finite_element/circulant_operator.hpp>
#include <ono/detail/finite_element/element_convolution.hpp>
#include <ono/detail/finite_element/field_symbol.hpp>
#include <ono/detail/finite_element/seam_correction.hpp>
#include <ono/detail/finite_element/tiles.hpp>
#include <ono/detail/space/equation_terms.hpp>
#include <ono/detail/space/measures.hpp>
#include <ono/equation/concept.hpp>

namespace ono::detail {

/// D and solves with M + τD, by FFTs. On a circle without a weight both are direct. Otherwise D goes through
/// the field g = m(D) u on the elements, and the solve is a preconditioner: Φ = diag φ(x_i) times the
/// periodic operator, corrected to first order in φ'/φ, and at the seam of a line.
template <class Forms>
class FftOperator {
  using Real = typename Forms::Real;
  using Local = typename Forms::Local;
  using Circulant = CirculantOperator<Forms>;
  using Field = ElementConvolution<Real, Forms::moments, Forms::Space::degree, OddSymbol>;

 public:
  template <int width>
  struct Resolvent {
    typename Circulant::template Inverse<width> periodic;
    typename Circulant::template Inverse<width> tilt;
    std::unique_ptr<typename SeamCorrection<Real>::Factors> seam;
    Vector<Real> work;
    bool is_tilted = false;
  };

  /// It has no limit beyond the domain's.
  static void require_size(Index) {}

  template <FftPolicy Fft>
  FftOperator(const Forms& forms, const Fft& fft)
      : forms_(forms), n_(forms.space.mesh.size), circulant_(forms, fft), drift_(forms.space.values) {
    Mesh<Real> mesh = forms.space.mesh;
    if constexpr (PowerLawEquation<typename Forms::Equation>) {
      // The mesh of a line wraps round, so a local operator is the same as on a circle.
      mesh = dispersion_order(forms.equation) == 2 ? mesh.closed() : mesh;
      seam_ = mesh.periodic ? nullptr : std::make_unique<SeamCorrection<Real>>(forms, fft);
    }
    if (!mesh.periodic || !forms.weight.constant()) {
      field_ = std::make_unique<Field>(mesh, fft, field_symbol(forms, mesh, fft, forms.weight.constant()));
    }
    steepness_ = tabulate<Real>(forms.weight.constant() ? 0 : n_, [&](Index e) {
      const auto phi = forms.weight.at(e, Real(0));
      return std::clamp<Real>(phi.slope / phi.value, Real(-steepest), Real(steepest));
    });
    if constexpr (PowerLawEquation<typename Forms::Equation>) {
      if (steepness_.size() > 0 && dispersion_order(forms.equation) > 1) {
        const Real k = pi<Real>() / mesh.spacing;
        damping_rate_ =
            steepness_.cwiseAbs().maxCoeff() * Local::per_node * frequency<Real>(forms.equation, k);
      }
    }
    for (auto& row : drift_) {
      scale(Local::size, symbol_of(forms.equation, Real(0)), row.data(), row.data());
    }
  }

  bool solves_exactly() const { return !field_; }

  /// Whether the solve is far off for a few waves. The weight damps some on the scale of the mesh that have
  /// no frequency, and above the order 1 it does so within any useful step.
  bool has_outliers(const Real& tau) const { return tau * damping_rate_ > 1; }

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
    const Index tilted = forms_.weight.constant() ? 0 : n_;
    return {typename Circulant::template Inverse<width>(n_),
            typename Circulant::template Inverse<width>(tilted),
            seam_ ? std::make_unique<typename SeamCorrection<Real>::Factors>() : nullptr,
            Vector<Real>(width * Local::per_node * tilted)};
  }

  template <class Damper>
  void set_damping(const Damper& damper) {
    circulant_.set_damping(forms_, damper.periodic_field(), damper.friction());
  }

  /// b multiplies the dispersion.
  template <int width>
  void factor(Resolvent<width>& resolvent, const std::complex<Real>& tau, const Real& b) {
    circulant_.template factor<width>(resolvent.periodic, tau, b);
    resolvent.is_tilted = !forms_.weight.constant() && !has_outliers(sqrt(squared_modulus(tau * b)));
    if (resolvent.is_tilted) {
      circulant_.template factor_tilt<width>(resolvent.tilt, tau, b);
    }
    if (seam_) {
      seam_->template factor<width>(*resolvent.seam, tau * b, periodic_solver(resolvent));
    }
  }

  /// `roughly` leaves both corrections out.
  template <int width>
  void solve(Resolvent<width>& resolvent, Real* x, bool roughly) {
    for (Index part = 0; part < width; ++part) {
      forms_.divide_by_weight(x + part * forms_.space.size());
    }
    if (seam_ && !roughly) {
      seam_->template correct<width>(*resolvent.seam, periodic_solver(resolvent), x);
    }
    if (resolvent.is_tilted && !roughly) {
      Real* const work = resolvent.work.data();
      circulant_.solve(resolvent.tilt, x, work);
      for (Index first = 0; first < resolvent.work.size(); first += n_) {
        for_each_pack<Real>(n_, [b = x + first, tilt = work + first, slope = steepness_.data()](auto at) {
          at.store(b, at(b) - at(slope) * at(tilt));
        });
      }
    }
    circulant_.solve(resolvent.periodic, x, x);
  }

 private:
  static constexpr double steepest = 0.05;  // Beyond this, the first order is no guide.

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
  Vector<Real> steepness_;                                    // Δx φ'/φ at the nodes.
  Real damping_rate_ = 0;                                     // About that of the weight.
  std::unique_ptr<Field> field_;
  std::unique_ptr<SeamCorrection<Real>> seam_;
};

}  // namespace ono::detail
