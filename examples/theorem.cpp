// The paper's theorem, measured: the true errors of its scheme in L²(−4, 4), for data that are only in L².
//
// usage: theorem [MOST_ELEMENTS [CSV]]

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <string>
#include <vector>

#include <ono/ono.hpp>
#include <ono/solve.hpp>

constexpr double radius = 4;
constexpr double until = 0.25;

struct Data {
  const char* name;
  std::function<double(double)> u;
  std::vector<double> breaks;
};

struct Run {
  bool weighted;
  int power;  // Δt = Δx^power / 4.
};

/// `Absorbing` takes the short waves that would wrap round, and hide the rate.
double error_of(const Data& data, const ono::Solution& exact, const Run& run, int elements) {
  const ono::CutoffWeight cutoff{.radius = radius};
  const double rise = run.weighted ? 1 : 0;
  const ono::FunctionWeight weight{[=](double x) { return 1 + rise * (cutoff.value(x) - 1); },
                                   [=](double x) { return rise * cutoff.derivative(x); }};
  ono::CrankNicolsonGalerkin<ono::Hermite3, ono::FunctionWeight, ono::Absorbing> scheme(
      ono::TruncatedLine{-8, 8, elements}, weight);
  auto state = scheme.project(data.u, data.breaks);
  scheme.advance(state, {.until = until, .max_step = std::pow(scheme.spacing(), run.power) / 4});
  return ono::local_error_norms(scheme, state, exact, -radius, radius).relative_l2;
}

int main(int count, char** arguments) {
  const int most = count > 1 ? std::stoi(arguments[1]) : 512;
  std::ofstream table(count > 2 ? arguments[2] : "");
  const Data box{"box", [](double x) { return std::abs(x) < 1 ? 2 : 0; }, {-1, 1}};
  const Data spike{
      "spike", [](double x) { return std::abs(x) < 1 ? 1 / std::cbrt(std::abs(x)) : 0; }, {-1, 0, 1}};
  std::vector<double> rates;
  for (const Data& data : {box, spike}) {
    const auto exact =
        ono::solve(ono::Line{-radius, radius}, data.u, {.until = until, .breaks = data.breaks});
    for (const Run& run : {Run{true, 2}, Run{false, 2}, Run{true, 1}, Run{false, 1}}) {
      const std::string name = std::string(data.name) + (run.weighted ? " weighted" : " unweighted") +
                               (run.power == 2 ? " dt~dx^2" : " dt~dx");
      std::printf("%-26s", name.c_str());
      std::vector<int> counts;
      std::vector<double> errors;
      for (int elements = 128; elements <= most; elements *= 2) {
        counts.push_back(elements);
        errors.push_back(error_of(data, exact, run, elements));
        std::printf(" %8.2e", errors.back());
        table << name << ',' << elements << ',' << errors.back() << '\n';
      }
      rates.push_back(ono::fitted_order(counts, errors));
      std::printf("  rate %.2f\n", rates.back());
    }
  }
  // For the box with Δt ∝ Δx², the weight doubles the rate.
  return rates[0] > 1.6 && rates[1] > 0.6 && rates[1] < 1.3 ? EXIT_SUCCESS : EXIT_FAILURE;
}
