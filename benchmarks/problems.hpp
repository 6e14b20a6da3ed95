#pragma once

// The two model problems, as runs whose number of steps is still open, for ono and for the baseline.

#include <functional>
#include <memory>
#include <string>

#include <boost/math/quadrature/gauss.hpp>

#include "benchmarks/etdrk4.hpp"
#include "benchmarks/measure.hpp"
#include "examples/paper.hpp"
#include "tests/support/fission.hpp"

namespace problems {

/// `solve(steps)` returns the seconds for all of the time stepping, without planning and projection.
struct Run {
  std::string label;
  std::function<double(long)> solve;
  std::function<double()> error;

  measure::Timed timed(long steps) const {
    return [this, steps] { return solve(steps); };
  }
};

template <ono::Scheme S, class F, class Error>
Run run_of(std::string label, S made, const F& initial, double end, const Error& error) {
  const auto scheme = std::make_shared<S>(std::move(made));
  const auto state = std::make_shared<ono::State>(scheme->project(initial));
  const auto solve = [=, start = *state](long steps) {
    // Two other step lengths evict the factors that the last run left, so that this one pays for its own.
    *state = start;
    scheme->step(*state, 1e-9 * end);
    scheme->step(*state, 2e-9 * end);
    *state = start;
    return measure::seconds(
        [&] { scheme->advance(*state, {.until = end, .max_step = end / static_cast<double>(steps)}); });
  };
  return {std::move(label), solve, [=] { return error(*scheme, *state); }};
}

template <class Element, int stages>
Run fission_by_ono(ono::Index n, double solver_tolerance) {
  using S = ono::Galerkin<Element, ono::GaussCollocation<stages>>;
  return run_of(measure::text("s=", stages, " n=", n, " solver=", solver_tolerance),
                S(fission::domain(n), measure::measured_plans, ono::Anderson{.tolerance = solver_tolerance}),
                fission::initial, fission::end,
                [](const S& scheme, const ono::State& state) { return fission::error(scheme, state); });
}

inline Run fission_by_baseline(int n) {
  const auto code = std::make_shared<baseline::Etdrk4>(fission::half_length, n);
  const auto solve = [code](long steps) {
    code->start(fission::initial);
    return measure::seconds([&] { code->run(fission::end, steps); });
  };
  return {measure::text("n=", n), solve, [code] { return fission::error(*code); }};
}

inline constexpr double solitons_end = paper::times.back();

/// The relative L² error on the whole line, given the squared error within ±reach and u = 0 beyond.
inline double error_on_line(double squares, double reach) {
  const auto tails = [](double y) {
    const auto u = paper::two_solitons.at(solitons_end);
    return (std::pow(u(1 / y), 2) + std::pow(u(-1 / y), 2)) / (y * y);
  };
  const double norm_squared = 8 * std::numbers::pi * (0.3 + 0.6);
  return std::sqrt((squares + boost::math::quadrature::gauss<double, 30>::integrate(tails, 0.0, 1 / reach)) /
                   norm_squared);
}

template <class Element, int stages, ono::Domain D>
Run solitons_by_ono(const D& domain, double solver_tolerance) {
  using S = ono::Galerkin<Element, ono::GaussCollocation<stages>>;
  S made(domain, measure::measured_plans, ono::Anderson{.tolerance = solver_tolerance});
  std::string label = measure::text("s=", stages, " n=", made.size(), " solver=", solver_tolerance);
  return run_of(std::move(label), std::move(made), paper::two_solitons.at(0), solitons_end,
                [](const S& scheme, const ono::State& state) {
                  const auto norms = ono::error_norms(scheme, state, paper::two_solitons.at(solitons_end));
                  if constexpr (std::same_as<D, ono::WholeLine>) {
                    return norms.relative_l2;
                  } else {
                    return error_on_line(norms.l2 * norms.l2, std::get<D>(scheme.domain()).b);
                  }
                });
}

inline Run solitons_by_baseline(double reach, int n) {
  const auto code = std::make_shared<baseline::Etdrk4>(reach, n);
  const auto solve = [code](long steps) {
    code->start(paper::two_solitons.at(0));
    return measure::seconds([&] { code->run(solitons_end, steps); });
  };
  const auto error = [=] {
    const double dx = 2 * reach / n;
    const Eigen::ArrayXd& u = code->values();
    double squares = 0;
    for (int j = 0; j < n; ++j) {
      squares += dx * std::pow(u[j] - paper::two_solitons(j * dx - reach, solitons_end), 2);
    }
    return error_on_line(squares, reach);
  };
  return {measure::text("n=", n, " on ±", static_cast<int>(reach)), solve, error};
}

}  // namespace problems
