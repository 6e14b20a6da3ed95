// A parameter sweep with one scheme on each thread. Schemes share nothing, so no lock is needed.
// The deeper the lower layer, the closer the intermediate long wave equation comes to Benjamin–Ono.

#include <cstdio>
#include <cstdlib>
#include <future>
#include <vector>

#include <ono/ono.hpp>

double distance_from_deep_water(double depth) {
  const ono::PeriodicWave wave{.speed = 0.5, .period = 30};
  ono::Galerkin<ono::Fourier, ono::GaussCollocation<3>, ono::IntermediateLongWave> scheme(
      ono::Periodic{-15, 15, 128}, ono::IntermediateLongWave{.depth = depth});
  auto state = scheme.project(wave.at(0));
  scheme.advance(state, {.until = 10, .tolerance = 1e-8});
  return ono::error_norms(scheme, state, wave.at(10)).relative_l2;
}

int main() {
  const std::vector<double> depths{30, 100, 300, 1000};
  std::vector<std::future<double>> runs;
  runs.reserve(depths.size());
  for (const double depth : depths) {
    runs.push_back(std::async(std::launch::async, distance_from_deep_water, depth));
  }
  std::vector<double> distances;
  for (std::size_t k = 0; k < depths.size(); ++k) {
    distances.push_back(runs[k].get());
    std::printf("depth %4g: %.2e from Benjamin-Ono\n", depths[k], distances[k]);
  }
  return std::abs(ono::fitted_order(depths, distances) - 1) < 0.05 ? EXIT_SUCCESS : EXIT_FAILURE;
}
