// Built with ThreadSanitizer, which fails the run at any race. Two threads each create, run and destroy 100
// schemes on FFTW, and both also read from one that they share.

#include <cmath>
#include <cstdlib>
#include <future>

#include <ono/ono.hpp>

int main() {
  using Scheme = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::Fftw>;
  const ono::PeriodicWave wave{.speed = 0.25, .period = 30};
  const Scheme shared(ono::Periodic{-15, 15, 16});
  const ono::State start = shared.project(wave.at(0));

  const auto work = [&] {
    double sum = 0;
    for (int run = 0; run < 100; ++run) {
      const ono::Index elements = 8 + run % 13;
      Scheme scheme = run % 10 == 0 ? Scheme(ono::TruncatedLine{-15, 15, elements})
                                    : Scheme(ono::Periodic{-15, 15, elements});
      auto state = scheme.project(wave.at(0));
      scheme.step(state, 0.1);
      sum += scheme.evaluate(state, 0.0) - wave(0.0, 0.1);
      sum += shared.invariants(start).mass - scheme.invariants(state).mass;
    }
    return sum;
  };
  auto first = std::async(std::launch::async, work);
  auto second = std::async(std::launch::async, work);
  const double sum = first.get();
  return sum == second.get() && std::abs(sum) < 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
