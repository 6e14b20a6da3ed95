// A weight of your own: a smooth step of adjustable width.

#include <cmath>
#include <cstdio>
#include <cstdlib>

#include <ono/ono.hpp>

struct TanhWeight {
  double width = 10;

  double value(double x) const { return 2 + std::tanh(x / width); }
  double derivative(double x) const { return std::pow(std::cosh(x / width), -2) / width; }
};

int main() {
  const ono::Soliton soliton{.speed = 0.5, .position = -5};
  ono::CrankNicolsonGalerkin<ono::Hermite3, TanhWeight> scheme(ono::TruncatedLine{-100, 100, 512},
                                                               TanhWeight{.width = 20});
  auto state = scheme.project(soliton.at(0));
  scheme.advance(state, {.until = 20});
  const double error = ono::error_norms(scheme, state, soliton.at(20)).relative_l2;
  std::printf("relative error %.2e\n", error);
  return error < 3e-3 ? EXIT_SUCCESS : EXIT_FAILURE;
}
