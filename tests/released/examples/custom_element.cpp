// An element of your own: quartics that are continuously differentiable. They are the cubic Hermite
// functions and one bubble in each element, which counts as a third unknown of the node on its left.

#include <array>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include <ono/ono.hpp>

struct QuarticWithBubble {
  static constexpr int degree = 4;
  static constexpr int unknowns_per_node = 3;
  static constexpr int nodes = 2;

  template <class Real>
  static std::array<Real, 6> shape(const Real& y) {
    const auto cubic = ono::Hermite3::shape(y);
    const Real bubble = 4 * y * (1 - y);
    return {cubic[0], cubic[1], bubble * bubble, cubic[2], cubic[3], 0};
  }
};

int main() {
  const ono::PeriodicWave wave{.speed = 0.25, .period = 30};
  const std::vector<int> counts{16, 32, 64};
  std::vector<double> errors;
  for (const int count : counts) {
    ono::CrankNicolsonGalerkin<QuarticWithBubble> scheme(ono::Periodic{-15, 15, count});
    auto state = scheme.project(wave.at(0));
    scheme.advance(state, {.until = 1, .max_step = 0.001});
    errors.push_back(ono::error_norms(scheme, state, wave.at(1)).relative_l2);
    std::printf("N = %2d: error %.2e\n", count, errors.back());
  }
  const double order = ono::fitted_order(counts, errors);
  std::printf("order %.2f\n", order);
  return order > 4 ? EXIT_SUCCESS : EXIT_FAILURE;
}
