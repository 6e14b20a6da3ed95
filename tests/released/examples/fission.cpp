// A hump breaks up into solitons. The Lax spectrum of the data foretells them: an eigenvalue λ < 0 becomes a
// soliton of speed −2λ and height −8λ. On a circle they feel their own tails, so the match is approximate.

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include <ono/exact/explicit_formula.hpp>
#include <ono/ono.hpp>

/// The places of the crests above a level, from right to left.
std::vector<double> crests(const ono::Vector<double>& x, const ono::Vector<double>& u, double level) {
  std::vector<double> places;
  for (ono::Index j = u.size() - 2; j > 0; --j) {
    if (u[j] > level && u[j] > u[j - 1] && u[j] >= u[j + 1]) {
      const double offset = (u[j + 1] - u[j - 1]) / (2 * u[j] - u[j - 1] - u[j + 1]) / 2;
      places.push_back(x[j] + offset * (x[j + 1] - x[j]));
    }
  }
  return places;
}

int main() {
  const auto hump = [](double x) { return 1.5 * std::exp(-x * x / 144); };
  const double period = 800;
  const auto spectrum = ono::ExplicitFormula(ono::Periodic{-400, 400, 512}, hump).lax_spectrum();

  ono::Galerkin<ono::Fourier, ono::GaussCollocation<4>> scheme(ono::Periodic{-400, 400, 3072});
  auto state = scheme.project(hump);
  const auto crests_at = [&](double time) {
    scheme.advance(state, {.until = time, .tolerance = 1e-4});
    return crests(scheme.grid(), scheme.sample(state), 0.5);
  };
  const std::vector<double> before = crests_at(250);
  const std::vector<double> after = crests_at(300);

  bool agree = before.size() >= 2 && before.size() == after.size();
  std::puts("soliton  measured speed  from the Lax spectrum");
  for (std::size_t k = 0; agree && k < before.size(); ++k) {
    const double measured = (after[k] - before[k]) / 50;
    const double foretold = -2 * spectrum[static_cast<ono::Index>(k)];
    std::printf("%7zu %15.4f %22.4f\n", k + 1, measured, foretold);
    agree = std::abs(measured - foretold) < 4 * std::numbers::pi / period;
  }
  return agree ? EXIT_SUCCESS : EXIT_FAILURE;
}
