#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <ono/detail/base/gmres.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/space/system_concept.hpp>
#include <ono/detail/time/tableau.hpp>

namespace ono::detail {

/// The linear part of a collocation step, for the increments Z_i of the s stages over u:
///
///     M Z_i + Δt Σ_j a_ij D Z_j = Δt Σ_j a_ij (F_j − D u).
///
/// Diagonalising A leaves one solve with M + λΔt D for each real eigenvalue λ and each complex pair.
template <SemiDiscreteSystem System, Index s>
class StageEquations {
  using Real = typename System::Real;

 public:
  explicit StageEquations(System& system)
      : system_(system), n_(system.size()), dispersed_(n_), work_(system.solves_exactly() ? 0 : s * n_) {}

  const Tableau<Real, s>& tableau() const { return tableau_; }

  /// Starts a step of length dt from u.
  void prepare(const Vector<Real>& u, const Real& dt) {
    use_factors_for(dt);
    if constexpr (requires { system_.has_outliers(dt); }) {
      needs_krylov_ = system_.has_outliers(abs(dt * system_.scales().dispersion) / 2);
    }
    system_.dispersion(u.data(), dispersed_.data());
    for (Index i = 0; i < s; ++i) {
      shifts_[i] = 0;
      for (Index j = 0; j < s; ++j) {
        weights_[i][j] = dt * tableau_.forcing_to_modes[i][j];
        shifts_[i] -= weights_[i][j];
      }
    }
  }

  /// The solution, as far as the system's `solve` gives it at one go.
  void estimate(const Vector<Real>& forcing, Vector<Real>& out) {
    apply_table(n_, weights_, forcing.data(), shifts_, dispersed_.data(), out.data());
    solve_modes(out);
  }

  /// Improves z towards the solution.
  void sweep(const Vector<Real>& forcing, const Vector<Real>& z, Vector<Real>& out) {
    if (system_.solves_exactly()) {
      estimate(forcing, out);
      return;
    }
    if (needs_krylov_) {
      constexpr double gain = 1e-3;  // The nonlinear term changes by more than that.
      solve(forcing, z, epsilon<Real>() * norm(z), out, Real(gain));
      return;
    }
    correction(forcing, z, out);
    combine<Real>(1, z, 1, out, out);
  }

  /// Turns a change in the forcing into about the change that it makes in the solution. That needs no D.
  void respond(Vector<Real>& change) {
    apply_table(n_, weights_, change.data(), change.data());
    solve_modes(change, true);
  }

  /// Solves from the guess z, until the residual has fallen by `gain`, or to an error of `target`.
  void solve(const Vector<Real>& forcing, const Vector<Real>& z, Real target, Vector<Real>& out,
             const Real& gain = sqrt(epsilon<Real>())) {
    if (system_.solves_exactly()) {
      estimate(forcing, out);
      return;
    }
    constexpr std::size_t dimension = 20;
    constexpr int max_cycles = 10;
    krylov_.resize(dimension + 1, work_);
    const auto preconditioned = [this](const Vector<Real>& v, Vector<Real>& image) {
      left_side(v, image);
      solve_modes(image);
    };
    copy(z.size(), z.data(), out.data());
    for (int cycle = 0; cycle < max_cycles; ++cycle) {
      correction(forcing, out, krylov_[0]);
      target = std::max<Real>(target, gain * norm(krylov_[0]));
      if (gmres_cycle<Real>(preconditioned, krylov_, target, out) <= target) {
        return;
      }
    }
  }

 private:
  struct Factors {
    std::optional<Real> dt;  // What they have been factored for.
    LinearScales<Real> scales;
    std::vector<typename System::template Resolvent<(s > 1 ? 2 : 1)>> pairs;
    std::optional<typename System::template Resolvent<1>> single;
  };

  void use_factors_for(const Real& dt) {
    if (!factors_) {
      factors_ = make_factors();
    }
    const LinearScales<Real> scales = system_.scales();
    if (factors_->dt != dt || factors_->scales != scales) {
      factors_->dt.reset();
      for_each_resolvent(
          [&](auto& resolvent, Index k) { system_.factor(resolvent, tableau_.eigenvalues[k] * dt); });
      factors_->dt = dt;
      factors_->scales = scales;
    }
  }

  Factors make_factors() {
    Factors factors;
    if constexpr (s > 1) {
      for (Index k = 0; k < s / 2; ++k) {
        factors.pairs.push_back(system_.template resolvent<2>());
      }
    }
    if constexpr (s % 2 == 1) {
      factors.single.emplace(system_.template resolvent<1>());
    }
    return factors;
  }

  template <class Visit>
  void for_each_resolvent(const Visit& visit) {
    Index k = 0;
    for (auto& pair : factors_->pairs) {
      visit(pair, k++);
    }
    if constexpr (s % 2 == 1) {
      visit(*factors_->single, k);
    }
  }

  /// Takes right-hand sides in the eigenbasis of A to increments of the stages.
  void solve_modes(Vector<Real>& x, bool roughly = false) {
    for_each_resolvent(
        [&](auto& resolvent, Index k) { system_.solve(resolvent, x.data() + 2 * k * n_, roughly); });
    if constexpr (s > 1) {
      apply_table(n_, tableau_.to_stages, x.data(), x.data());
    }
  }

  /// Sets `out` to M z in the eigenbasis of A, and the workspace to D z.
  void apply_both(const Vector<Real>& z, Vector<Real>& out) {
    for (Index i = 0; i < s; ++i) {
      system_.mass(z.data() + i * n_, out.data() + i * n_);
      system_.dispersion(z.data() + i * n_, work_.data() + i * n_);
    }
    if constexpr (s > 1) {
      apply_table(n_, tableau_.to_modes, out.data(), out.data());
    }
  }

  /// The left-hand side for z, in the eigenbasis of A.
  void left_side(const Vector<Real>& z, Vector<Real>& out) {
    apply_both(z, out);
    apply_table(n_, weights_, work_.data(), work_.data());
    combine<Real>(1, out, 1, work_, out);
  }

  /// The preconditioned residual of z.
  void correction(const Vector<Real>& forcing, const Vector<Real>& z, Vector<Real>& out) {
    apply_both(z, out);
    for_each_pack<Real>(n_, [n = n_, weights = weights_, flux = forcing.data(), moved = work_.data(),
                             fixed = dispersed_.data(), result = out.data()](auto at) {
      Array<decltype(at(flux)), s> loads;
      ONO_DETAIL_UNROLL
      for (Index j = 0; j < s; ++j) {
        loads[j] = at(flux + j * n) - at(fixed) - at(moved + j * n);
      }
      ONO_DETAIL_UNROLL
      for (Index i = 0; i < s; ++i) {
        at.store(result + i * n, weighted_sum(weights[i], loads) - at(result + i * n));
      }
    });
    solve_modes(out);
  }

  System& system_;
  Index n_;
  Tableau<Real, s> tableau_;
  Table<Real, s, s> weights_{};
  Array<Real, s> shifts_{};
  std::optional<Factors> factors_;
  Vector<Real> dispersed_;
  Vector<Real> work_;
  std::vector<Vector<Real>> krylov_;
  bool needs_krylov_ = false;
};

}  // namespace ono::detail
