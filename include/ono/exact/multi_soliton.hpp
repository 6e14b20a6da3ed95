#pragma once

#include <complex>
#include <cstddef>
#include <initializer_list>
#include <type_traits>
#include <utility>
#include <vector>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/small_matrix.hpp>
#include <ono/exact/soliton.hpp>

namespace ono {

/// Up to 16 interacting Benjamin–Ono solitons: u = 4 Re Σ c_j (A⁻¹)_jj, with A_jj = 1 + i c_j (x − c_j t −
/// d_j) and A_jk = 2c_j / (c_j − c_k). The paper's pair is `MultiSoliton{{0.3, -30}, {0.6, -55}}`.
class MultiSoliton {
 public:
  static constexpr Index max_solitons = 16;  ///< The most that it takes.

  /// The speeds must differ.
  explicit MultiSoliton(std::vector<Soliton> solitons) : solitons_(std::move(solitons)) {
    detail::require(!solitons_.empty() && std::ssize(solitons_) <= max_solitons, "MultiSoliton has ",
                    solitons_.size(), " solitons, but takes from 1 to ", max_solitons);
    for (std::size_t j = 0; j < solitons_.size(); ++j) {
      solitons_[j].validate();
      for (std::size_t k = 0; k < j; ++k) {
        detail::require(solitons_[j].speed != solitons_[k].speed, "two solitons have the speed ",
                        solitons_[j].speed, ", but all speeds must differ");
      }
    }
  }

  /// The same, from a list in braces.
  MultiSoliton(std::initializer_list<Soliton> solitons) : MultiSoliton(std::vector<Soliton>(solitons)) {}

  /// u(x, t).
  template <detail::Coordinate X, class Real = detail::RealFor<X>>
  Real operator()(const X& x, const std::type_identity_t<Real>& t) const {
    const Index count = std::ssize(solitons_);
    const Soliton* const waves = solitons_.data();
    detail::Table<std::complex<Real>, max_solitons, max_solitons> a;
    for (Index j = 0; j < count; ++j) {
      const auto c = Real(waves[j].speed);
      for (Index k = 0; k < count; ++k) {
        a[j][k] = j == k ? std::complex<Real>(1, c * (Real(x) - c * t - Real(waves[j].position)))
                         : std::complex<Real>(2 * c / (c - Real(waves[k].speed)));
      }
    }
    detail::invert(a, count);
    Real u = 0;
    for (Index j = 0; j < count; ++j) {
      u += 4 * Real(waves[j].speed) * a[j][j].real();
    }
    return detail::checked_solution<Real>(u);
  }

  /// u(·, t).
  template <class Time>
  auto at(const Time& t) const {
    return detail::at_time(*this, t);
  }

 private:
  std::vector<Soliton> solitons_;
};

}  // namespace ono
