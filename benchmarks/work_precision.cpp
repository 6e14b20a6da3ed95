// The points of the work–precision plot. Along a curve, space and time are refined together.

#include <functional>
#include <string>
#include <vector>

#include "benchmarks/two_solitons.hpp"
#include "tests/support/fission.hpp"

namespace work_precision {
using runs::Run;

struct Point {
  int n;
  long steps;  // Zero to search for the fewest, as the Adams methods need: they are unstable at some lengths.
  double error;  // The most that is expected of the point. It also sets the solver's tolerance.
};

void add_curve(const std::string& name, const std::function<Run(const Point&)>& make,
               const std::vector<Point>& points) {
  for (const Point& point : points) {
    const auto measure_point = [=](benchmark::State& state) {
      const Run run = make(point);
      const long steps = point.steps > 0 ? point.steps : runs::tuned(run, point.error, 1).steps;
      const double first = run.timed(steps)();
      const double time = first > 1 ? first : measure::best_of(5, {run.timed(steps)}).front();
      measure::report(state, time, run.error(), point.error);
      state.SetLabel(measure::text(run.label, " steps=", steps));
    };
    benchmark::RegisterBenchmark(measure::text("work_precision/", name, "/", point.n).c_str(), measure_point)
        ->Apply(measure::self_timed);
  }
}

double solver_tolerance(const Point& point) {
  return point.error / static_cast<double>(2 * point.steps);
}

template <class Element, int stages>
Run fission_by(const Point& point) {
  using S = ono::Galerkin<Element, ono::GaussCollocation<stages>>;
  return runs::of_scheme(measure::text("n=", point.n),
                         S(fission::domain(point.n), measure::measured_plans,
                           ono::Anderson{.tolerance = solver_tolerance(point)}),
                         fission::initial, fission::end, [](const S& scheme, const ono::State& state) {
                           return fission::error(scheme, state);
                         });
}

template <class Code>
Run fission_by_script(const Point& point) {
  return runs::by_script<Code>(suite::problems().front(), point.n);
}

template <class Stepper>
Run fission_exponentially(const Point& point) {
  const auto tolerance = Stepper::adaptive ? std::optional(point.error / 10) : std::nullopt;
  return runs::by_ono<Stepper>(suite::problems().front(), point.n, tolerance, ono::Pseudospectral{},
                               measure::measured_plans);
}

// A soliton turns an error in its height into a growing one in its place, so the solver must do better here.
template <int stages>
Run solitons_on_whole_line(const Point& point) {
  return two_solitons::by_ono<ono::Rational, stages>(ono::WholeLine{0, 55, point.n},
                                                     solver_tolerance(point) / 5);
}

void add_fission() {
  add_curve(
      "fission/ETDRK4 baseline", fission_by_script<baseline::Etdrk4>,
      {{160, 300, 1e-2}, {256, 1000, 5e-5}, {320, 2500, 1e-6}, {448, 11000, 2e-9}, {512, 40000, 2e-11}});
  add_curve("fission/Adams 6 baseline", fission_by_script<baseline::Adams<6>>,
            {{192, 0, 1e-3}, {288, 0, 1e-6}, {448, 0, 1e-9}, {512, 0, 2e-11}});
  add_curve("fission/Fourier, exponential Adams 5", fission_exponentially<ono::ExponentialAdams<5>>,
            {{192, 0, 1e-3}, {320, 0, 1e-6}, {512, 0, 1e-9}, {640, 0, 2e-11}});
  add_curve("fission/Fourier, exponential Gauss 6, by tolerance",
            fission_exponentially<ono::ExponentialGauss<6>>,
            {{192, 1, 1e-2}, {320, 1, 1e-5}, {480, 1, 1e-8}, {576, 1, 1e-10}});
  add_curve("fission/Hermite3, Crank-Nicolson", fission_by<ono::Hermite3, 1>,
            {{128, 500, 3e-2}, {256, 3000, 1e-3}, {1024, 20000, 2e-5}});
  add_curve("fission/Hermite5, Gauss 4", fission_by<ono::Hermite5, 4>,
            {{64, 60, 2e-2}, {128, 120, 5e-4}, {256, 200, 2e-6}, {512, 400, 5e-9}});
  add_curve("fission/BSpline 7, Gauss 4", fission_by<ono::BSpline<7>, 4>,
            {{160, 60, 1e-2}, {256, 100, 1e-4}, {512, 240, 1e-7}, {1024, 400, 1e-9}});
  add_curve("fission/Fourier, Gauss 4", fission_by<ono::Fourier, 4>,
            {{160, 50, 1e-2}, {256, 80, 2e-5}, {340, 160, 1e-7}, {426, 320, 2e-9}, {512, 560, 2e-11}});
  add_curve("fission/Fourier, Gauss 8", fission_by<ono::Fourier, 8>,
            {{160, 30, 1e-2}, {288, 44, 2e-6}, {426, 72, 2e-9}, {512, 110, 1e-11}});
}

void add_two_solitons() {
  const auto baseline = [](const Point& point) {
    return two_solitons::by_script<baseline::Etdrk4>(point.n / 6.0, point.n);
  };
  const auto truncated = [](const Point& point) {
    const double reach = point.n / 4.0;
    return two_solitons::by_ono<ono::Hermite3, 1>(ono::TruncatedLine{-reach, reach, point.n},
                                                  solver_tolerance(point));
  };
  add_curve("two solitons/ETDRK4 baseline", baseline,
            {{1024, 1300, 1e-2}, {4096, 2000, 1e-3}, {16384, 4000, 1e-4}, {65536, 6000, 1e-5}});
  add_curve("two solitons/Hermite3, Crank-Nicolson", truncated, {{512, 1500, 2e-2}, {2048, 6000, 2e-3}});
  add_curve("two solitons/Rational, Gauss 4", solitons_on_whole_line<4>,
            {{680, 120, 1e-2}, {1364, 300, 1e-5}, {2048, 720, 3e-8}, {3072, 1440, 2e-10}});
  add_curve("two solitons/Rational, Gauss 6", solitons_on_whole_line<6>,
            {{680, 100, 1e-2}, {1364, 160, 1e-5}, {2048, 300, 3e-8}, {3072, 500, 2e-10}});
}

const bool added = (add_fission(), add_two_solitons(), true);

}  // namespace work_precision
