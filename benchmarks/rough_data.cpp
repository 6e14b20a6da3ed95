// `solve` on rough data and at late times on a line. Seconds stand beside a yardstick of the same run: one
// FFTW transform of 4096 points and its inverse.

#include <ono/solve.hpp>

#include "benchmarks/measure.hpp"

namespace rough_data {

constexpr ono::Line window{-10, 5};
constexpr ono::Line wide{-500, 2500};

double box(double x) {
  return std::abs(x) <= 1 ? 2 : 0;
}

double hump(double x) {
  return 3 * std::exp(-x * x);
}

using Call = std::function<ono::Solution(double tolerance)>;

/// The L² norm of the difference in the window of the reference, over that of the data.
template <class U>
double error_of(const U& u, const ono::Solution& reference) {
  const ono::Vector<double> x = reference.grid();
  return (u(x) - reference.values(x, reference.time())).norm() *
         std::sqrt((x[1] - x[0]) / (2 * reference.invariants(0).momentum));
}

/// The reference is the same call, thirty times tighter. A `rival` is timed too, and gives the `speed`.
void add(const std::string& name, const Call& call, double tolerance,
         const std::function<measure::Timed()>& rival = {}) {
  const auto cell = [=](benchmark::State& state) {
    const baseline::Transform fft(4096);
    std::optional<ono::Solution> u;
    const auto times = measure::best_of(
        3, {[&] { return measure::seconds([&] { u = call(tolerance); }); }, measure::bare_pair(fft)});
    const auto values = [&](const ono::Vector<double>& x) { return u->values(x, u->time()); };
    measure::report(state, times[0], error_of(values, call(tolerance / 30)), tolerance);
    state.counters["yardstick_us"] = 1e6 * times[1];
    state.counters["unknowns"] = static_cast<double>(u->size());
    if (rival) {
      state.counters["speed"] = rival()() / times[0];
    }
  };
  benchmark::RegisterBenchmark(("rough/" + name).c_str(), cell)->Apply(measure::self_timed);
}

/// The paper's weighted scheme with Δt = Δx²/4, on ever finer meshes until it has this error or has taken a
/// minute. In the second case the speed is a lower bound.
measure::Timed papers_scheme(double accuracy) {
  return [accuracy] {
    const ono::Solution reference = ono::solve(window, box, {.until = 1, .tolerance = accuracy / 100});
    for (ono::Index elements = 256;; elements *= 2) {
      ono::CrankNicolsonGalerkin<ono::Hermite3, ono::CutoffWeight, ono::Absorbing> scheme(
          ono::TruncatedLine{-20, 20, elements}, ono::CutoffWeight{10});
      auto state = scheme.project(box, {-1, 1});
      const double seconds = measure::seconds(
          [&] { scheme.advance(state, {.until = 1, .max_step = scheme.spacing() * scheme.spacing() / 4}); });
      const double error =
          error_of([&](const ono::Vector<double>& x) { return scheme.evaluate(state, x); }, reference);
      std::printf("  the paper's scheme: %td elements, error %.2g, %.2g s\n", elements, error, seconds);
      if (error <= accuracy || 8 * seconds > 60) {
        return seconds;
      }
    }
  };
}

const bool added = [] {
  const Call of_box = [](double tolerance) {
    return ono::solve(window, box, {.until = 1, .tolerance = tolerance});
  };
  const auto of_hump = [](ono::Line line, double until, std::optional<ono::SolveMethod> method = {}) -> Call {
    return [=](double tolerance) {
      return ono::solve(line, hump,
                        {.until = until, .tolerance = tolerance, .max_work = 1e10, .method = method});
    };
  };
  add("box/1e-8", of_box, 1e-8);
  add("box against the paper's scheme/1e-3", of_box, 1e-3, [] { return papers_scheme(1e-3); });
  add("hump until 1000/1e-6", of_hump(wide, 1000), 1e-6);
  add("hump until 1e4/1e-6", of_hump(wide, 1e4), 1e-6);
  add("hump until 1e4, with its solitons/1e-6", of_hump({-500, 20000}, 1e4), 1e-6);
  add("hump until 100 against steps/1e-6", of_hump(wide, 100), 1e-6, [=]() -> measure::Timed {
    return
        [=] { return measure::seconds([&] { of_hump(wide, 100, ono::SolveMethod::time_stepping)(1e-6); }); };
  });
  add(
      "box under KdV/1e-5",
      [](double tolerance) {
        return ono::solve(window, box, {.until = 0.25, .tolerance = tolerance}, ono::KdV{});
      },
      1e-5);
  return true;
}();

}  // namespace rough_data
