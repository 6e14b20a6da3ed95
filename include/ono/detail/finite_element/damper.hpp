#pragma once

#include <optional>

#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/finite_element/element_convolution.hpp>
#include <ono/detail/finite_element/field_symbol.hpp>
#include <ono/detail/finite_element/tiles.hpp>

namespace ono::detail {

/// ⟨ν |D|^order u, φ v_i⟩. Order 0 is the mass. Others are ⟨g, (φ v_i)'⟩ with the field
/// g = ν |D|^{order − 2} u_x, which asks no more smoothness of the elements than they have. Order 1 on a line
/// is ⟨ν H u_x, φ v_i⟩, with the line's own H.
template <class Forms>
class Damper {
  using Real = typename Forms::Real;
  static constexpr Index degree = Forms::Space::degree;

 public:
  template <FftPolicy Fft>
  Damper(const Forms& forms, const Fft& fft, const Real& rate, const Real& order)
      : forms_(forms), rate_(rate), order_(order), work_(forms.space.size()) {
    const Mesh<Real>& mesh = forms.space.mesh;
    if (on_line()) {
      field_.emplace(mesh, fft,
                     symbol_of_blocks<Forms::moments, degree>(
                         mesh, fft, HilbertBlocks<Forms>(mesh, true, rate / mesh.spacing)));
    } else if (order > 0) {
      field_.emplace(mesh.closed(), fft, periodic_field());
    }
  }

  /// On a circle, the damping is this times the mass, and the divergence of the field below.
  Real friction() const { return order_ == 0 ? rate_ : Real(0); }

  FieldSymbol<Forms> periodic_field() const {
    const Real spacing = forms_.space.mesh.spacing;
    return aliased_symbol(forms_, 0, [&](const Real& omega) {
      return order_ == 0 ? Real(0) : Real(rate_ * pow(abs(omega) / spacing, order_ - 2) / spacing);
    });
  }

  void add(const Real* u, Real* out) {
    if (field_) {
      to_elements<typename Forms::Local, false>(forms_.space.slopes, u, forms_.space.mesh.size,
                                                field_->data());
      field_->apply();
      on_line() ? forms_.load(field_->data(), work_.data()) : forms_.divergence(field_->data(), work_.data());
    } else {
      forms_.mass(u, work_.data());
    }
    combine<Real>(work_.size(), 1, out, field_ ? Real(1) : rate_, work_.data(), out);
  }

 private:
  bool on_line() const { return order_ == 1 && !forms_.space.mesh.periodic; }

  const Forms& forms_;
  Real rate_;
  Real order_;
  std::optional<ElementConvolution<Real, Forms::moments, degree>> field_;
  Vector<Real> work_;
};

}  // namespace ono::detail
