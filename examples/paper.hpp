#pragma once

// The experiment of S. T. Galtung, "A convergent Crank–Nicolson Galerkin scheme for the Benjamin–Ono
// equation", DCDS 38 (2018), section 5. docs/scheme.md explains the conventions.

#include <algorithm>
#include <array>
#include <cmath>

#include <ono/ono.hpp>

namespace paper {

inline constexpr double half_length = 100;
inline constexpr std::array<double, 2> times{90, 180};
inline const ono::MultiSoliton two_solitons{{0.3, -30}, {0.6, -55}};

/// The relative L² error E, and the relative changes I₁, I₂, I₃ of Q₁, ‖u‖ and Q₃.
struct Figures {
  double error;
  double mass;
  double norm;
  double energy;
};

/// What Table 1 gives for one mesh, at each of the `times`.
struct Row {
  int elements;
  std::array<Figures, 2> published;
};

inline constexpr std::array<Row, 6> table{{
    {128, {{{0.01844, 3.79e-5, -7.05e-4, 5.86e-3}, {0.11959, 1.57e-4, -6.45e-4, -1.56e-2}}}},
    {256, {{{0.05021, -6.61e-6, -3.85e-3, 1.65e-2}, {0.29755, 2.48e-6, -7.80e-3, 3.32e-2}}}},
    {512, {{{0.01678, -6.64e-6, -9.96e-4, 4.70e-3}, {0.08869, -3.76e-6, -2.42e-3, 1.12e-2}}}},
    {1024, {{{0.01044, -4.64e-6, 3.62e-4, -1.57e-3}, {0.05295, -2.69e-6, 9.22e-4, -4.11e-3}}}},
    {2048, {{{0.00467, -3.25e-6, 4.16e-5, -5.71e-6}, {0.01040, -1.82e-6, 1.16e-4, -4.74e-4}}}},
    {4096, {{{0.00442, -2.29e-6, 4.12e-6, 2.07e-4}, {0.00561, -1.26e-6, 1.46e-5, -1.67e-5}}}},
}};

inline ono::TruncatedLine domain(ono::Index elements) {
  return {-half_length, half_length, elements};
}

/// The paper's scheme with its own iteration and stopping rule.
inline auto literal_scheme(ono::Index elements, const ono::DefaultFft& fft = {}) {
  const double dx = 2 * half_length / static_cast<double>(elements);
  return ono::CrankNicolsonGalerkin<ono::Hermite3, ono::GLQuad<7, 8>, ono::Picard>(
      domain(elements), ono::Picard{.tolerance = 0.002 * dx}, fft);
}

/// 0.5 Δx over the largest value of the data at a node.
inline double step(double dx) {
  double peak = 0;
  for (int node = 0; node * dx < 2 * half_length; ++node) {
    peak = std::max(peak, std::abs(two_solitons(node * dx - half_length, 0)));
  }
  return 0.5 * dx / peak;
}

/// E, by the trapezoidal rule on the nodes of the finest mesh.
template <ono::Scheme S>
double error(const S& scheme, const ono::State& state) {
  return ono::trapezoid_error_norms(scheme, state, two_solitons.at(state.time), -half_length, half_length,
                                    table.back().elements)
      .relative_l2;
}

/// Runs the experiment, and shows `observer` every step.
template <ono::Scheme S, class Observer = void (*)(const ono::State&)>
std::array<Figures, 2> run(
    S& scheme, Observer observer = [](const ono::State&) {}) {
  auto state = scheme.project(two_solitons.at(0));
  const auto before = scheme.invariants(state);
  std::array<Figures, 2> figures{};
  std::transform(times.begin(), times.end(), figures.begin(), [&](double time) -> Figures {
    scheme.advance(state, {.until = time, .max_step = step(scheme.spacing())}, observer);
    const auto after = scheme.invariants(state);
    return {error(scheme, state), after.mass / before.mass - 1,
            std::sqrt(after.momentum / before.momentum) - 1, after.energy / before.energy - 1};
  });
  return figures;
}

}  // namespace paper
