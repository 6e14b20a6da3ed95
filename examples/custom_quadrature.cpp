// Quadrature rules of your own, here from Boost.Math: Gauss's 7 points inside H, and Kronrod's 15 outside.

#include <cstddef>
#include <cstdio>
#include <cstdlib>

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include <ono/ono.hpp>

/// Boost lists only the nodes that are not negative.
template <class Boost>
ono::QuadratureRule<> both_halves() {
  ono::QuadratureRule<> rule;
  for (std::size_t j = 0; j < Boost::abscissa().size(); ++j) {
    for (const double sign : {1, -1}) {
      if (sign > 0 || Boost::abscissa()[j] > 0) {
        rule.nodes.push_back(sign * Boost::abscissa()[j]);
        rule.weights.push_back(Boost::weights()[j]);
      }
    }
  }
  return rule;
}

struct Kronrod {
  static constexpr int inner = 7;
  static constexpr int outer = 15;

  static auto inner_rule() { return both_halves<boost::math::quadrature::gauss<double, inner>>(); }
  static auto outer_rule() { return both_halves<boost::math::quadrature::gauss_kronrod<double, outer>>(); }
};

int main() {
  const ono::Soliton soliton{.speed = 0.5};
  ono::CrankNicolsonGalerkin<ono::Hermite3, Kronrod> scheme(ono::TruncatedLine{-200, 200, 1024});
  auto state = scheme.project(soliton.at(0));
  scheme.advance(state, {.until = 4, .max_step = 0.02});
  const double error = ono::local_error_norms(scheme, state, soliton.at(4), -20, 20).relative_l2;
  std::printf("error %.1e\n", error);
  return error < 1e-4 ? EXIT_SUCCESS : EXIT_FAILURE;
}
