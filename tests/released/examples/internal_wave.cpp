// An internal solitary wave in a two-layer sea, in metres and seconds. A light layer of thickness h lies on
// deep water, and u is the upward displacement of the interface. With r = ρ₂/ρ₁,
//
//     c = √(g h (r − 1)),   α = −3c / 2h,   β = r c h / 2.

#include <cmath>
#include <cstdio>
#include <cstdlib>

#include <ono/ono.hpp>

int main() {
  const double gravity = 9.81;
  const double thickness = 50;
  const double density_ratio = 1027.0 / 1024.0;
  const double c = std::sqrt(gravity * thickness * (density_ratio - 1));
  const ono::BenjaminOno sea{
      .speed = c, .nonlinearity = -1.5 * c / thickness, .dispersion = density_ratio * c * thickness / 2};

  // The soliton is a trough, and outruns the linear waves.
  const double amplitude = -10;
  const double width = 4 * sea.dispersion / (sea.nonlinearity * amplitude);
  const double speed = c + sea.nonlinearity * amplitude / 4;
  const auto wave = [=](double t) {
    return [=](double x) { return amplitude / (1 + std::pow((x - speed * t) / width, 2)); };
  };

  const double duration = 2 * 3600;
  const double distance = speed * duration;
  ono::Galerkin<ono::Rational, ono::GaussCollocation<4>> scheme(
      ono::WholeLine{distance / 2, distance / 2, 1024}, sea);
  auto state = scheme.project(wave(0));
  scheme.advance(state, {.until = duration, .tolerance = 1e-7});

  const double error = ono::error_norms(scheme, state, wave(duration)).max;
  std::printf("A trough %.0f m wide at half depth travels at %.3f m/s; long linear waves at %.3f m/s.\n",
              2 * width, speed, c);
  std::printf("After two hours and %.2f km it is %.4f m deep. The largest error is %.1e m.\n",
              distance / 1000, -scheme.evaluate(state, distance), error);
  return error < 1e-4 && ono::diagnose(scheme, state).trustworthy() ? EXIT_SUCCESS : EXIT_FAILURE;
}
