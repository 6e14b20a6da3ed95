// The paper's two solitons on the whole real line, with no tails cut off.

#include <cstdio>
#include <cstdlib>

#include <ono/ono.hpp>

int main() {
  const ono::MultiSoliton exact{{0.3, -30}, {0.6, -55}};
  ono::Galerkin<ono::Rational, ono::GaussCollocation<4>> scheme(ono::WholeLine{0, 55, 3072});
  auto state = scheme.project(exact.at(0));
  double error = 0;
  for (const double time : {90.0, 180.0}) {
    scheme.advance(state, {.until = time, .max_step = 0.125});
    error = ono::error_norms(scheme, state, exact.at(time)).relative_l2;
    std::printf("t = %3g: relative error %.1e\n", time, error);
  }
  std::printf("The paper's best at t = 180, 5.61e-3, is %.1e times as large.\n", 5.61e-3 / error);
  return error < 1e-9 ? EXIT_SUCCESS : EXIT_FAILURE;
}
