#pragma once

#include <algorithm>
#include <complex>
#include <concepts>

#include <ono/core/scalar.hpp>
#include <ono/detail/space/bands.hpp>

namespace ono::detail {

/// What `Galerkin` evaluates at many points.
enum class Quantity { value, slope, hilbert };

/// What multiplies the parts of D during a step.
template <class Real>
struct LinearScales {
  bool operator==(const LinearScales&) const = default;

  Real dispersion = 1;
  Real absorption = 0;
};

/// What multiplies the parts of the equation at one time. See `AddedTerms`.
struct Coefficients {
  /// The flux is `direct()` f(u) + `mirrored()` f(−u).
  double direct() const { return (nonlinearity + cubic) / 2; }
  double mirrored() const { return (nonlinearity - cubic) / 2; }

  double nonlinearity = 1;
  double dispersion = 1;
  double cubic = nonlinearity;
  double rotation = 0;  // As far as it is no part of D.
  double drag = 0;
};

/// What an exponential stepper takes as the linear part of a `DiagonalSystem`, and in which time.
template <class Real>
struct Splitting {
  bool operator==(const Splitting&) const = default;

  Real current = 0;       // The speed f'(mean) at which the mean of u carries every wave along.
  bool rescaled = false;  // Whether the time is ∫b for a dispersion b(t), or else t.
  Real dispersion = 1;    // What multiplies the two parts of the rates in that time.
  Real decay = 1;
};

/// The times over which a step takes F for a polynomial, as that is seen from a frame of this speed.
struct TimeStencil {
  /// That of a Gauss step. Few stages need a higher degree than their order.
  static TimeStencil of_stages(int stages, double time, double dt, double speed) {
    constexpr int least_beyond = 3;
    return {time, dt, speed, std::max(2 * stages, stages + least_beyond)};
  }

  TimeStencil half(int which) const { return {start + which * length / 2, length / 2, speed, degree}; }

  double start;
  double length;
  double speed;
  int degree;  // Of a term of F that is below the error of any step which follows F.
};

/// How a source moves: its speed, and the Euclidean norm of κ_k g_k over its modes.
template <class Real>
struct SourceMotion {
  Real speed = 0;
  Real slope = 0;
};

/// How a system depends on time and loses energy. The spaces do neither, and `SystemWithTerms` hides these
/// members by its own.
template <class Real>
struct Autonomous {
  using Time = TimeOf<Real>;

  static constexpr bool dissipative = false;  // Whether `is_damped()` can be true.
  static constexpr bool is_damped() { return false; }
  static constexpr bool has_source() { return false; }
  static constexpr bool depends_on_time() { return false; }
  static Coefficients coefficients_at(const Time&) { return {}; }

  /// How large a source may make ‖u‖ between two times, from probes `spacing` apart.
  static double expected_norm(double /*from*/, double /*to*/, double /*spacing*/) { return 0; }

  /// Comes before each attempt. The rest is about the step that has begun.
  static void begin_step(const Time& /*time*/, const Time& /*dt*/) {}
  static LinearScales<Real> scales() { return {}; }

  /// The norm of what so many Gauss points miss of the functions of time. `phase` picks the places probed.
  static double missed_by_stages(const Vector<Real>&, Index /*stages*/, double /*spacing*/, Index /*phase*/) {
    return 0;
  }

  /// The norm of the part of F that the functions of time change too quickly for a stencil to follow. One
  /// that is `harmless` may be overestimated.
  static double unfollowed(const Vector<Real>&, const TimeStencil&, double /*harmless*/) { return 0; }

  /// The motion of the source at its end, if that is known. `guess` is about its speed.
  static SourceMotion<Real> source_motion(const Vector<Real>&, const Real& /*guess*/) { return {}; }

  /// Its length in the time of its `Splitting`, and how far t has come at a fraction of that.
  static Time length_of(const Time& dt) { return dt; }
  static Time elapsed_at(const Time& fraction, const Time& dt) { return fraction * dt; }
};

/// The equation after discretising in space, M u' + D u = F(t, u): all that a stepper knows about a space.
/// Models: `FiniteElementSystem`, `FourierSystem`, `RationalSystem`.
///
/// - `size()`: the number of coefficients.
/// - `mass(u, out)`, `dispersion(u, out)`, `flux(t, u, out)`: M u, D u and F(t, u).
/// - `solve_mass(x)`: x becomes M⁻¹ x, or nearly so if `is_weighted()`.
/// - `band_norms(u, factor, bands)`: the L² norm of factor · u in the `Bands` of its `mode_count()` modes.
/// - `resolvent<width>()`: room for the factors of M + τD. The width is 1 for a real τ, 2 for a complex one.
/// - `factor(resolvent, τ)`, `solve(resolvent, x, roughly)`: x becomes (M + τD)⁻¹ x. With width 2, x is a
///   real part followed by an imaginary part.
/// - `solves_exactly()`: whether it does, or `solve` is only a preconditioner, which `roughly` makes cheaper.
/// - `has_outliers(τ)`, optional: whether that preconditioner needs GMRES.
/// - `noise(dt)`: about how much a step magnifies rounding errors.
/// - `flux_speed(u)`: the largest |f'(u)|.
/// - The members of `Autonomous`.
///
/// None of them allocates, except `resolvent`. Each model also projects, evaluates and measures, for
/// `Galerkin`. For `SystemWithTerms` it has `set_damping(rate, order)`, `add_damping(u, out, scales)`, a
/// `factor` that takes the scales too, and `source(g, u, out)`, which tests g(x, u).
template <class S>
concept SemiDiscreteSystem = requires(S& system, typename S::Real* u, typename S::Real dt, Bands& bands,
                                      typename S::template Resolvent<2>& resolvent) {
  { system.size() } -> std::same_as<Index>;
  system.mass(u, u);
  system.dispersion(u, u);
  system.flux(dt, u, u);
  system.solve_mass(u);
  system.band_norms(u, dt, bands);
  system.template resolvent<2>();
  system.factor(resolvent, std::complex<typename S::Real>(dt, dt));
  system.solve(resolvent, u, false);
  { system.solves_exactly() } -> std::same_as<bool>;
  { system.noise(dt) } -> std::same_as<typename S::Real>;
};

/// A system whose linear part is diagonal: c_k' = (iω_k − ν_k) c_k + F_k, for the modes of
/// u = c₀ + 2 Re Σ c_k exp(iκ_k x). Its arrays are padded with zeros to whole packs. Model: `FourierSystem`.
///
/// - `wavenumbers()`, `rates()`: the κ_k, and the iω_k − ν_k.
/// - `to_modes(u, c)`, `from_modes(c, u)`: between the coefficients and the modes.
/// - `splitting(u)`: the `Splitting` for the step from u that has begun.
/// - `input_modes()`, `mode_flux(split, t, take)`: the caller sets the first to the modes of u. The second
///   calls `take(at, G)` for each pack of modes, where G is all that the splitting leaves out of the linear
///   part.
/// - `mode_flux_of_stages(split, times, factor, stages)`: turns several u into factor · G, in place.
template <class S>
concept DiagonalSystem = SemiDiscreteSystem<S> && requires(S& system, typename S::Real* u) {
  system.to_modes(u, system.input_modes());
  system.from_modes(system.rates(), u);
  system.wavenumbers();
};

}  // namespace ono::detail
