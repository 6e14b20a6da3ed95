#pragma once

#include <algorithm>
#include <complex>
#include <optional>
#include <span>

#include <ono/detail/base/loops.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/fft/real_fft.hpp>
#include <ono/detail/fft/stage_product.hpp>

namespace ono::detail {

/// A real trigonometric polynomial of the given degree, as modes and as values on a uniform grid.
template <class Real>
class TrigGrid {
 public:
  template <FftPolicy Fft>
  TrigGrid(const Fft& policy, Index degree, Index length)
      : degree_(degree), fft_(policy, length), modes_(fft_.modes(), 2), own_code_(!BeatsOwnCode<Fft>) {}

  /// A grid on which f(u) has no alias among the modes of u.
  static Index alias_free_length(Index degree, int flux_degree) {
    return fast_length((std::max(flux_degree, 2) + 1) * degree + 1);
  }

  Index length() const { return fft_.length(); }

  /// The coefficients c_k of u = c₀ + 2 Re Σ c_k exp(ikθ), for the caller to fill. Those beyond the degree
  /// must stay zero.
  SplitSpan<Real> modes() { return modes_[0]; }

  /// u on the grid.
  Vector<Real> values() {
    Vector<Real> u(length());
    fft_.backward(modes(), u.data(), length());
    return u;
  }

  /// The same in an order of the transform's own, until the grid is next used.
  const Real* unordered_values() {
    fft_->backward(modes());
    return fft_->values();
  }

  /// `length()` times the modes of `flux(u)`, which takes packs.
  template <class Flux>
  SplitSpan<const Real> flux_modes(const Flux& flux) {
    fft_->backward(modes());
    for_each_whole_pack<Real>(length(), [flux, u = fft_->values()](auto at) { at.store(u, flux(at(u))); });
    fft_->forward(modes_[1], degree_ + 1);
    return modes_[1];
  }

  /// The modes of g(j, u_j), for the points j of the grid in their order.
  template <class G>
  SplitSpan<const Real> modes_of(const G& g) {
    ordered_.resize(length());
    fft_.backward(modes(), ordered_.data(), length());
    for (Index j = 0; j < length(); ++j) {
      ordered_[j] = g(j, ordered_[j]) / Real(length());
    }
    fft_.forward(ordered_.data(), length(), modes_[1]);
    return modes_[1];
  }

  /// Whether so many stages are quicker together than one by one.
  bool takes_together(Index stages) const { return own_code_ && StageProduct<Real>::wins(length(), stages); }

  /// `flux_modes` for several u at once, in place: each pack of the result goes through
  /// `finish(stage, at, pack)`. The arrays must be zero beyond the degree, up to a whole pack.
  template <class Flux, class Finish>
  void flux_of_stages(std::span<const SplitSpan<Real>> stages, const Flux& flux, const Finish& finish) {
    if (takes_together(std::ssize(stages))) {
      if (!stages_) {
        stages_.emplace(length(), degree_ + 1);
      }
      stages_->apply(stages, flux, finish);
      return;
    }
    for (Index j = 0; j < std::ssize(stages); ++j) {
      const SplitSpan<Real> stage = stages.data()[j];
      for_each_whole_pack<Real>(degree_ + 1, [stage, u = modes()](auto at) { at.store(u, at(stage)); });
      for_each_whole_pack<Real>(degree_ + 1, [stage, j, finish, result = flux_modes(flux)](auto at) {
        at.store(stage, finish(j, at, at(result)));
      });
    }
  }

  template <class Flux>
  void flux_of_stages(std::span<const SplitSpan<Real>> stages, const Flux& flux) {
    flux_of_stages(stages, flux, [](Index, auto, const auto& modes) { return modes; });
  }

  /// Room for the modes of s stages.
  template <Index s>
  Array<SplitSpan<Real>, s> stage_arrays() {
    if (stage_count_ < s) {
      stage_modes_ = SplitArrays<Real>(degree_ + 1, s);
      stage_count_ = s;
    }
    Array<SplitSpan<Real>, s> arrays;
    for (Index j = 0; j < s; ++j) {
      arrays[j] = stage_modes_[j];
    }
    return arrays;
  }

 private:
  Index degree_;
  RealFft<Real> fft_;
  SplitArrays<Real> modes_;
  Vector<Real> ordered_;
  bool own_code_;
  Index stage_count_ = 0;
  SplitArrays<Real> stage_modes_;
  std::optional<StageProduct<Real>> stages_;
};

/// Σ_{k < count} coefficient(k) zᵏ, by Horner's rule.
template <class Real, class Coefficient>
std::complex<Real> power_series(Index count, const std::complex<Real>& z, const Coefficient& coefficient) {
  std::complex<Real> sum;
  for (Index k = count - 1; k >= 0; --k) {
    sum = fast_product(sum, z) + coefficient(k);
  }
  return sum;
}

}  // namespace ono::detail
